"""One entry of the Problems list."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from clspo_app.text import tr

Kind = Literal["overload", "rule", "shortage", "late", "dip", "warning", "permitted"]

KIND_LABELS: dict[Kind, str] = {
    "overload": "Overloaded",
    "rule": "Lot rule",
    "shortage": "Short of hours",
    "late": "Late",
    "dip": "Below safety stock",
    "warning": "Check the data",
    "permitted": "Permitted",
}
"""In the order of the list."""


@dataclass(frozen=True, eq=False)
class Finding:
    kind: Kind
    describe: Callable[[], str] = field(repr=False)
    """Put off until it is read, since a list of thousands shows a screenful."""
    item: str | None = None
    resource: str | None = None
    period: int | None = None
    field: str | None = None
    """The input to look at, for what is not about a cell of the schedule."""
    proved: bool = False
    """No schedule avoids it, with the inputs as they are."""

    @property
    def sentence(self) -> str:
        return self.describe()

    @property
    def label(self) -> str:
        return tr(KIND_LABELS[self.kind])

    @property
    def is_serious(self) -> bool:
        """Lateness that the planner has priced, and remarks on the data, are only worth knowing."""
        return self.kind not in ("warning", "permitted")
