"""The views for a whole plant. A plan that has no use for one does not show it."""
