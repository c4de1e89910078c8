"""GitHub and Enterprise Server."""
