"""What follows from a plan. None of it is stored in the plan."""
