"""Stage 8: the warehouse."""
