"""Stage 2: which releases each report belongs to, by the versions that it names or by its date."""
