"""Cutting a sheet into blocks where it has tables side by side."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from clspo_app.sheets.importing.cells.periods import is_date
from clspo_app.sheets.importing.files.sheet import Cell, Row, Sheet, cell_at
from clspo_app.sheets.importing.recognise.code_headers import heads_a_matrix
from clspo_app.sheets.importing.recognise.headers import recognised
from clspo_app.sheets.importing.recognise.roles import ROLES, is_number_role

ROWS_JUDGED = 60
WIDEST = 2000


def blocks_of(sheet: Sheet) -> list[Sheet]:
    """The sheet itself, unless each side of a cut is a table of its own, with codes and numbers."""
    top = sheet.rows[:ROWS_JUDGED]
    width = max(map(len, top), default=0)
    if width > WIDEST:
        return [sheet]
    edges = [0]
    cuts = _possible_cuts(top, width)
    for cut, following in pairwise([*cuts, width]):
        if _is_table(top, edges[-1], cut) and (_is_table(top, cut, following) or _is_table(top, cut, width)):
            edges.append(cut)
    if len(edges) == 1:
        return [sheet]
    blocks = [_block(sheet, left, right) for left, right in zip(edges, [*edges[1:], None], strict=True)]
    return [block for block in blocks if any(block.rows)]


def _possible_cuts(rows: Sequence[Row], width: int) -> list[int]:
    """After an empty column, or where a header of codes comes a second time."""
    is_empty = [all(cell_at(row, at) == "" for row in rows) for at in range(width)]
    after_gaps = [at for at in range(1, width) if is_empty[at - 1] and not is_empty[at]]
    repeats = [
        at
        for row in rows[:10]
        for at, cell in enumerate(row[:100])
        if isinstance(cell, str) and len(cell) > 2 and cell in row[:at] and _role(cell) == "item"
    ]
    return sorted({*after_gaps, *repeats})[:20]


def _role(cell: Cell) -> str:
    match = recognised(cell) if isinstance(cell, str) else None
    return match.role if match else ""


def _is_table(rows: Sequence[Row], left: int, right: int) -> bool:
    part = [row[left:right] for row in rows]
    for at, row in enumerate(part):
        roles = set(map(_role, row))
        owners = {ROLES[role].owner for role in roles if is_number_role(role)}
        has_periods = sum(map(is_date, row)) > 1
        is_of_items = roles & {"item", "parent", "from_item"} and (owners or has_periods)
        is_of_lines = roles & {"resource", "store"} and (owners & {"resource", "store"} or has_periods)
        if is_of_items or is_of_lines or (len(row) > 2 and heads_a_matrix(row, part[at + 1 :], 0)):
            return True
    return False


def _block(sheet: Sheet, left: int, right: int | None) -> Sheet:
    rows = []
    for row in sheet.rows:
        cells = list(row[left:right])
        while cells and cells[-1] == "":
            cells.pop()
        rows.append(tuple(cells))
    return replace(sheet, rows=rows, first_column=left)
