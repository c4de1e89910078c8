"""Stage 9: pages and charts for people, drawn from the warehouse."""
