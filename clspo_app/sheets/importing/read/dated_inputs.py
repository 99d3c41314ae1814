"""What a file says, in the plan's terms but still by date: it knows nothing of the plan's periods."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from clspo_app.plan.model.calendar import Bucket
from clspo_app.sheets.importing.cells.periods import Span

ONLY_LINE = ""
"""The line of times and hours that name none."""


@dataclass
class DatedInputs:
    items: dict[str, None] = field(default_factory=dict)
    resources: dict[str, None] = field(default_factory=dict)
    """The codes that it names, in order."""
    series: dict[str, dict[str, dict[Span, float]]] = field(default_factory=lambda: defaultdict(dict))
    """By field and code."""
    covers: dict[str, tuple[Span, Span]] = field(default_factory=dict)
    """The first and the last days that it speaks of, by field."""
    values: dict[str, dict[str, float | str | None]] = field(default_factory=lambda: defaultdict(dict))
    """By field and code: what has no date."""
    defaults: dict[str, dict[str, float | str | None]] = field(default_factory=lambda: defaultdict(dict))
    """Like `values`, for where the plan has nothing yet."""
    units: dict[str, str] = field(default_factory=dict)
    """Of fields whose values are per day, week, month or year, and so depend on the plan's periods."""
    steps: dict[str, dict[str, dict[str, float]]] = field(default_factory=dict)
    """By item, line and field."""
    routed: set[str] = field(default_factory=set)
    """The items whose steps are their whole routing."""
    snapshots: set[str] = field(default_factory=set)
    """The fields for which it names every item that has any."""
    open_ended: set[str] = field(default_factory=set)
    """The fields for which there is nothing on the days after its last, either."""
    names_are_incidental: bool = False
    """Names and units from a list of quantities fill gaps, and replace nothing."""
    grid: Bucket | None = None
    """The periods that its dates are made for."""
    week_start: date | None = None
    """The first day of one of its weeks, where those are headed by dates."""
