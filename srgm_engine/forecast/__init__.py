"""Stage 6: the numbers on what will be found, stay open and come from the field. It decides nothing."""
