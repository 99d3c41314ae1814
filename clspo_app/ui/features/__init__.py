"""What the planner can do, one folder each. The shell gives each its tabs and commands."""
