"""Stage 4: reports and test hours, grouped into the weeks of each release."""
