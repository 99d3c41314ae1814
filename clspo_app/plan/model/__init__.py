"""What a plan holds, and what makes one valid."""
