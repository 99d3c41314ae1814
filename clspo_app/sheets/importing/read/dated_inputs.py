"""What a file says, in the plan's terms but still by date: it knows nothing of the plan's periods."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from clspo_app.plan.model.calendar import Bucket
from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.order_lines import OrderLine
from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.recognise.roles import Owner

ONLY_LINE = ""
"""The line of times and hours that name none."""

Subject = WayName
"""Whose value it is: the code of an item, a line or a store, or an item's code with the name of an alternative."""
Value = float | str | bool | None
"""None puts a field back to its default."""
Pair = tuple[str, str]
"""The families or items before and after a changeover."""


def _by_field() -> Any:
    return defaultdict(dict)


@dataclass
class DatedInputs:
    items: dict[str, None] = field(default_factory=dict)
    resources: dict[str, None] = field(default_factory=dict)
    stores: dict[str, None] = field(default_factory=dict)
    """The codes that it names, in order."""
    alternatives: dict[str, dict[str, None]] = field(default_factory=dict)
    """Their names, by item."""

    series: dict[str, dict[Subject, dict[Span, float]]] = field(default_factory=_by_field)
    """By field."""
    covers: dict[str, tuple[Span, Span]] = field(default_factory=dict)
    """The first and the last days that it speaks of, by field."""
    values: dict[str, dict[Subject, Value]] = field(default_factory=_by_field)
    """By field: what has no date."""
    defaults: dict[str, dict[Subject, Value]] = field(default_factory=_by_field)
    """Like `values`, for where the plan has nothing yet."""
    units: dict[str, str] = field(default_factory=dict)
    """Of fields whose values are in or per days, weeks, months or years, and so depend on the plan's periods."""
    batches: dict[str, dict[date, float]] = field(default_factory=dict)
    """By item and day of expiry: parts of its opening stock."""
    work_weeks: dict[str, dict[str, list[float]]] = field(default_factory=_by_field)
    """By field and line: the hours from Monday to Sunday."""
    single_days: dict[str, dict[str, dict[date, float]]] = field(default_factory=_by_field)
    """By field and line: the hours of days that are named one by one."""

    steps: dict[WayName, dict[str, dict[str, float]]] = field(default_factory=dict)
    """By way, line and field."""
    components: dict[WayName, dict[str, float]] = field(default_factory=dict)
    """Each way's whole bill of material."""
    changeovers: dict[str, dict[Pair, dict[str, float]]] = field(default_factory=dict)
    """By line and pair: `time` and `cost`."""
    pinned_orders: dict[str, dict[date, list[WayName]]] = field(default_factory=dict)
    """By line, and a day of the period."""
    order_lines: list[OrderLine] = field(default_factory=list)

    routed: set[WayName] = field(default_factory=set)
    """The ways whose steps are their whole routing."""
    versioned: set[str] = field(default_factory=set)
    """The items for which it names every alternative that has a routing of its own."""
    snapshots: set[str] = field(default_factory=set)
    """The fields for which it names every item or line that has any."""
    open_ended: set[str] = field(default_factory=set)
    """The fields for which there is nothing on the days after its last, either."""
    dates_are_arrivals: bool = False
    """Its production orders are dated by when they are due in stock, which is a lead time after they are made."""
    names_are_incidental: bool = False
    """Names and units from a list of quantities fill gaps, and replace nothing."""
    grid: Bucket | None = None
    """The periods that its dates are made for."""
    week_start: date | None = None
    """The first day of one of its weeks, where those are headed by dates."""

    def name(self, owner: Owner, subject: Subject) -> None:
        """Note that the file has this record."""
        if isinstance(subject, tuple):
            self.items[subject[0]] = None
            self.alternatives.setdefault(subject[0], {})[subject[1]] = None
        elif owner == "resource":
            self.resources[subject] = None
        elif owner == "store":
            self.stores[subject] = None
        else:
            self.items[subject] = None
