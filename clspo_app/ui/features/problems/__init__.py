"""The Problems tab: what is wrong, what cures it, and where an hour is worth most."""

from clspo_app.ui.features.problems.tab import ProblemsTab

__all__ = ["ProblemsTab"]
