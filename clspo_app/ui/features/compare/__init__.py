"""Lot-for-lot, the paper's heuristic and the automatic method, side by side on the open plan."""

from clspo_app.ui.features.compare.dialog import compare_methods

__all__ = ["compare_methods"]
