"""Excel's clipboard: tab-separated, quoted where a cell holds a tab or a line break, with a line break at the end."""

import html
import re
from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QStringListModel
from PySide6.QtGui import QGuiApplication

# The csv module would not do: Excel leaves a cell such as "A" grade unquoted, and it must keep its quotes.
_CELL = re.compile(r'(?:"((?:[^"]|"")*+)"|([^\t\r\n]*))(\t|\r\n|\r|\n|\Z)')
_NEEDS_QUOTES = re.compile(r'[\t\r\n]|^"')
_TEXT_CELL = """<td style='mso-number-format:"\\@"' sdnum="1033;0;@">"""


def to_text(table: Sequence[Sequence[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell

    return "".join("\t".join(map(quoted, row)) + "\r\n" for row in table)


def from_text(text: str) -> list[list[str]]:
    """Short rows are filled up with empty cells."""
    if '"' in text:
        table: list[list[str]] = [[]]
        for match in _CELL.finditer(text):
            quoted, bare, end = match.groups()
            table[-1].append(bare if quoted is None else quoted.replace('""', '"'))
            if not end:
                break
            if end != "\t":
                table.append([])
    else:
        table = [line.split("\t") for line in re.split(r"\r\n|\r|\n", text)]
    if table[-1] == [""]:
        table.pop()
    width = max(map(len, table), default=0)
    return [row + [""] * (width - len(row)) for row in table]


def to_html(table: Sequence[Sequence[str]], numeric: Sequence[bool]) -> str:
    """Spreadsheets prefer this form, in which 0017 and =A1 can be marked as text."""

    def cell(text: str, is_number: bool) -> str:
        if is_number:
            return f"<td>{text}</td>"
        return _TEXT_CELL + html.escape(text).replace("\n", '<br style="mso-data-placement:same-cell">') + "</td>"

    rows = "".join(f"<tr>{''.join(map(cell, row, numeric))}</tr>" for row in table)
    return f'<html><head><meta charset="utf-8"></head><body><table>{rows}</table></body></html>'


def _empty_content() -> QMimeData:
    """Made by Qt: one made in Python can crash the program at exit, if it is still on the clipboard."""
    maker = QStringListModel([""])
    content = maker.mimeData([maker.index(0)])
    content.clear()
    return content


def put(text: str, marked_up: str = "") -> None:
    content = _empty_content()
    content.setText(text)
    if marked_up:
        content.setHtml(marked_up)
    QGuiApplication.clipboard().setMimeData(content)


def take() -> list[list[str]]:
    return from_text(QGuiApplication.clipboard().text())
