"""What if: trying changes to a plan, side by side."""
