"""Stage 10: pages and charts for people, drawn from the warehouse."""
