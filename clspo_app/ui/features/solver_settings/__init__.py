"""The method, the time and the cores of a solve."""

from clspo_app.ui.features.solver_settings.dialog import edit_solver_settings

__all__ = ["edit_solver_settings"]
