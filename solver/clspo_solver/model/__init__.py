"""The problem, a schedule and what follows from it: the only statement of any rule."""
