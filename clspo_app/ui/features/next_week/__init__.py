"""Next Monday: release a schedule, roll the plan forward, take in what really happened, and see what changed."""

from clspo_app.ui.features.next_week.changes_tab import ChangesTab
from clspo_app.ui.features.next_week.commands import offer_roll, release, roll_forward

__all__ = ["ChangesTab", "offer_roll", "release", "roll_forward"]
