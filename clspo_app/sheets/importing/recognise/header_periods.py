"""The periods in a table's header, which may spread over several rows."""

import re
from collections.abc import Sequence
from itertools import pairwise

from clspo_app.sheets.importing.cells.numbers import is_number
from clspo_app.sheets.importing.cells.period_labels import Label, label_of
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, squeezed, words
from clspo_app.sheets.importing.files.sheet import Cell, Row, cell_at, text_of
from clspo_app.sheets.importing.recognise.headers import Match, recognised
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Column

WEAK_KINDS = ("bare", "serial")
"""Labels that may be any number."""


def is_sequence(labels: Sequence[Label | None]) -> bool:
    """Whether plain numbers run on as periods do: 1, 2, 3, or 52, 53, 1, or Excel's numbers for evenly spaced days."""
    known = [label for label in labels if label]
    if len(known) < 2 or len(known) < len(labels) or len({label.kind for label in known}) > 1:
        return False
    if known[0].kind == "bare":
        pairs = pairwise(label.first for label in known)
        return 1 <= known[0].first <= 53 and all(b == a + 1 or (b == 1 and a in (12, 52, 53)) for a, b in pairs)
    days = [(label.year * 12 + label.first) * 31 + label.second for label in known]  # as if every month had 31
    return all(0 < later - earlier <= 31 for earlier, later in pairwise(days))


def carried_right(row: Row, width: int) -> list[Cell]:
    """A merged header holds for the empty cells to its right. One in the first column is a title."""
    cells: list[Cell] = [""]
    for at in range(1, width):
        cells.append(cell_at(row, at) if cleaned(cell_at(row, at)) else cells[-1])
    return cells


def _worded_label(cell: Cell) -> tuple[Label | None, Match | None]:
    """A period, perhaps with a word for what is in it: Forecast Jan 2027."""
    if (label := label_of(cell)) or not isinstance(cell, str) or not re.search(r"\d", cell):
        return label, None
    if unit := re.fullmatch(r"(.*?) *([(\[][^\d]*[)\]])", cell.strip()):
        return label_of(unit[1]), Match("quantity", 0, unit[2])
    parts = cell[:80].replace("_", " ").split()
    for cut in range(1, len(parts)):
        head, tail = " ".join(parts[:cut]), " ".join(parts[cut:])
        for name, period in ((head, tail), (tail, head)):
            label, match = label_of(period), recognised(name)
            if label and label.kind not in WEAK_KINDS and match and _is_series(match):
                return label, match
    return None, None


def _is_series(match: Match) -> bool:
    return match.role == "quantity" or (match.role in ROLES and ROLES[match.role].is_series)


def find_periods(columns: list[Column], rows: list[Row], main: int) -> None:
    width = len(columns)
    labelled = [[_worded_label(cell_at(row, at)) for at in range(width)] for row in rows]
    labels = [[label for label, _ in row] for row in labelled]
    strong = [[label if label and label.kind not in WEAK_KINDS else None for label in row] for row in labels]
    if not any(map(any, strong[main:])):
        numbers = [at for at in range(width) if is_number(cell_at(rows[main], at))]
        if is_sequence([labels[main][at] for at in numbers]):
            strong[main] = [labels[main][at] if at in numbers else None for at in range(width)]
    own = [_best([row[at] for row in strong[main:]]) for at in range(width)]
    start = next((at for at, label in enumerate(own) if label), width)
    groups = [
        carried_right(tuple(cell if at >= start else "" for at, cell in enumerate(row)), width) for row in rows[:main]
    ]
    # Periods may stand above pairs of columns, such as Forecast and Orders.
    upper = next((row for row in reversed(strong[: main + 1]) if sum(map(bool, row)) > 1), None)
    spanning: Label | None = None
    for at, column in enumerate(columns):
        spanning = (upper[at] if upper else None) or spanning
        if any(squeezed(text_of(cell_at(row, at))) in TOTALS for row in rows if len(row) > 1):
            spanning, column.match = None, None
            continue
        lower = recognised(text_of(cell_at(rows[-1], at)))
        if own[at]:
            over = [row[at] for row in groups if row[at] != ""]
            column.period = _with_context(own[at], over, [row[at] for row in strong[:main]])
            names = [labelled[main][at][1], lower, *(recognised(text_of(cell)) for cell in over)]
            column.match = next((match for match in names if match and _is_series(match)), None)
            if len(rows) > main + 1 and not column.match and not strong[-1][at] and _heads_a_pair(rows, main, at):
                column.period = None
        elif spanning and lower and _is_series(lower) and (upper is not strong[main] or len(rows) > main + 1):
            column.period, column.match = spanning, lower
    _turn_years(columns, rows[:main])


def _heads_a_pair(rows: list[Row], main: int, at: int) -> bool:
    """Whether this is the first of several columns under one period, with an unknown name of its own."""
    has_name = bool(words(text_of(cell_at(rows[-1], at))))
    shares_its_period = cell_at(rows[main], at + 1) == "" and cell_at(rows[-1], at + 1) != ""
    return has_name and shares_its_period


def _best(labels: Sequence[Label | None]) -> Label | None:
    """Of the labels above each other, the finest; and of a week and its first day, the one that has a year."""
    known = [label for label in labels if label]
    coarse = ("month", "quarter")
    return min(known, key=lambda label: (label.kind in coarse, not label.year, label.kind != "week"), default=None)


def _with_context(label: Label | None, over: list[Cell], directly_over: list[Label | None]) -> Label | None:
    """With the year, the month or the word for week that stands above it."""
    assert label
    if label.kind == "week" and not label.year and (day := _best(directly_over)) and day.kind == "day" and day.year:
        return day
    for cell in reversed(over):
        outer, said = label_of(cell), re.fullmatch(r"\D{0,12}((?:19|20)\d\d)", text_of(cell).strip())
        if outer and outer.kind == "named" and outer.second >= 18:
            outer = Label("month", 2000 + outer.second, outer.first)
        if outer and outer.kind == "month" and label.kind == "bare" and label.first <= 31 and len(over) == 1:
            return Label("day", outer.year, outer.first, label.first)
        if outer and outer.kind == "month" and outer.year and not label.year:
            return label._replace(year=_year_under(outer, label))
        if said and not label.year and label.kind != "index":
            return label._replace(year=int(said[1]))
    return label


def _year_under(month: Label, label: Label) -> int:
    """Week 1 may stand under December, and week 52 under January."""
    if label.kind == "week" and label.first == 1 and month.first == 12:
        return month.year + 1
    if label.kind == "week" and label.first >= 52 and month.first == 1:
        return month.year - 1
    return month.year


def _turn_years(columns: list[Column], above: list[Row]) -> None:
    """A year that is written once, above the first period, ends where the weeks or months start again."""
    turns = 0
    for before, column in pairwise(column for column in columns if column.period):
        assert before.period and column.period
        own = label_of(column.header)
        if any(cell_at(row, column.index) != "" for row in above) or not own or own.year or not column.period.year:
            turns = 0
        elif own.kind in ("week", "month", "bare") and own.kind == column.period.kind:
            turns += column.period.first < before.period.first
            column.period = column.period._replace(year=column.period.year + turns)
