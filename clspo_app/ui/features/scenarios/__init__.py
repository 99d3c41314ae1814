"""What if: scenarios side by side, and the worth of overtime."""

from clspo_app.ui.features.scenarios.tab import ScenariosTab

__all__ = ["ScenariosTab"]
