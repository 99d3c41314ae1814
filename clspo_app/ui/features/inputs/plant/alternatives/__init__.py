"""The other ways to get an item: another line, another recipe, a supplier."""
