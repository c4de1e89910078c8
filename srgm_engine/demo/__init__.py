"""A tracker built from Wood's (1996) weekly counts, and a generated product."""
