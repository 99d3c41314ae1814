"""A sheet of cells, the same from every file format, and the limits on what is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from clspo_app.plan.model.errors import InputError
from clspo_app.sheets.importing.progress import Progress
from clspo_app.text import number, tr

MAX_FILE_BYTES = 250_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_FILE_CELLS = 25_000_000
MAX_COLUMNS = 25_000
MAX_SHEETS = 500
MOST_SHARED_VALUES = 500_000


class Shown(float):
    """A number whose format means something: 17 shown as 0017, or 0.85 as 85%."""

    text: str

    def __new__(cls, value: float, text: str) -> "Shown":
        shown = super().__new__(cls, value)
        shown.text = text
        return shown

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shown) and self.text == other.text and float(self) == float(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.text)


@dataclass(frozen=True)
class Broken:
    """A cell without a value: an error such as #N/A, or a formula that was never calculated."""

    text: str
    is_formula: bool = False


Cell = str | float | date | Broken
"""An empty cell is an empty text."""
Row = tuple[Cell, ...]


@dataclass(eq=False)
class Sheet:
    name: str
    """Empty for a text file."""
    rows: list[Row] = field(default_factory=list)
    """From the sheet's first row. A row ends at its last value, so an empty one has no cells."""
    hidden: bool = False
    separator: str = ""
    """What stands between the cells of a text file."""
    first_column: int = 0
    """Where its cells begin on the real sheet, if it is one of several blocks side by side."""

    def place(self, row: int, column: int | None = None) -> str:
        if column is None:
            where = tr("row {row}").format(row=row + 1)
        else:
            where = f"{column_letters(self.first_column + column)}{row + 1}"
        return f"{self.name}, {where}" if self.name else where


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def text_of(cell: Cell) -> str:
    """The cell as its user sees it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Shown | Broken):
        return cell.text
    if isinstance(cell, date):
        return cell.isoformat()
    return f"{cell:.15g}" if abs(cell) < 1e15 else f"{cell:.0f}"


class Collector:
    """Gathers a file's sheets, and refuses the file as soon as it passes a limit."""

    def __init__(self, progress: Progress) -> None:
        self.sheets: list[Sheet] = []
        self.progress = progress
        self._cells = 0
        self._shared: dict[Cell, Cell] = {}

    def add_sheet(self, name: str, hidden: bool = False, separator: str = "") -> Sheet:
        if len(self.sheets) == MAX_SHEETS:
            raise InputError(tr("The file has more than {limit} sheets.").format(limit=MAX_SHEETS))
        self.sheets.append(Sheet(name, hidden=hidden, separator=separator))
        return self.sheets[-1]

    def add_row(self, cells: Sequence[Cell], at: int | None = None, times: int = 1) -> None:
        """Add a row to the last sheet: next, or at this index."""
        end = len(cells)
        while end and isinstance(last := cells[end - 1], str) and not last.strip():
            end -= 1
        rows = self.sheets[-1].rows
        gap = 0 if at is None else max(at - len(rows), 0)
        self.count(gap + (end or 1) * times, end)
        if gap:
            rows.extend([()] * gap)
        # Long lists repeat their codes and dates. Keeping each once takes a quarter of the memory.
        if len(self._shared) > MOST_SHARED_VALUES:
            self._shared.clear()
        cells = cells[:end]
        row = tuple(map(self._shared.setdefault, cells, cells))
        if at is not None and 0 <= at < len(rows):
            rows[at] = row
        else:
            rows.extend([row] * times)

    def count(self, cells: int, columns: int = 0) -> None:
        self._cells += cells
        if columns > MAX_COLUMNS:
            raise InputError(tr("The file has more than {limit} columns.").format(limit=number(MAX_COLUMNS)))
        if self._cells > MAX_FILE_CELLS:
            message = tr("The file has more than {limit} cells. Export fewer rows or columns.")
            raise InputError(message.format(limit=number(MAX_FILE_CELLS)))

    def expect(self, cells: int) -> None:
        """Refuse at once a file that is known to have at least this many more."""
        self.count(cells)
        self.count(-cells)

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Repeat a merged cell's value down its rows. Headers merged across columns are carried on by their reader."""
        rows = self.sheets[-1].rows
        if not 0 <= top < len(rows) or not 0 <= left < len(rows[top]):
            return
        for index in range(top + 1, min(bottom + 1, len(rows))):
            row = rows[index]
            self.count(max(len(row), left, 1))
            if row:
                rows[index] = (*row[:left], *[""] * (left - len(row)), rows[top][left], *row[left + 1 :])
