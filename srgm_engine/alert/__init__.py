"""Stage 11: alerts, by mail and chat."""
