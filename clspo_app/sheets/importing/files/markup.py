"""What ERP systems save under the name .xls: web pages, web archives and the XML of Excel 2003."""

import email
import re
from collections.abc import Iterable
from datetime import date, datetime
from html.parser import HTMLParser

from clspo_app.sheets.importing.files.archive import CHUNK, Attributes, local, local_keys, parse_xml
from clspo_app.sheets.importing.files.number_formats import converter, day_of_serial, duration_text, iso_moment
from clspo_app.sheets.importing.files.sheet import MAX_COLUMNS, Broken, Cell, Collector, Shown
from clspo_app.sheets.importing.files.text import decoded

_CHARSET = re.compile(rb"charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_TELLING_FORMAT = re.compile(r"0+|0(\.0+)?%|Percent|(\[.*\])?[my]+[-/.\\ ]+[my]+(;@)?")
"""Codes, percentages and months."""
LONGEST_TAG = 1_000_000


def read_web_archive(data: bytes, collector: Collector) -> None:
    for part in email.message_from_bytes(data).walk():
        if part.get_content_type() == "text/html" and isinstance(page := part.get_payload(decode=True), bytes):
            read_html(page, collector, part.get_content_charset() or "")


def read_html(data: bytes, collector: Collector, charset: str = "") -> None:
    """A page is one sheet, with its tables below each other."""
    stated = _CHARSET.search(data[:4096])
    page = decoded(data, stated[1].decode() if stated else charset)
    collector.add_sheet(f"{len(collector.sheets) + 1}" if collector.sheets else "")
    reader = _Html(collector)
    for start in range(0, len(page), CHUNK):
        collector.progress(start / len(page))
        reader.feed(page[start : start + CHUNK])
        if len(reader.rawdata) > LONGEST_TAG:
            raise ValueError("endless tag")
    reader.end_row()


class _Html(HTMLParser):
    def __init__(self, collector: Collector) -> None:
        super().__init__()
        self._collector = collector
        self._cells: list[Cell] = []
        self._pieces: list[str] | None = None
        self._attributes: dict[str, str | None] = {}
        self._spanning: dict[int, tuple[Cell, int]] = {}
        """Cells that reach down from an earlier row, with the number of rows that they still cover."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            self._pieces, self._attributes = [], dict(attrs)
        elif tag in ("tr", "table"):
            self.end_row()
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self.end_row()
        if tag == "table":
            self._spanning.clear()
            self._collector.add_row(())

    def handle_data(self, data: str) -> None:
        if self._pieces is not None:
            self._pieces.append(data)

    def _span(self, name: str) -> int:
        value = self._attributes.get(name) or ""
        return min(max(int(value), 1), MAX_COLUMNS) if value.isdecimal() and len(value) < 9 else 1

    def _take_spanning(self) -> None:
        while len(self._cells) in self._spanning:
            content, rows = self._spanning.pop(len(self._cells))
            if rows > 1:
                self._spanning[len(self._cells)] = content, rows - 1
            self._cells.append(content)

    def _end_cell(self) -> None:
        if self._pieces is None:
            return
        self._take_spanning()
        content = _html_content(" ".join("".join(self._pieces).split()), self._attributes)
        rows, columns = self._span("rowspan"), self._span("colspan")
        self._collector.count(columns - 1, len(self._cells) + columns)
        for cell in [content, *[""] * (columns - 1)]:
            if rows > 1:
                self._spanning[len(self._cells)] = cell, rows - 1
            self._cells.append(cell)
        self._pieces = None

    def end_row(self) -> None:
        self._end_cell()
        if self._cells:
            self._take_spanning()
            self._collector.add_row(self._cells)
            self._cells = []


def _html_content(shown: str, attributes: dict[str, str | None]) -> Cell:
    """Excel's pages show a number rounded and in the user's format, and keep its value in `x:num`."""
    stated = attributes.get("x:num") or (shown if "x:num" in attributes else "")
    if not re.fullmatch(r"-?\d*\.?\d+(?:[eE][-+]?\d{1,2})?", stated, re.ASCII):
        return shown
    value = float(stated)
    if shown.endswith("%"):
        return Shown(value, f"{value * 100:.12g}%")
    if re.fullmatch(r"0\d+", shown):
        return Shown(value, shown)
    if 20_000 < value < 80_000 and re.fullmatch(r"\d{1,4}([-./])\d\d?\1\d{1,4}(?: .*)?", shown):
        return day_of_serial(value)
    is_number = re.fullmatch(r"[^\w:]*(?:[A-Z]{3} ?)?[\d.,' ]*(?:E[-+]\d+)?[^\w:]*(?: [A-Z]{3})?", shown)
    return value if is_number else shown


def read_excel_xml(chunks: Iterable[bytes], collector: Collector) -> None:
    reader = _ExcelXml(collector)
    parse_xml(chunks, reader.start, reader.end, reader.pieces.append)


class _ExcelXml:
    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        self.pieces: list[str] = []
        self._formats: dict[str, str] = {}
        self._cells: list[Cell] = []
        self._cell: Attributes = {}
        self._merges: list[tuple[int, int, int, int]] = []
        self._content: Cell | None = None
        self._style = self._kind = ""
        self._row = -1
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, attributes = local(tag), local_keys(attributes)
        if tag == "Cell":
            self._cell, self._content = attributes, None
        elif tag == "Data":
            self._kind = attributes.get("Type", "")
            self.pieces.clear()
        elif tag == "Row":
            self._row, self._cells = int(attributes.get("Index", self._row + 2)) - 1, []
        elif tag == "Visible":
            self.pieces.clear()
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Worksheet":
            self._collector.add_sheet(attributes.get("Name", ""))
            self._row, self._merges = -1, []
        elif tag == "Style":
            self._style = attributes.get("ID", "")
        elif tag == "NumberFormat" and _TELLING_FORMAT.fullmatch(code := attributes.get("Format", "")):
            self._formats[self._style] = code.replace("Percent", "0%")

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Data" and not self._in_comment:
            self._content = self._value("".join(self.pieces))
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Cell":
            self._end_cell()
        elif tag == "Row":
            self._collector.add_row(self._cells, at=self._row)
        elif tag == "Visible" and self._collector.sheets:
            self._collector.sheets[-1].hidden = "Hidden" in "".join(self.pieces)
        elif tag == "Worksheet":
            for merge in self._merges:
                self._collector.merge(*merge)

    def _value(self, text: str) -> Cell:
        convert = converter(0, {0: self._formats.get(self._cell.get("StyleID", ""), "")}, from_1904=False)
        if self._kind == "Number" and text.strip():
            return convert(float(text)) if convert else float(text)
        if self._kind == "DateTime" and text.strip():
            moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
            if moment.date() < date(1900, 3, 1):
                return duration_text((moment - datetime(1899, 12, 31)).total_seconds())
            return iso_moment(text.strip(), convert)
        return Broken(text) if self._kind == "Error" else text

    def _end_cell(self) -> None:
        column = max(int(self._cell.get("Index", 0)) - 1, len(self._cells))
        across, down = (max(int(self._cell.get(name, 0)), 0) for name in ("MergeAcross", "MergeDown"))
        self._collector.count(column + across - len(self._cells), column + across)
        if self._content is None:
            self._content = Broken(self._cell["Formula"], is_formula=True) if "Formula" in self._cell else ""
        self._cells += [*[""] * (column - len(self._cells)), self._content, *[""] * across]
        if down:
            self._merges.append((self._row, column, self._row + down, column))
