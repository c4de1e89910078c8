"""Stage 9: the warehouse."""
