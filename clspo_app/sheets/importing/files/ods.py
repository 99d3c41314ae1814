"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from collections.abc import Iterable
from datetime import date

from clspo_app.sheets.importing.files.archive import Attributes, parse_xml
from clspo_app.sheets.importing.files.number_formats import duration_text
from clspo_app.sheets.importing.files.sheet import MAX_COLUMNS, Broken, Cell, Collector, Shown

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_MONTH = re.compile(r"[^\W\d]{3,}\.?[-/ ]\d\d(\d\d)?|\d\d[-/.]\d{4}|\d{4}-\d\d")


def read_ods(chunks: Iterable[bytes], collector: Collector) -> None:
    reader = _Reader(collector)
    parse_xml(chunks, reader.start, reader.end, reader.text)


class _Reader:
    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._cells: list[Cell] = []
        self._cell: Attributes = {}
        self._pieces: list[str] = []
        self._merges: list[tuple[int, int, int, int]] = []
        self._row = self._column = self._repeats = 0
        self._in_paragraph = self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._pieces = attributes, []
        elif tag == "text:p" and not self._in_comment:
            self._in_paragraph = True
            self._pieces.extend("\n" if self._pieces else "")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" " * min(int(attributes.get("text:c", 1)), 100))
        elif tag == "table:table-row":
            self._cells, self._column = [], 0
            self._repeats = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "table:table":
            is_hidden = attributes.get("table:style-name") in self._hidden_styles
            self._collector.add_sheet(attributes.get("table:name", ""), is_hidden)
            self._row, self._merges = 0, []
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, piece: str) -> None:
        if self._in_paragraph:
            self._pieces.append(piece)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag == "table:table-row":
            if self._cells:
                self._collector.add_row(self._cells, at=self._row, times=self._repeats)
            self._row += self._repeats
        elif tag == "office:annotation":
            self._in_comment = False
        elif tag == "table:table":
            for merge in self._merges:
                self._collector.merge(*merge)

    def _end_cell(self) -> None:
        repeats = max(int(self._cell.get("table:number-columns-repeated", 1)), 1)
        content = _content(self._cell, "".join(self._pieces))
        if content != "":
            if self._column + repeats > MAX_COLUMNS:
                self._collector.count(0, self._column + repeats)
            self._cells += [""] * (self._column - len(self._cells)) + [content] * repeats
            if (rows := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
                self._merges.append((self._row, self._column, self._row + rows - 1, self._column))
        self._column += repeats


def _content(cell: Attributes, shown: str) -> Cell:
    kind, formula = cell.get("office:value-type"), cell.get("table:formula")
    if cell.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return Broken(shown)
    if kind in ("float", "currency", "percentage") and "office:value" in cell:
        value = float(cell["office:value"])
        if kind == "percentage":
            return Shown(value, f"{value * 100:.12g}%")
        return Shown(value, shown) if re.fullmatch(r"0\d+", shown) and float(shown) == value else value
    if kind == "date":
        day = date.fromisoformat(cell["office:date-value"][:10])
        return f"M {day.month:02}.{day.year}" if _MONTH.fullmatch(shown) and day.day == 1 else day
    if kind == "time" and (match := _DURATION.fullmatch(cell["office:time-value"])):
        seconds = sum(
            float(part or 0) * size for part, size in zip(match.groups()[1:], (86400, 3600, 60, 1), strict=True)
        )
        return duration_text(-seconds if match[1] else seconds, shown.count(":") != 1)
    if kind == "boolean":
        return cell.get("office:boolean-value", "").upper()
    if formula and not shown and kind in ("float", "currency", "percentage"):
        return Broken(formula.partition(":")[2], is_formula=True)
    return shown or cell.get("office:string-value", "")
