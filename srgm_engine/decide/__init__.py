"""Stage 7: gaps in the data, the criteria, and the one decision. rule.py has the rule for ready."""
