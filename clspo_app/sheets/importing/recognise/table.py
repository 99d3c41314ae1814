"""A table on a sheet, and what each of its columns is taken for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.cells.period_labels import Label
from clspo_app.sheets.importing.cells.units import CHOICES, stated_unit
from clspo_app.sheets.importing.cells.words import squeezed
from clspo_app.sheets.importing.files.sheet import Cell, Row, Sheet, cell_at
from clspo_app.sheets.importing.options import Doubt, Question, TableKey
from clspo_app.sheets.importing.recognise.headers import GUESS, WEAK_DATE, Match
from clspo_app.sheets.importing.recognise.roles import ITEM_FLOWS, ROLES, Owner
from clspo_app.text import tr

Shape = Literal["list", "wide", "transposed", "matrix"]
SAMPLE_ROWS = 200
OF_AN_ITEM_LIST = (
    "unit_time",
    "setup_time",
    "min_lot",
    "lot_multiple",
    "holding_cost",
    "setup_cost",
    "lead_time",
    "scrap",
    "bought",
)
"""Roles that show a table to describe items, and not to count them."""


@dataclass(eq=False)
class Column:
    index: int
    letters: str
    header: str
    match: Match | None = None
    period: Label | None = None
    """In a wide table."""
    code: str = ""
    """The item or line that heads it, in a transposed table or a changeover matrix."""
    weekday: int | None = None
    """In a table of hours by weekday."""
    role: str = "ignore"
    unit: str = ""
    """Empty where neither the file nor the planner named one."""
    why_unused: str = ""
    is_harmless: bool = False
    """It is not used, and we know that nothing is lost by that."""
    is_chosen: bool = False
    """Its role is the planner's word."""
    key: str = ""
    """Its name in corrections: the header, or its letters where that is empty or repeated."""

    @property
    def title(self) -> str:
        return self.header or self.letters

    @property
    def is_number(self) -> bool:
        return ROLES[self.role].is_number

    @property
    def hint(self) -> str:
        """What its header says, whatever its role has become."""
        return self.match.role if self.match else ""

    @property
    def rank(self) -> int:
        return self.match.rank if self.match else GUESS

    @property
    def counted_in(self) -> str:
        return self.match.counted_in if self.match else ""

    @property
    def is_in_a_series(self) -> bool:
        """It is one of many alike, each headed by a period, a code or a weekday."""
        return bool(self.period or self.code) or self.weekday is not None

    def take(self, role: str, unit_phrase: str | None = None) -> None:
        """With the unit that its header states, or else this phrase."""
        measure = ROLES[role].measure
        if unit_phrase is None:
            unit_phrase = self.match.unit if self.match else ""
        unit = stated_unit(measure, unit_phrase)
        self.role = role
        self.unit = unit if unit and unit in CHOICES.get(measure, ()) else ""


@dataclass(eq=False)
class Table:
    sheet: Sheet
    key: TableKey
    header_row: int
    body: range
    title: str
    """The text above it."""
    columns: list[Column]
    top: int = 0
    """The first row of its title."""
    shape: Shape = "list"
    quantities: str = ""
    """The field that its plain quantities go to."""
    suggestion: str = ""
    """What its names and headers say that they are."""
    labels: dict[str, str] = field(default_factory=dict)
    """What each of its key figures and states means."""
    unknown_statuses: list[str] = field(default_factory=list)
    """They count, which is a guess."""
    lines_are_alternatives: bool = False
    """An item with several lines is made on one of them, not on all."""
    is_turned: bool = False
    """A changeover matrix that has "to" down the side."""
    questions: list[Question] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def name(self) -> str:
        if self.key[1]:
            return self.sheet.place(self.header_row, 0 if self.sheet.first_column else None)
        return self.sheet.name or tr("The table")

    @property
    def rows(self) -> list[Row]:
        return self.sheet.rows[self.body.start : self.body.stop]

    def hinted(self, *hints: str) -> list[Column]:
        return [column for column in self.columns if column.hint in hints]

    def owned_by(self, *owners: Owner) -> list[Column]:
        """The columns that are fields of such records."""
        return [column for column in self.columns if ROLES[column.role].owner in owners]

    def share(self, column: Column, test: Callable[[Cell], object]) -> float:
        """Of a column's filled cells, roughly how many pass a test."""
        cells = self.sample(column)
        return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0.0

    def has_repeats(self, column: Column) -> bool:
        cells = [cell_at(row, column.index) for row in self.rows if row]
        return len(set(cells)) < len(cells)

    def doubt_column(self, text: str, column: Column) -> None:
        """The planner settles it by confirming how the column is read."""
        unit = column.unit or next(iter(CHOICES.get(ROLES[column.role].measure, ())), "")
        choice = f"{column.role}:{unit}" if unit else column.role
        self.doubts.append(Doubt(text, self.key, ImportMapping(columns={column.key: choice})))

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def first(self, *roles: str) -> Column | None:
        return next(iter(self.having(*roles)), None)

    @cached_property
    def sample_rows(self) -> list[Row]:
        """Spread over the whole table."""
        step = max(len(self.body) // SAMPLE_ROWS, 1) | 1
        rows = self.rows
        return [row for row in (*rows[:20], *rows[20::step]) if row]

    def sample(self, column: Column) -> list[Cell]:
        cells = (cell_at(row, column.index) for row in self.sample_rows)
        return [cell for cell in cells if not isinstance(cell, str) or cell.strip()]

    @property
    def is_dated(self) -> bool:
        return self.shape == "wide" or bool(self.having("date"))

    @property
    def has_weak_date(self) -> bool:
        return any(column.match and column.rank >= WEAK_DATE for column in self.having("date"))

    @property
    def lists_documents(self) -> bool:
        """It has a column such as Sales order or Supplier."""
        return any(column.hint.startswith("list:") for column in self.columns)

    @property
    def is_bill(self) -> bool:
        return bool(self.having("component", "level", "per_parent", "in_all"))

    @property
    def is_work_week(self) -> bool:
        return bool(self.having("weekday")) or any(column.weekday is not None for column in self.having("quantity"))

    @property
    def is_stock_list(self) -> bool:
        """Its rows add up, and it names all the stock there is."""
        if self.shape != "list" or self.having("figure"):
            return False
        is_plain = self.quantities == "opening_stock" and self.having("quantity", "open")
        return bool(is_plain or (self.having("opening_stock") and not self.having(*OF_AN_ITEM_LIST)))

    @property
    def is_item_list(self) -> bool:
        """It describes items, and has no quantities by date or location."""
        has_amounts = self.having("quantity", "open", *ITEM_FLOWS) or self.is_stock_list
        return self.shape == "list" and bool(self.having("item")) and not has_amounts and not self.is_bill

    @property
    def corner(self) -> str:
        """The headers over its keys."""
        keys = dict.fromkeys([*self.columns[:2], *self.having("from_item")])
        return " ".join(column.header for column in keys if not column.is_in_a_series)

    @property
    def signature(self) -> tuple[str, ...]:
        """The same from week to week, though the periods or the items in the header move on."""
        return tuple(squeezed(column.header) for column in self.columns if not column.period and not column.code)

    def source(self, file_name: str) -> str:
        return re.sub(r"\d+", "", squeezed(file_name) + "/" + squeezed(self.sheet.name))


def leave_out(columns: Sequence[Column], why: str = "", *, may_matter: bool = False) -> None:
    for column in columns:
        column.role = "ignore"
        column.why_unused = why
        column.is_harmless = not may_matter
