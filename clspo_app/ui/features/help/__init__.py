"""The guide, the manual and About."""
