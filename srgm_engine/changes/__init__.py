"""Stage 7: what has changed since the last run, and so deserves an alert."""
