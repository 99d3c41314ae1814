"""The Schedule tab: the lots, what follows from them, and the planner's pins."""

from clspo_app.ui.features.schedule.commands import freeze_periods, unpin_all_lots
from clspo_app.ui.features.schedule.tab import ScheduleTab

__all__ = ["ScheduleTab", "freeze_periods", "unpin_all_lots"]
