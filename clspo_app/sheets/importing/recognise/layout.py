"""Finding the tables on a sheet: their header rows among the titles, and their columns."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import dropwhile, islice, pairwise, takewhile
from typing import NamedTuple

from clspo_app.sheets.importing.cells.measures import is_unit_of_measure
from clspo_app.sheets.importing.cells.numbers import is_nothing, is_number
from clspo_app.sheets.importing.cells.period_labels import Label, label_of
from clspo_app.sheets.importing.cells.units import UNIT_PHRASE
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, plain, squeezed, weekday_of
from clspo_app.sheets.importing.files.sheet import Cell, Row, Sheet, cell_at, column_letters, text_of
from clspo_app.sheets.importing.options import TableKey
from clspo_app.sheets.importing.recognise.code_headers import heads_a_matrix
from clspo_app.sheets.importing.recognise.header_periods import WEAK_KINDS, carried_right, find_periods, is_sequence
from clspo_app.sheets.importing.recognise.headers import GUESS, Match, names_a_bill, recognised
from clspo_app.sheets.importing.recognise.roles import is_number_role
from clspo_app.sheets.importing.recognise.side_by_side import blocks_of
from clspo_app.sheets.importing.recognise.table import Column, Table

ROWS_SEARCHED = 60
CELLS_JUDGED = 80
SURE_SCORE = 12
MOST_GAPS_SEARCHED = 500
_KEYS = {"item", "resource", "date", "code", "from_item", "figure", "component", "parent", "store", "day_off"}
_TYPE_NAME = re.compile(r"text|string|number|integer|decimal|[dmyjt]{2,4}[-./][dmyjt]{2}[-./][dmyjt]{2,4}")


class _HeaderSigns(NamedTuple):
    roles: set[str]
    """Those that a row names."""
    periods: int
    has_numbers: bool
    """Other than its periods."""


def find_tables(sheet: Sheet, position: int, header_rows: Mapping[TableKey, int]) -> list[Table]:
    """`header_rows` are the planner's corrections."""
    tables: list[Table] = []
    for block in blocks_of(sheet):
        rows, before = block.rows, len(tables)
        starts = [header_rows.get((position, before), _header_row(rows))]
        for found in _later_header_rows(rows, starts[0]):
            starts.append(max(header_rows.get((position, before + len(starts)), found), starts[-1] + 1))
        starts = [start for start in starts if start < len(rows)] or [len(rows) - 1]
        tops = [0, *(_top_of_block(rows, start, previous) for previous, start in pairwise(starts))]
        for top, start, end in zip(tops, starts, [*tops[1:], len(rows)], strict=True):
            tables.append(_table(block, (position, len(tables)), top, start, end))
    return tables


def table_from_top(sheet: Sheet, position: int) -> Table:
    """For a sheet that is known to have one row of headers, and nothing above it."""
    width = max(map(len, sheet.rows))
    return Table(sheet, (position, 0), 0, range(1, len(sheet.rows)), "", _columns(sheet, [], sheet.rows[0], [], width))


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if not isinstance(cell, str) or cell.strip()]


def _is_dates(labels: Sequence[Label | None]) -> bool:
    return all(label and label.kind == "serial" for label in labels)


def _header_signs(row: Row) -> _HeaderSigns:
    cells = _filled(row)[:CELLS_JUDGED]
    labels = [label_of(cell) for cell in cells]
    periods = sum(label is not None and label.kind not in WEAK_KINDS for label in labels)
    rest = [(cell, label) for cell, label in zip(cells, labels, strict=True) if not label or label.kind in WEAK_KINDS]
    numbers = [label for cell, label in rest if is_number(cell)]
    texts = [cell for cell, _ in rest if isinstance(cell, str) and len(cell.strip()) > 1]
    roles = {match.role for match in map(recognised, texts) if match}
    weekdays = {weekday_of(text) for text in texts} - {None}
    if len(weekdays) >= 4:
        periods += len(weekdays)
    # An item's quantities may happen to be 1, 2, 3.
    if not periods and is_sequence(numbers) and (roles or len(numbers) == len(cells) or _is_dates(numbers)):
        periods, numbers = len(numbers), []
    return _HeaderSigns(roles, periods, bool(numbers))


def _starts_a_matrix(rows: Sequence[Row], at: int) -> bool:
    if len(rows[at]) < 3:
        return False
    below = list(islice(takewhile(bool, dropwhile(lambda row: not row, rows[at + 1 : at + 600])), len(rows[at]) + 2))
    is_spread = len({cleaned(cell) for cell in rows[at][1:]}) == len(rows[at]) - 1  # not a row of data that repeats
    return is_spread and any(heads_a_matrix(rows[at], below, corner) for corner in range(2))


def _header_row(rows: Sequence[Row]) -> int:
    filled = list(islice((at for at, row in enumerate(rows) if row), ROWS_SEARCHED))
    widths = {at: len(_filled(rows[at])) for at in filled}
    usual_width = sorted(widths.values())[len(widths) * 3 // 4]
    scores: dict[int, float] = {}
    for at in filled:
        signs = _header_signs(rows[at])
        is_header = signs.roles & _KEYS if signs.has_numbers else signs.roles or signs.periods > 1
        is_after_sure_header = max(scores.values(), default=0) >= SURE_SCORE
        if not is_after_sure_header and _starts_a_matrix(rows, at):
            return at
        if _heads_a_whole_table(rows, at, signs) and not scores:
            return at
        if is_header and (widths[at] * 2 > usual_width or len(signs.roles) > 2):
            has_rows_below = at + 1 < len(rows) and bool(rows[at + 1])
            scores[at] = _score(signs, min(widths[at] / usual_width, 1), has_rows_below)
        elif signs.has_numbers and is_after_sure_header and scores.get(at - 1) == max(scores.values()):
            break  # a sure header with data below it: a better one further down is another table's
    first_wide = next(at for at in filled if widths[at] * 2 > usual_width)
    return max(scores, key=scores.__getitem__, default=first_wide)


def _heads_a_whole_table(rows: Sequence[Row], at: int, signs: _HeaderSigns) -> bool:
    """However narrow it is beside a table further down: it has codes and something else, and numbers right below."""
    has_values = signs.periods or any(map(is_number_role, signs.roles))
    below = rows[at + 1] if at + 1 < len(rows) else ()
    if signs.has_numbers or not has_values or not signs.roles & {"item", "resource"} or not any(map(is_number, below)):
        return False
    return len(_filled(below)) <= len(_filled(rows[at])) and not _header_signs(below).roles


def _score(signs: _HeaderSigns, share_of_width: float, has_rows_below: bool) -> float:
    """How much a row looks like a header."""
    counts_periods = signs.periods > 1 or signs.roles & {"item", "resource"}
    score = 2 * len(signs.roles) + 6 * share_of_width
    score += 2 if signs.roles & _KEYS else 0
    score += min(signs.periods, 3) if counts_periods else 0
    return score if has_rows_below else score - 3


def _later_header_rows(rows: Sequence[Row], first: int) -> Iterator[int]:
    """Headers that differ from the one before: after an empty row, or with the same start and other periods."""
    current, header = first, rows[min(first, len(rows) - 1)]
    start = next((at for at, cell in enumerate(header) if cell != ""), 0)
    corner = cell_at(header, start)
    has_gap_below = rows[first + 1 : first + 2] == [()]
    candidates = (
        at
        for at in range(first + (3 if has_gap_below else 2), len(rows))
        if (row := rows[at]) and (not rows[at - 1] or not rows[at - 2] or cell_at(row, start) == corner)
    )
    for at in islice(candidates, MOST_GAPS_SEARCHED):
        if at > current + 1 and (_starts_a_matrix(rows, at) or _is_new_header(rows, at, rows[current])):
            current = at
            yield at


def _is_new_header(rows: Sequence[Row], at: int, header: Row) -> bool:
    row = rows[at]
    if _is_number_row(row):
        return False
    signs = _header_signs(row)
    if list(map(cleaned, row)) == list(map(cleaned, header)):
        # A bill for each item, with the item in its title, repeats the header. So does each page of a printed list.
        return "component" in signs.roles and not signs.roles & {"item", "parent"} and _names_an_item(rows[at - 3 : at])
    names_enough = signs.roles & _KEYS and (len(signs.roles) > 1 or signs.periods > 1)
    data = next((below for below in rows[at + 1 : at + 4] if any(map(is_number, below))), None)
    is_as_wide = data and len(_filled(row)) * 2 > len(_filled(data))
    return bool(names_enough and is_as_wide) and not signs.has_numbers and signs.periods != 1


def _names_an_item(titles: Sequence[Row]) -> bool:
    return any(
        names_a_bill(text_of(row[0])) or _header_signs((text_of(row[0]).partition(":")[0],)).roles & {"item", "parent"}
        for row in titles
        if row
    )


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
    rows = sheet.rows
    signs, is_matrix = _header_signs(rows[start]), _starts_a_matrix(rows, start)
    if signs.periods == 1 and signs.has_numbers and not signs.roles & _KEYS and not is_matrix:  # it has no headers
        width = max(map(len, rows[start:end]))
        return Table(sheet, key, start, range(start, end), "", _columns(sheet, [], (), [], width))
    first = last = start
    while not is_matrix and last + 1 < end and last - start < 2 and _continues_header(rows[last + 1], rows[last]):
        last += 1
    while not is_matrix and first > top and start - first < 2 and len(rows[first - 1]) > 1:
        first -= 1
    width = max(map(len, rows[start : min(last + 200, end)]), default=0)
    if sheet.separator and (signs.roles or signs.periods or width < 2):  # a longer row has a stray separator
        width = max(map(len, rows[start : last + 1]))
    columns = _columns(sheet, rows[first:start], rows[start], rows[start + 1 : last + 1], width)
    title = " ".join(cell for row in rows[top:start] for cell in row[:CELLS_JUDGED] if isinstance(cell, str) and cell)
    return Table(sheet, key, start, range(last + 1, end), title[:2000], columns, top)


def _columns(sheet: Sheet, above: Sequence[Row], main: Row, below: Sequence[Row], width: int) -> list[Column]:
    own_rows = (main, *below)
    stacks = [[cell for row in own_rows if cleaned(cell := cell_at(row, at))] for at in range(width)]
    columns = [
        Column(
            at,
            column_letters(sheet.first_column + at),
            " ".join(dict.fromkeys(" ".join(cleaned(c).split()) for c in stack))[:300],
        )
        for at, stack in enumerate(stacks)
    ]
    groups = [carried_right(row, width) for row in above]
    for column, stack in zip(columns, stacks, strict=True):
        over = [group[column.index] for group in groups if group[column.index] != ""]
        column.match = _match([text_of(cell) for cell in over[-1:]], [text_of(cell) for cell in stack])
    find_periods(columns, [*above, *own_rows], len(above))
    repeats = Counter(column.header for column in columns)
    for column in columns:
        column.key = column.header if column.header and repeats[column.header] == 1 else column.letters
    return columns


def _match(over: list[str], own: list[str]) -> Match | None:
    if not own:
        return None
    own = list(dict.fromkeys(own))
    names = [" ".join([*over, *own]), " ".join([*own, *over]), " ".join(own)]
    names += [f"{own[0]} ({' '.join(own[1:])})", own[-1]]
    matches = [match for name in names if (match := recognised(name))]
    return next((match for match in matches if match.rank < GUESS), recognised(" ".join(own)))
