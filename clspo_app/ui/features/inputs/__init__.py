"""The tabs and dialogs in which a planner enters a plan."""

from clspo_app.ui.features.inputs.capacity_tab import CapacityTab
from clspo_app.ui.features.inputs.demand_tab import DemandTab
from clspo_app.ui.features.inputs.dialogs.calendar_dialog import edit_calendar
from clspo_app.ui.features.inputs.dialogs.costs_dialog import edit_costs
from clspo_app.ui.features.inputs.dialogs.naming import add_item, add_line
from clspo_app.ui.features.inputs.dialogs.shifts_dialog import edit_shifts
from clspo_app.ui.features.inputs.items_tab import ItemsTab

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
