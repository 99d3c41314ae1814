"""What a file says, in the plan's terms but still by date: it knows nothing of the plan's periods."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from clspo_app.plan.analysis.words import listing
from clspo_app.plan.model.calendar import Bucket
from clspo_app.plan.model.errors import Fault, printable
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.options import Question
from clspo_app.sheets.importing.table import Table
from clspo_app.sheets.importing.values.periods import Span

ONLY_LINE = ""
"""The line of times and hours that name none."""
MOST_FAULTS = 5000
MOST_NAMED = 6


@dataclass
class Facts:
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


@dataclass
class Reading:
    """How one table was understood."""

    table: Table
    mapping: ImportMapping
    """As corrected, and as it is to be remembered."""
    is_used: bool = True
    lack: str = ""
    """Why it cannot be used as it is."""
    is_remembered: bool = False
    facts: Facts = field(default_factory=Facts)
    rows_read: int = 0
    skipped: dict[int, str] = field(default_factory=dict)
    """Why, by row."""
    bad_cells: dict[tuple[int, int], Fault] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def complain(self, row: int, column: int, cause: str) -> None:
        if len(self.bad_cells) < MOST_FAULTS:
            self.bad_cells.setdefault((row, column), Fault(self.table.sheet.place(row, column), cause))


def some(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    distinct[:MOST_NAMED] = (printable(name if len(name) <= 40 else name[:39] + "…") for name in distinct[:MOST_NAMED])
    return listing(distinct, MOST_NAMED)
