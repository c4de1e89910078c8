"""Stage 10: alerts, by mail and chat."""
