"""Stage 8: what has changed since the last run, and so deserves an alert."""
