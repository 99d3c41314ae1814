"""Finding the tables on a sheet: their header rows among the titles, and their columns."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise

from clspo_app.sheets.importing.cells.numbers import is_nothing
from clspo_app.sheets.importing.cells.period_labels import Label, label_of
from clspo_app.sheets.importing.cells.units import UNIT_PHRASE
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, is_unit_of_measure, plain, squeezed
from clspo_app.sheets.importing.files.sheet import Cell, Row, Sheet, cell_at, column_letters, text_of
from clspo_app.sheets.importing.options import TableKey
from clspo_app.sheets.importing.recognise.header_periods import (
    WEAK_KINDS,
    carried_right,
    find_periods,
    is_number,
    is_sequence,
)
from clspo_app.sheets.importing.recognise.headers import GUESS, Match, recognised
from clspo_app.sheets.importing.recognise.table import Column, Table

ROWS_SEARCHED = 60
CELLS_JUDGED = 80
MOST_GAPS_SEARCHED = 500
_KEYS = {"item", "resource", "date", "code", "from_item", "figure"}
_TYPE_NAME = re.compile(r"text|string|number|integer|decimal|[dmyjt]{2,4}[-./][dmyjt]{2}[-./][dmyjt]{2,4}")


def find_tables(sheet: Sheet, position: int, header_rows: Mapping[TableKey, int]) -> list[Table]:
    starts = [header_rows.get((position, 0), _header_row(sheet.rows))]
    for found in _later_header_rows(sheet.rows, starts[0]):
        starts.append(max(header_rows.get((position, len(starts)), found), starts[-1] + 1))
    starts = [start for start in starts if start < len(sheet.rows)] or [len(sheet.rows) - 1]
    tops = [0, *(_top_of_block(sheet.rows, start, before) for before, start in pairwise(starts))]
    return [
        _table(sheet, (position, number), top, start, end)
        for number, (top, start, end) in enumerate(zip(tops, starts, [*tops[1:], len(sheet.rows)], strict=True))
    ]


def table_from_top(sheet: Sheet, position: int) -> Table:
    """For a sheet that is known to have one row of headers, and nothing above it."""
    width = max(map(len, sheet.rows))
    return Table(sheet, (position, 0), 0, range(1, len(sheet.rows)), "", _columns([], sheet.rows[0], [], width))


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if not isinstance(cell, str) or cell.strip()]


def _is_dates(labels: Sequence[Label | None]) -> bool:
    return all(label and label.kind == "serial" for label in labels)


def _header_signs(row: Row) -> tuple[set[str], int, bool]:
    """The roles that a row names, how many periods it has, and whether it has other numbers."""
    cells = _filled(row)[:CELLS_JUDGED]
    labels = [label_of(cell) for cell in cells]
    periods = sum(label is not None and label.kind not in WEAK_KINDS for label in labels)
    rest = [(cell, label) for cell, label in zip(cells, labels, strict=True) if not label or label.kind in WEAK_KINDS]
    numbers = [label for cell, label in rest if is_number(cell)]
    matches = [recognised(cell) for cell, _ in rest if isinstance(cell, str) and len(cell.strip()) > 1]
    # An item's quantities may happen to be 1, 2, 3.
    if not periods and is_sequence(numbers) and (any(matches) or len(numbers) == len(cells) or _is_dates(numbers)):
        periods, numbers = len(numbers), []
    return {match.role for match in matches if match}, periods, bool(numbers)


def _header_row(rows: Sequence[Row]) -> int:
    filled = list(islice((at for at, row in enumerate(rows) if row), ROWS_SEARCHED))
    widths = {at: len(_filled(rows[at])) for at in filled}
    usual = sorted(widths.values())[len(widths) * 3 // 4]
    scores: dict[int, float] = {}
    for at in filled:
        roles, periods, has_numbers = _header_signs(rows[at])
        is_header = roles & _KEYS if has_numbers else roles or periods > 1
        if is_header and (widths[at] * 2 > usual or len(roles) > 2):
            shown_periods = min(periods, 3) if periods > 1 or roles & {"item", "resource"} else 0
            scores[at] = 2 * len(roles) + 2 * bool(roles & _KEYS) + shown_periods + 6 * min(widths[at] / usual, 1)
            scores[at] -= 3 * (at + 1 >= len(rows) or not rows[at + 1])
        elif has_numbers and scores.get(at - 1, 0) >= max(12, *scores.values(), 0):
            break  # a sure header with data below it: a better one further down is another table's
    first_wide = next(at for at in filled if widths[at] * 2 > usual)
    return max(scores, key=scores.__getitem__, default=first_wide)


def _later_header_rows(rows: Sequence[Row], first: int) -> Iterator[int]:
    """Headers that differ from the one before: after an empty row, or with the same start and other periods."""
    current, header = first, rows[min(first, len(rows) - 1)]
    start = next((at for at, cell in enumerate(header) if cell != ""), 0)
    corner = cell_at(header, start)
    candidates = (
        at
        for at in range(first + 3 - bool(rows[first + 1 : first + 2] != [()]), len(rows))
        if (row := rows[at]) and (not rows[at - 1] or not rows[at - 2] or cell_at(row, start) == corner)
    )
    for at in islice(candidates, MOST_GAPS_SEARCHED):
        if at > current + 1 and rows[at] != rows[current] and not _is_number_row(rows[at]):
            roles, periods, has_numbers = _header_signs(rows[at])
            is_same = list(map(cleaned, rows[at])) == list(map(cleaned, rows[current]))
            if not is_same and not has_numbers and roles & _KEYS and (len(roles) > 1 or periods > 1):
                follows = next((row for row in rows[at + 1 : at + 4] if any(map(is_number, row))), None)
                if follows and len(_filled(rows[at])) * 2 > len(_filled(follows)) and periods != 1:
                    current = at
                    yield at


def _is_number_row(row: Row) -> bool:
    return any(isinstance(cell, float) and not 1 <= cell <= 53 and cell < 30_000 for cell in row)


def _top_of_block(rows: Sequence[Row], start: int, limit: int) -> int:
    """The title that stands directly above a later table belongs to it."""
    above = start - 1
    is_title = above - 1 > limit and rows[above] and not rows[above - 1]
    return above if is_title else start


def _continues_header(row: Row, above: Row) -> bool:
    """A row of units, of dates under week numbers, or of names under their group."""

    def fits(cell: Cell, over: Cell) -> bool:
        text = cleaned(cell)
        if cell == over or is_nothing(text) or is_unit_of_measure(text) or re.fullmatch(r"[(\[].*[)\]]", text):
            return True
        if (label := label_of(cell)) and label.kind not in WEAK_KINDS:
            return not isinstance(over, str) or not recognised(over)
        is_unit = len(text) > 1 and bool(UNIT_PHRASE.fullmatch(plain(text)) or _TYPE_NAME.fullmatch(plain(text)))
        return is_unit or squeezed(text) in TOTALS or (len(text) > 2 and bool(recognised(text)))

    cells = [(cell, cell_at(above, at)) for at, cell in enumerate(row[:CELLS_JUDGED]) if cleaned(cell)]
    fitting = sum(fits(cell, over) for cell, over in cells)
    starts_blank = cell_at(row, 0) in ("", cell_at(above, 0)) and not any(is_number(cell) for cell, _ in cells)
    return bool(cells) and (fitting == len(cells) or (starts_blank and fitting * 2 >= len(cells) > 1))


def _table(sheet: Sheet, key: TableKey, top: int, start: int, end: int) -> Table:
    rows, last = sheet.rows, start
    roles, periods, has_numbers = _header_signs(rows[start])
    if periods == 1 and has_numbers and not roles & _KEYS:  # a list without headers
        return Table(sheet, key, start, range(start, end), "", _columns([], (), [], max(map(len, rows[start:end]))))
    while last + 1 < end and last - start < 2 and _continues_header(rows[last + 1], rows[last]):
        last += 1
    first = start
    while first > top and start - first < 2 and len(rows[first - 1]) > 1:
        first -= 1
    width = max(map(len, (*rows[start : last + 1], *rows[last + 1 : min(last + 200, end)])), default=0)
    if sheet.separator:
        width = max(map(len, rows[start : last + 1])) if roles or periods or width < 2 else width
    columns = _columns(rows[first:start], rows[start], rows[start + 1 : last + 1], width)
    title = " ".join(cell for row in rows[top:start] for cell in row[:CELLS_JUDGED] if isinstance(cell, str) and cell)
    return Table(sheet, key, start, range(last + 1, end), title[:2000], columns)


def _columns(above: Sequence[Row], main: Row, below: Sequence[Row], width: int) -> list[Column]:
    own_rows = (main, *below)
    stacks = [[cell for row in own_rows if cleaned(cell := cell_at(row, at))] for at in range(width)]
    columns = [
        Column(at, " ".join(dict.fromkeys(" ".join(cleaned(c).split()) for c in stack))[:300])
        for at, stack in enumerate(stacks)
    ]
    groups = [carried_right(row, width) for row in above]
    for column, stack in zip(columns, stacks, strict=True):
        over = [group[column.index] for group in groups if group[column.index] != ""]
        column.match = _match([text_of(cell) for cell in over[-1:]], [text_of(cell) for cell in stack])
    find_periods(columns, [*above, *own_rows], len(above))
    repeats = Counter(column.header for column in columns)
    for column in columns:
        column.key = column.header if column.header and repeats[column.header] == 1 else column_letters(column.index)
    return columns


def _match(over: list[str], own: list[str]) -> Match | None:
    if not own:
        return None
    own = list(dict.fromkeys(own))
    names = [" ".join([*over, *own]), " ".join([*own, *over]), " ".join(own)]
    names += [f"{own[0]} ({' '.join(own[1:])})", own[-1]]
    matches = [match for name in names if (match := recognised(name))]
    return next((match for match in matches if match.rank < GUESS), recognised(" ".join(own)))
