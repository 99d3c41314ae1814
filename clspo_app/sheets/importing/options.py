"""What the planner can say about an import, and what the importer may have to ask."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from clspo_app.plan.model.calendar import Bucket
from clspo_app.plan.model.import_mapping import ImportMapping

TableKey = tuple[int, int]
"""The sheet's position in the file, and the table's in the sheet."""
Horizon = Literal["keep", "lengthen", "file", "fitting"]


@dataclass(frozen=True)
class Options:
    for_all: ImportMapping = field(default_factory=ImportMapping)
    """Corrections to every table, as the command line gives them."""
    tables: Mapping[TableKey, ImportMapping] = field(default_factory=dict)
    header_rows: Mapping[TableKey, int] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    """Only these. Empty: all that are understood."""
    horizon: Horizon = "keep"
    """`file` gives the plan the file's periods, as a new plan has them. `fitting` does so if its own are of no use."""
    bucket: Bucket | None = None
    year: int = 0
    line: str = ""
    """For times and hours that name no line."""
    add_up: bool = False
    """Tables that give the same item's quantities for the same days are added."""
    skip_bad_cells: bool = False
    suggests: bool = False
    """Let names, headers and last time's choice decide what plain quantities are. Otherwise they are demand."""

    def corrected(self, key: TableKey, **changes: Any) -> "Options":
        """Columns and labels are added to those corrected before. The latest comes last, and so counts most."""
        mapping = self.tables.get(key, ImportMapping())
        for name in changes.keys() & {"columns", "labels"}:
            changes[name] = _updated(getattr(mapping, name), changes[name])
        mapping = mapping.replace(**changes)
        return replace(self, tables={**self.tables, key: mapping})


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open. Nothing is imported until it is answered."""

    text: str
    flag: str
    """How the command line settles it."""
    topic: str
    """A field of the table's mapping if there is a table, or else of the options."""
    answers: tuple[tuple[str, Any], ...]
    """Each with its wording."""
    table: TableKey | None = None

    def answered(self, options: Options, answer: Any) -> Options:
        if self.table is None:
            return replace(options, **{self.topic: answer})
        return options.corrected(self.table, **{self.topic: answer})


def _updated(old: dict[str, str], new: dict[str, str]) -> dict[str, str]:
    return {key: value for key, value in old.items() if key not in new} | new


def overlaid(below: ImportMapping, above: ImportMapping) -> ImportMapping:
    changes = {key: value for key, value in above.__dict__.items() if value or value is False}
    changes |= {"columns": _updated(below.columns, above.columns), "labels": below.labels | above.labels}
    return below.replace(**changes)
