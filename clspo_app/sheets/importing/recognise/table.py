"""A table on a sheet, and what each of its columns is taken for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from clspo_app.sheets.importing.cells.period_labels import Label
from clspo_app.sheets.importing.cells.words import squeezed
from clspo_app.sheets.importing.files.sheet import Cell, Row, Sheet, cell_at, column_letters
from clspo_app.sheets.importing.options import Question, TableKey
from clspo_app.sheets.importing.recognise.headers import Match
from clspo_app.sheets.importing.recognise.roles import ROLES

Shape = Literal["list", "wide", "transposed", "matrix"]
SAMPLE_ROWS = 200


@dataclass(eq=False)
class Column:
    index: int
    header: str
    match: Match | None = None
    period: Label | None = None
    """In a wide table."""
    code: str = ""
    """The item or line that heads it, in a transposed table or a changeover matrix."""
    role: str = "ignore"
    unit: str = ""
    """Empty where neither the file nor the planner named one."""
    why_unused: str = ""
    key: str = ""
    """Its name in corrections: the header, or its letters where that is empty or repeated."""

    @property
    def title(self) -> str:
        return self.header or column_letters(self.index)

    @property
    def is_number(self) -> bool:
        return ROLES[self.role].is_number


@dataclass(eq=False)
class Table:
    sheet: Sheet
    key: TableKey
    header_row: int
    body: range
    title: str
    """The text above it."""
    columns: list[Column]
    shape: Shape = "list"
    quantities: str = ""
    """The field that its plain quantities go to."""
    suggestion: str = ""
    """What its names and headers say that they are."""
    labels: dict[str, str] = field(default_factory=dict)
    """What each of its key figures and states means."""
    questions: list[Question] = field(default_factory=list)

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def first(self, *roles: str) -> Column | None:
        return next(iter(self.having(*roles)), None)

    @cached_property
    def sample_rows(self) -> list[Row]:
        """Spread over the whole table."""
        step = max(len(self.body) // SAMPLE_ROWS, 1) | 1
        rows = self.sheet.rows[self.body.start : self.body.stop]
        return [row for row in (*rows[:20], *rows[20::step]) if row]

    def sample(self, column: Column) -> list[Cell]:
        cells = (cell_at(row, column.index) for row in self.sample_rows)
        return [cell for cell in cells if not isinstance(cell, str) or cell.strip()]

    @property
    def is_dated(self) -> bool:
        return self.shape == "wide" or bool(self.having("date"))

    @property
    def signature(self) -> tuple[str, ...]:
        """The same from week to week, though the periods or the items in the header move on."""
        return tuple(squeezed(column.header) for column in self.columns if not column.period and not column.code)

    def source(self, file_name: str) -> str:
        return re.sub(r"\d+", "", squeezed(file_name) + "/" + squeezed(self.sheet.name))


def leave_out(columns: Sequence[Column], why: str = "") -> None:
    for column in columns:
        column.role, column.why_unused = "ignore", why
