"""Dialogs that say what they will do to the plan before they do it."""
