"""Stage 5: the models fitted to each release."""
