"""The guide, the manual and About."""

from clspo_app.ui.features.help.about import show_about
from clspo_app.ui.features.help.guide import show_guide

__all__ = ["show_about", "show_guide"]
