"""Telling a table's data from its totals, remarks and repeated headers."""

import math
import re
from collections import Counter
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.fields import MAX_TEXT
from clspo_app.sheets.importing.cells.numbers import is_nothing, written_number
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, squeezed
from clspo_app.sheets.importing.files.sheet import Broken, Cell, Row, cell_at, text_of
from clspo_app.sheets.importing.progress import Progress
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.table import Column
from clspo_app.text import tr

ROWS_PER_REPORT = 2000
_ROUNDED_CODE = re.compile(r"\d[.,]\d+E\+\d\d")
_REMARK = re.compile(
    r"\S+: .*|.*\S+ +\S+ +\S+ +\S+.*|[-*=_ ]{3}.*|(?i:page|seite|página) \d.*|\(?\d+ \w+(?: \w+)*\)?", re.DOTALL
)
_CODE_AND_NAME = re.compile(r"\[([^\]]+)\] +(.*)", re.DOTALL)
_ERROR_TEXT = re.compile(r"#(?:N/A|NV|N/D|REF!|BEZUG!|VALUE!|WERT!|VALEUR!|NAME\?|DIV/0!|¡\w+!)")


class DataRows(NamedTuple):
    indexes: list[int]
    rows: list[Row]
    """Each as wide as the table at least."""
    codes: list[str]
    names: dict[str, str]
    """Where a cell has both, as Odoo's [0017] Shaft."""


@cache
def _total_of(text: str) -> str | None:
    """What a total such as "Total 0017" is of. Empty for a plain "Total", and None for other text."""
    if squeezed(text) in TOTALS or not text.strip("* "):
        return ""
    parts = text.lstrip("* ").split()
    for cut in (1, 2):
        for word, rest in ((parts[:cut], parts[cut:]), (parts[-cut:], parts[:-cut])):
            if squeezed("".join(word)) in TOTALS:
                return " ".join(rest[1:] if rest[:1] in (["for"], ["für"], ["pour"], ["de"], ["-"]) else rest)
    return None


def data_rows(reading: Reading, known_codes: Collection[str], is_exact: bool, progress: Progress) -> DataRows:
    """`is_exact` is for our own workbook, where any text may be a code."""
    try:
        return _RowSorter(reading, known_codes, is_exact).sort(progress)
    finally:
        _total_of.cache_clear()


class _RowSorter:
    def __init__(self, reading: Reading, known_codes: Collection[str], is_exact: bool) -> None:
        self._reading, self._table, self._known, self._is_exact = reading, reading.table, known_codes, is_exact
        table = reading.table
        self._key = table.first("from_item") if table.shape == "matrix" and not table.having("item") else None
        self._key = self._key or table.first("item") or table.first("resource")
        self._numbers = [column.index for column in table.columns if column.is_number]
        self._date = table.first("date")
        self._details = [column.index for column in table.having("date", "figure", "operation")]
        self._texts = [c.index for c in table.columns if not c.is_number and c is not self._key and c.role != "name"][
            :30
        ]
        self._data = DataRows([], [], [], {})
        self._block_start = 0
        self._rows_to_sum = 4 * len(table.body) + 20_000
        """Keeps a table with very many odd rows from being summed for each of them."""
        self._seen: set[str] = set()
        self._seen_up_to = 0
        self._codes: dict[Cell, str] = {}
        self._counts: Counter[str] = Counter()

    def sort(self, progress: Progress) -> DataRows:
        table, data, skipped = self._table, self._data, self._reading.skipped
        rows, width, key = table.sheet.rows, len(table.columns), self._key
        header = rows[table.header_row] if table.header_row < table.body.start else ()
        headers = {*rows[max(table.header_row - 2, 0) : table.body.start], tuple(map(cleaned, header))}
        titles = {cleaned(cell) for cell in header if isinstance(cell, str)} - {""}
        if key:
            self._counts = Counter(cleaned(cell) for cell in self._column(key)) if table.shape == "wide" else Counter()
        is_grouped = key is not None and self._is_grouped(key)
        inherited = self._inherited_columns()
        is_list = table.shape == "list" and self._date is not None
        code = ""
        for index in table.body:
            if not index % ROWS_PER_REPORT or width > 100:
                progress((index - table.body.start) / len(table.body))
            if not (row := rows[index]):
                continue
            if len(row) < width:
                row += ("",) * (width - len(row))
            if inherited and data.rows and row[inherited[0]] == "":
                row = tuple(
                    data.rows[-1][at] if at in inherited and cell == "" else cell for at, cell in enumerate(row)
                )
            cell = row[key.index] if key else ""
            own = self._codes.get(cell)
            # Most rows of a long list are plain: a code that was met before, with a date.
            if not (own and is_list and row[self._details[0]] != "" and len(row) == width):
                own = self._code(cell)
                if not self._is_exact and (rows[index] in headers or (own in titles and self._is_header(row, titles))):
                    skipped[index] = tr("a repeated header")
                    continue
                if reason := self._why_not_data(index, row, own, is_grouped and bool(code)):
                    skipped[index] = reason
                    code = own if is_grouped and own and reason == tr("a heading or a remark") else code
                    continue
                if key and own and self._is_good_code(index, key, cell):
                    self._codes[cell] = own
            code = own or code
            data.indexes.append(index)
            data.rows.append(row)
            data.codes.append(code)
        if is_grouped and key and any(row[key.index] == "" for row in data.rows):
            self._reading.notes.append(tr("Rows without a code belong to the code above them."))
        return data

    def _column(self, column: Column) -> list[Cell]:
        body = self._table.body
        return [cell_at(row, column.index) for row in self._table.sheet.rows[body.start : body.stop] if row]

    def _is_grouped(self, key: Column) -> bool:
        """Whether each code is written once, above its rows, as in a pivot table."""
        cells = self._column(key)
        named = [cell for cell in cells if cell != ""]
        is_routing = bool(self._table.having("resource")) and key.role == "item"
        has_lines = bool(self._details) or is_routing or bool(self._table.having("opening_stock"))
        if self._table.shape == "wide" and not has_lines:  # by customer, say
            start = min(column.index for column in self._table.columns if column.period)
            has_lines = any(
                all(cell != "" for cell in self._column(c)[:2])
                for c in self._table.having("ignore")
                if key.index < c.index < start
            )
        blanks = len(cells) - len(named)
        is_regular = blanks > 1 or (blanks == 1 and bool(self._table.having("figure", "operation")))
        return has_lines and is_regular and blanks * 5 >= len(cells) and len(set(named)) >= 0.95 * len(named)

    def _inherited_columns(self) -> list[int]:
        """Odoo writes an order's number, date and status on its first line only, and a pivot table each date once."""
        columns = self._table.columns
        if self._date and self._key and self._date.index < self._key.index and self._table.shape == "list":
            dates = self._column(self._date)
            named = [cell for cell in dates if cell != ""]
            if len(set(named)) == len(named) <= min(0.6 * len(dates), len(dates) - 2) and not self._date.index:
                return [self._date.index]
        order = next((c for c in columns if c.match and c.match.role.startswith("list:") and c.role == "ignore"), None)
        if order is None or self._table.shape != "list" or self._key is None:
            return []
        shared = self._table.having("date", "other_date", "status", "closed")
        sample = [row for row in self._table.sample_rows if cell_at(row, self._key.index) != ""]
        continued = [row for row in sample if cell_at(row, order.index) == ""]
        blank = [c.index for c in shared if continued and all(cell_at(row, c.index) == "" for row in continued)]
        return [order.index, *blank] if blank else []

    def _code(self, cell: Cell) -> str:
        if self._is_exact and isinstance(cell, str):
            return cell if cell.strip() else ""
        code = cleaned(cell)
        if (both := _CODE_AND_NAME.fullmatch(code)) and code not in self._known:
            self._data.names[both[1]] = both[2]
            return both[1]
        return code

    def _is_good_code(self, index: int, key: Column, cell: Cell) -> bool:
        text = text_of(cell).strip()
        if isinstance(cell, Broken) and cell.is_formula:
            cause = tr("the formula {text} was never calculated. Open the file in Excel and save it")
        elif not isinstance(cell, str | float) or (_ERROR_TEXT.fullmatch(text) and not self._is_exact):
            cause = tr("{text} is not a code")
        elif _ROUNDED_CODE.fullmatch(text) and not self._is_exact:
            cause = tr("{text} is a code that Excel has rounded. Export the file again, and do not save it in Excel")
        elif len(text) > MAX_TEXT:
            cause = tr("{text} is too long for a code")
        else:
            return True
        self._reading.complain(index, key.index, cause.format(text=quoted(text)))
        self._reading.skipped[index] = tr("a bad cell")
        return False

    def _is_header(self, row: Row, titles: set[str]) -> bool:
        texts = [text for cell in row if (text := cleaned(cell))]
        return self._table.shape != "matrix" and sum(text in titles for text in texts) * 2 > len(texts) > 1

    def _why_not_data(self, index: int, row: Row, code: str, continues: bool) -> str:
        has_numbers = any(row[at] != "" and not is_nothing(text_of(row[at])) for at in self._numbers)
        has_details = any(cleaned(row[at]) for at in self._details)
        if (
            not self._is_exact
            and (has_numbers or not has_details)
            and self._is_total(row, code, has_details, continues)
        ):
            self._block_start = len(self._data.rows)
            return tr("a total")
        if len(row) > len(self._table.columns) and self._table.sheet.separator and has_numbers:
            cause = tr("{text} lies beyond the last header. Does a value in this row contain the separator?")
            self._reading.complain(index, len(row) - 1, cause.format(text=quoted(text_of(row[-1]))))
            return tr("a bad cell")
        if self._key is None:
            is_bare = not has_numbers or not any(re.search(r"\d", text_of(row[at])) for at in self._numbers)
            return tr("a heading or a remark") if is_bare and sum(cell != "" for cell in row) == 1 else ""
        if not code and not (continues and (has_details or not self._details)):
            if not has_numbers or all(_value(row[at]) == 0 for at in self._numbers):
                return tr("no code")
            if sum(cell != "" for cell in row) == 1 and not re.match(r"\s*[-\d]", text_of(max(row, key=bool))):
                return tr("a heading or a remark")
            self._reading.complain(index, self._key.index, tr("this row has numbers but no code"))
            return tr("a bad cell")
        if code and sum(cell != "" for cell in row) == 1 and not self._is_exact and self._is_remark(index, code):
            return tr("a heading or a remark")
        return ""

    def _is_remark(self, index: int, text: str) -> bool:
        """Of a row that has nothing but a text where the code belongs."""
        if self._table.shape == "list" and self._details:
            return True
        if text in self._known or " " not in text:
            return text not in self._known and bool(self._table.having("name")) and not re.search(r"\d", text)
        has_spaces = sum(" " in code for code in self._data.codes[-20:]) * 2 > len(self._data.codes[-20:])
        return bool(_REMARK.fullmatch(text)) or not has_spaces or not self._table.sheet.rows[index - 1]

    def _is_total(self, row: Row, code: str, has_details: bool, continues: bool) -> bool:
        if code in self._known and has_details and self._table.shape == "list":
            return False
        of = _total_of(code) if code and code not in self._known else None
        if of == "" or (of and (self._was_seen(of) or (self._date and not has_details) or self._adds_up(row))):
            return True
        texts = [text for at in self._texts if isinstance(text := row[at], str) and text.strip()]
        if not code:
            texts += [text for column in self._table.having("name") if (text := cleaned(row[column.index]))]
            is_dated = self._date is not None and bool(re.search(r"\d", text_of(row[self._date.index])))
            if not is_dated and any(_total_of(text) is not None for text in texts):
                return True
            return not has_details and not (continues and texts) and self._adds_up(row)
        # A customer may well be called Total, so the row must look like a sum as well.
        is_labelled = any(_total_of(text) == "" and text.strip("* ") for text in texts)
        if self._table.shape == "wide":
            return is_labelled and self._counts[code] > 1 and self._adds_up(row, code)
        is_starred = any(isinstance(cell, str) and cell.strip() in ("*", "**", "***") for cell in row[:3])
        return (is_labelled or is_starred) and not (self._date and re.search(r"\d", text_of(row[self._date.index])))

    def _was_seen(self, text: str) -> bool:
        columns = [self._key.index, *self._texts] if self._key else self._texts
        self._seen |= {cleaned(row[at]) for row in self._data.rows[self._seen_up_to :] for at in columns}
        self._seen_up_to = len(self._data.rows)
        return text in self._seen

    def _adds_up(self, row: Row, code: str = "") -> bool:
        """Whether its numbers are the sums of the rows above: since the last total, of their last code, or of all."""
        rows, codes = self._data.rows, self._data.codes
        columns = [at for at in self._numbers if _value(row[at])][:8]
        if not columns or not rows or code not in ("", codes[-1]) or self._rows_to_sum < 0:
            return False
        start = len(rows)
        while start and codes[start - 1] == codes[-1]:
            start -= 1
        for first in [start] if code else dict.fromkeys([start, self._block_start, 0]):
            self._rows_to_sum -= len(rows) - first
            for mark in ".,":
                sums = (
                    (sum(_value(above[at], mark) for above in rows[first:]), _value(row[at], mark)) for at in columns
                )
                if all(math.isclose(total, own, rel_tol=1e-3) for total, own in sums):
                    return True
        return False


def _value(cell: Cell, mark: str = ".") -> float:
    if isinstance(cell, float):
        return cell
    if not isinstance(cell, str) or (written := written_number(cell)) is None:
        return 0.0 if is_nothing(text_of(cell)) else math.nan
    return written.under(written.mark or ("," if mark == "," else ".")) or 0.0
