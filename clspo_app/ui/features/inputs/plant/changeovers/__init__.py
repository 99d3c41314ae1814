"""A line's changeovers, as a table of family by family."""
