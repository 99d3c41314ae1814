"""The tabs and dialogs in which a planner enters a plan."""

from clspo_app.ui.features.inputs.calendar_dialog import edit_calendar
from clspo_app.ui.features.inputs.costs_dialog import edit_costs
from clspo_app.ui.features.inputs.naming import add_item, add_line
from clspo_app.ui.features.inputs.shifts_dialog import edit_shifts
from clspo_app.ui.features.inputs.tabs import CapacityTab, DemandTab, ItemsTab

__all__ = [
    "CapacityTab",
    "DemandTab",
    "ItemsTab",
    "add_item",
    "add_line",
    "edit_calendar",
    "edit_costs",
    "edit_shifts",
]
