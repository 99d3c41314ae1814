"""Rows that add up a group, and do not say "total"."""

import math
import re
from collections.abc import Collection
from itertools import groupby

from clspo_app.sheets.importing.cells.numbers import is_number, rough_value
from clspo_app.sheets.importing.cells.words import cleaned
from clspo_app.sheets.importing.files.sheet import cell_at, text_of
from clspo_app.sheets.importing.recognise.table import Table

LARGEST_GROUP = 2000
_GROUP = re.compile(r"\s*(.*\S) \((\d{1,9})\)")
"""Odoo heads a group with its name and the number of its rows."""


def subtotal_rows(table: Table, known_codes: Collection[str]) -> set[int]:
    if table.shape != "list" or not table.having("item") or not any(column.is_number for column in table.columns):
        return set()
    return _group_headings(table, known_codes) | _sums_by_item(table)


def _group_headings(table: Table, known_codes: Collection[str]) -> set[int]:
    rows, found = table.sheet.rows, set()
    texts = [
        c.index for c in table.columns[1:] if not c.is_number and table.share(c, is_number) < 0.5 and table.sample(c)
    ]
    for index in table.body[:-1]:
        row = rows[index]
        if not row or not isinstance(row[0], str) or not row[0].endswith(")") or row[0] in known_codes:
            continue
        group = _GROUP.fullmatch(row[0])
        if group and all(cell_at(row, at) == "" for at in texts):
            below = rows[index + 1]
            is_followed_by_member = group[1] in map(cleaned, below) or any(cell_at(below, at) != "" for at in texts)
            is_followed_by_subgroup = bool(texts and _GROUP.fullmatch(text_of(cell_at(below, 0))))
            if is_followed_by_member or is_followed_by_subgroup or _sums_next_rows(table, index, int(group[2])):
                found.add(index)
    return found


def _sums_next_rows(table: Table, index: int, count: int) -> bool:
    amount = next(column for column in table.columns if column.is_number)
    rows = table.sheet.rows[index : index + 1 + min(count, LARGEST_GROUP)]
    own, *others = (rough_value(cell_at(row, amount.index)) for row in rows)
    return len(others) == count and own > 0 and math.isclose(own, sum(others), rel_tol=1e-6)


def _sums_by_item(table: Table) -> set[int]:
    """A row of stock with no location, just before or after the item's rows that have one, and equal to their sum."""
    places, amount = table.hinted("location", "store"), table.first("opening_stock", "quantity")
    if not places or amount is None or not table.is_stock_list:
        return set()
    rows, item, found = table.sheet.rows, table.having("item")[0], set()
    for _, group in groupby(table.body, lambda index: cell_at(rows[index], item.index)):
        indexes = list(group)
        unplaced = [index for index in indexes if all(cell_at(rows[index], place.index) == "" for place in places)]
        if len(unplaced) != 1 or len(indexes) == 1 or unplaced[0] not in (indexes[0], indexes[-1]):
            continue
        for mark in ".,":
            amounts = {index: rough_value(cell_at(rows[index], amount.index), mark) for index in indexes}
            own = amounts.pop(unplaced[0])
            if own and math.isclose(own, sum(amounts.values()), rel_tol=1e-6):
                found.add(unplaced[0])
    return found
