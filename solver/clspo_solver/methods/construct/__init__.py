"""Schedules that are built in one go, in plain numpy."""
