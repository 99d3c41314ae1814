"""The Load tab: the hours of all lines at once, as a heat map."""

from clspo_app.ui.features.load.tab import LoadTab

__all__ = ["LoadTab"]
