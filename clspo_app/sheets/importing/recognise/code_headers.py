"""Tables that have codes across the top: changeover matrices, and demand with the periods down the side."""

import re
from collections.abc import Iterable, Sequence

from clspo_app.sheets.importing.cells.numbers import is_number
from clspo_app.sheets.importing.cells.periods import is_date
from clspo_app.sheets.importing.cells.units import time_unit
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, squeezed, words
from clspo_app.sheets.importing.files.sheet import Broken, Cell, Row, cell_at, text_of
from clspo_app.sheets.importing.recognise.candidates import Candidates
from clspo_app.sheets.importing.recognise.table import Column, Table, leave_out
from clspo_app.text import tr

_FROM = r"(?:from|von|de|da|van|desde|previous)"
_TO = r"(?:to|nach|vers|a|naar|para|hacia|next)"
_CORNER = re.compile(rf"\b{_FROM}\b.*\b{_TO}\b")
_TURNED_CORNER = re.compile(rf"^{_TO}\b.*\b{_FROM}\b")
ROWS_COMPARED = 5000


def heads_a_matrix(header: Row, rows: Sequence[Row], corner: int) -> bool:
    """The same codes stand across and down, or the corner says "from" and "to"."""
    down = _labels(cell_at(row, corner) for row in rows)
    across = _labels(header[corner + 1 :])
    shared = len(across & down)
    if _says_from_and_to(text_of(cell_at(header, corner))) and down & _labels(header):
        return True
    return shared > 1 and shared >= 0.7 * len(across) and shared >= 0.6 * len(down)


def _labels(cells: Iterable[Cell]) -> set[str]:
    return {cleaned(cell).casefold() for cell in set(cells)} - {""}


def _says_from_and_to(corner: str) -> bool:
    said = " ".join(words(corner))
    return bool(_CORNER.search(said) or _TURNED_CORNER.search(said))


def take_as_changeovers(table: Table, candidates: Candidates) -> bool:
    if not _take_as_list(table, candidates) and not _take_as_matrix(table):
        return False
    table.shape = "matrix"
    for column in [column for column in candidates["resource"] if column.role == "ignore"][:1]:
        column.role = "resource"
    return True


def _take_as_list(table: Table, candidates: Candidates) -> bool:
    """From, to, time and cost."""
    sources = [column for column in candidates["from_item"] if table.sample(column)]
    # Numbers under "A" are the changeovers to item A, though that is Spanish for "to".
    targets = [
        column for column in candidates["to_item"] if len(column.header) > 1 or not table.share(column, is_number)
    ]
    if not sources or not targets:
        return False
    sources[0].role, targets[0].role = "from_item", "item"
    numbers = [column for column in table.having("ignore") if table.share(column, could_be_number) > 0.5]
    in_a_unit = [column for column in numbers if time_unit(column.header)]
    times = [*candidates["setup_time"], *candidates["unit_time"], *candidates["regular_hours"], *in_a_unit]
    for column in times[:1]:
        column.take("setup_time", column.header if time_unit(column.header) else None)
    for column in [*candidates["setup_cost"], *candidates["unit_cost"]][:1]:
        column.take("setup_cost")
    for column in candidates["time_unit"][:1]:
        column.role = "time_unit"
    unknown = [column for column in numbers if column.hint in ("", "quantity")]
    if len(unknown) == 1 and not table.having("setup_time", "setup_cost"):
        unknown[0].role = "quantity"
    return True


def _take_as_matrix(table: Table) -> bool:
    header = tuple(column.header for column in table.columns)
    for corner in [*table.columns[:3], *(column for column in table.columns[3:] if _says_from_and_to(column.header))]:
        down = _labels(cell_at(row, corner.index) for row in table.rows[:ROWS_COMPARED])
        across = [
            c
            for c in table.columns
            if c.header and c is not corner and (c.index > corner.index or c.header.casefold() in down)
        ]
        are_fields = all(column.match and len(column.header) > 2 for column in across)
        are_periods = corner.hint == "item" and all(column.period for column in across)
        if are_fields or are_periods or table.share(corner, is_date) >= 0.5:
            continue
        if heads_a_matrix(header, table.rows[:ROWS_COMPARED], corner.index):
            corner.role = "from_item"
            said = " ".join(words(corner.header))
            says_only_to = corner.hint == "to_item" and len(said) > 1 and not _CORNER.search(said)
            table.is_turned = says_only_to or bool(_TURNED_CORNER.search(said))
            _head_with_codes(
                [column for column in across if column.header.casefold() in down or not _holds_text(table, column)]
            )
            return True
    return False


def _holds_text(table: Table, column: Column) -> bool:
    return bool(table.sample(column)) and table.share(column, could_be_number) < 0.5


def take_as_transposed(table: Table, candidates: Candidates) -> bool:
    if any(candidates[role] for role in ("item", "component", "resource", "code", "store", "day_off")):
        return False
    dates = candidates["date"] or [column for column in table.columns[:2] if table.share(column, is_date) >= 0.6]
    if not dates or dates[0].period:
        return False
    rest = [column for column in table.columns if column.header and column not in dates and not _counts_periods(column)]
    texts = [column for column in rest if table.sample(column) and table.share(column, could_be_number) < 0.5]
    others = [column for column in rest if column.index > dates[0].index and column not in texts]
    named = [column for column in others if column.match and len(column.header) > 2]
    is_list = texts and (table.has_repeats(dates[0]) or len(others) < 2)
    if len(named) * 2 >= len(others) or is_list:
        return False
    table.shape, dates[0].role = "transposed", "date"
    for column in candidates["year"][:1]:
        column.role = "year"
    _head_with_codes(others)
    return True


def _counts_periods(column: Column) -> bool:
    is_period = bool({"period", "periode", "periodo", "weekday", "wochentag"} & set(words(column.header)))
    return is_period or column.hint == "year"


def could_be_number(cell: Cell) -> bool:
    return is_number(cell) or isinstance(cell, Broken) or cleaned(cell) in ("-", "–") or ":" in text_of(cell)


def _head_with_codes(columns: list[Column]) -> None:
    for column in columns:
        column.period = None
        if squeezed(column.header) in TOTALS:
            leave_out([column], tr("a total"))
        else:
            column.role, column.code = "quantity", column.header
