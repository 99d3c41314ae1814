"""Excel's binary .xlsb. The numbers of the records are those of Microsoft's specification [MS-XLSB]."""

from collections.abc import Iterator
from struct import pack, unpack, unpack_from

from clspo_app.sheets.importing.files.archive import Archive
from clspo_app.sheets.importing.files.number_formats import ERRORS, Convert, converter
from clspo_app.sheets.importing.files.sheet import MAX_COLUMNS, Broken, Cell, Collector

ROW, BLANK, SMALL_NUMBER, ERROR, BOOLEAN, NUMBER, TEXT, SHARED_TEXT = range(8)
FORMULAS = {8: TEXT, 9: NUMBER, 10: BOOLEAN, 11: ERROR}
SHORT_CELLS = range(12, 19)
"""BLANK to SHARED_TEXT again, for the next column."""
STRING, FORMAT, STYLE, RICH_TEXT, PROPERTIES, SHEET, MERGE, CELL_STYLES = 19, 44, 47, 62, 153, 156, 176, 617
LONGEST_RECORD = 4_000_000


def read_xlsb(archive: Archive, workbook: str, collector: Collector) -> None:
    relations = archive.relations(workbook)
    parts = {kind: name for kind, name in relations.values() if name in archive}
    records = [record for record in _records(archive, workbook) if record[0] in (PROPERTIES, SHEET)]
    from_1904 = any(kind == PROPERTIES and body[0] & 1 for kind, body in records)
    strings = []
    if "sharedStrings" in parts:
        strings = [_text(body, 1) for kind, body in _records(archive, parts["sharedStrings"]) if kind == STRING]
    styles = _styles(archive, parts["styles"], from_1904) if "styles" in parts else []
    for kind, body in records:
        if kind == SHEET and relations.get(relation := _text(body, 8), ("", ""))[0] == "worksheet":
            collector.add_sheet(_text(body, 12 + 2 * len(relation)), hidden=bool(body[0]))
            _read_sheet(archive, relations[relation][1], strings, styles, collector)


def _records(archive: Archive, part: str) -> Iterator[tuple[int, bytes]]:
    data = b""
    for chunk in archive.chunks(part):
        data, start = data + chunk, 0
        while True:
            try:
                kind, at = _varying_integer(data, start)
                size, at = _varying_integer(data, at)
            except IndexError:
                break
            if size > LONGEST_RECORD:
                raise ValueError(size)
            if at + size > len(data):
                break
            start = at + size
            yield kind, data[at:start]
        data = data[start:]
    if data:
        raise EOFError(part)


def _varying_integer(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return value, at


def _text(body: bytes, at: int) -> str:
    (length,) = unpack_from("<I", body, at)
    return body[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")


def _styles(archive: Archive, part: str, from_1904: bool) -> list[Convert | None]:
    custom: dict[int, str] = {}
    formats: list[int] = []
    for kind, body in _records(archive, part):
        if kind == FORMAT:
            custom[unpack_from("<H", body)[0]] = _text(body, 2)
        elif kind == CELL_STYLES:  # those before it belong to named styles
            formats.clear()
        elif kind == STYLE:
            formats.append(unpack_from("<H", body, 2)[0])
    return [converter(format_id, custom, from_1904) for format_id in formats]


def _read_sheet(
    archive: Archive, part: str, strings: list[str], styles: list[Convert | None], collector: Collector
) -> None:
    cells: list[Cell] = []
    row, column = 0, -1
    merges = []
    for kind, body in _records(archive, part):
        if kind == ROW:
            if cells:
                collector.add_row(cells, at=row)
            (row,), column, cells = unpack_from("<I", body), -1, []
        elif kind == MERGE:
            merges.append(unpack_from("<4I", body))
        elif kind < STRING or kind == RICH_TEXT:
            if kind in SHORT_CELLS:
                kind, column = kind - SHORT_CELLS[0] + BLANK, column + 1
            else:
                (column,), body = unpack_from("<I", body), body[4:]
            if column > MAX_COLUMNS:
                raise ValueError(column)
            if kind != BLANK:
                cells.extend([""] * (column + 1 - len(cells)))
                cells[column] = _cell(FORMULAS.get(kind, kind), body, strings, styles)
    collector.add_row(cells, at=row)
    for top, bottom, left, right in merges:
        collector.merge(top, left, bottom, right)


def _cell(kind: int, body: bytes, strings: list[str], styles: list[Convert | None]) -> Cell:
    if kind == SHARED_TEXT:
        return strings[int.from_bytes(body[4:8], "little")]
    if kind in (TEXT, RICH_TEXT):
        return _text(body, 4 if kind == TEXT else 5)
    if kind == ERROR:
        return Broken(ERRORS.get(body[4], "#N/A"))
    if kind == BOOLEAN:
        return "TRUE" if body[4] else "FALSE"
    value: float
    if kind == NUMBER:
        (value,) = unpack_from("<d", body, 4)
    else:  # 30 bits of an integer or of a double, then a flag for integers and one for hundredths
        (bits,) = unpack_from("<i", body, 4)
        value = float(bits >> 2) if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
        value /= 100 if bits & 1 else 1
    style = int.from_bytes(body[:3], "little")
    convert = styles[style] if style < len(styles) else None
    return convert(value) if convert else value
