"""Excel's .xlsx and .xlsm.

openpyxl would need two passes to tell an empty cell from a formula that was never calculated, each of them several
times slower than this one.
"""

import re
from functools import cache

from clspo_app.sheets.importing.files.archive import Archive, Attributes, local, parse_xml
from clspo_app.sheets.importing.files.number_formats import Convert, converter, iso_moment
from clspo_app.sheets.importing.files.sheet import MAX_FILE_CELLS, Broken, Cell, Collector, cell_at

_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
SHORTEST_CELL = len("<c><v>1</v></c>")
_DIGITS = "0123456789"


def read_xlsx(archive: Archive, workbook: str, collector: Collector) -> None:
    relations = archive.relations(workbook)
    parts = {kind: name for kind, name in relations.values() if name in archive}
    elements = archive.elements(workbook)
    from_1904 = any(tag == "workbookPr" and found.get("date1904") in ("1", "true") for tag, found in elements)
    is_stale = any(tag == "calcPr" and found.get("fullCalcOnLoad") in ("1", "true") for tag, found in elements)
    if archive.unpacked_size > SHORTEST_CELL * MAX_FILE_CELLS:
        sheets = {name for kind, name in relations.values() if kind == "worksheet"}
        collector.expect(sum(archive.count(name, b"</c>") for name in sheets))
    strings = _shared_strings(archive, parts["sharedStrings"]) if "sharedStrings" in parts else []
    styles = _styles(archive, parts["styles"], from_1904) if "styles" in parts else {}
    for tag, found in elements:
        if tag == "sheet" and found.get("id") and relations[found["id"]][0] == "worksheet":
            collector.add_sheet(found["name"], found.get("state", "visible") != "visible")
            _read_sheet(archive, relations[found["id"]][1], strings, styles, from_1904, is_stale, collector)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _shared_strings(archive: Archive, part: str) -> list[str]:
    strings: list[str] = []
    pieces: list[str] = []
    runs: list[str] = []

    def end(tag: str) -> None:
        tag = local(tag)
        if tag == "t":
            runs.append("".join(pieces))
        elif tag == "rPh" and runs:  # a Japanese reading aid, and no part of the text
            runs.pop()
        elif tag == "si":
            strings.append(_unescaped("".join(runs)))
            runs.clear()

    parse_xml(archive.chunks(part), lambda _tag, _attributes: pieces.clear(), end, pieces.append)
    return strings


def _styles(archive: Archive, part: str, from_1904: bool) -> dict[str, Convert]:
    custom: dict[int, str] = {}
    formats: list[int] = []
    section = ""
    for tag, found in archive.elements(part):
        if tag in ("numFmts", "cellXfs", "cellStyleXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            custom[int(found["numFmtId"])] = found.get("formatCode", "")
        elif tag == "xf" and section == "cellXfs":
            formats.append(int(found.get("numFmtId", 0)))
    converters = {str(style): converter(format_id, custom, from_1904) for style, format_id in enumerate(formats)}
    return {style: convert for style, convert in converters.items() if convert}


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1


def _address(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


def _read_sheet(
    archive: Archive,
    part: str,
    strings: list[str],
    styles: dict[str, Convert],
    from_1904: bool,
    is_stale: bool,
    collector: Collector,
) -> None:
    # These run for every tag of the file, so they share plain variables and call as little as they can.
    pieces: list[str] = []
    cells: list[Cell] = []
    cell: Attributes = {}
    value = ""
    inline_text = ""
    formula: str | None = None
    row, column = -1, -1
    zero_formulas: list[tuple[int, int, str]] = []
    was_calculated = not is_stale
    is_reading_aid = False

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal cell, value, inline_text, is_reading_aid, formula, row, column
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            cell = attributes
            value = inline_text = ""
            formula = None
            column = _column(attributes["r"].rstrip(_DIGITS)) if "r" in attributes else column + 1
        elif tag == "row":
            row = int(attributes["r"]) - 1 if "r" in attributes else row + 1
            column = -1
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            first, last = attributes["ref"].split(":")
            collector.merge(*_address(first), *_address(last))
        else:
            is_reading_aid = is_reading_aid or tag == "rPh"
            pieces.clear()

    def end(tag: str) -> None:
        nonlocal value, inline_text, is_reading_aid, formula, was_calculated
        if ":" in tag:
            tag = local(tag)
        if tag == "v":
            value = "".join(pieces)
        elif tag == "c":
            kind = cell.get("t", "n")
            content: Cell
            if inline_text:  # some programs write a <v> beside it, which Excel ignores
                content = _unescaped(inline_text)
            elif not value:
                if formula is None or kind == "str":
                    return
                content = Broken(f"={formula}", is_formula=True)
            elif kind == "n":
                convert = styles.get(cell.get("s", "0"))
                content = convert(float(value)) if convert else float(value)
            elif kind == "s":
                content = strings[int(value)]
            elif kind == "e":
                content = Broken(value)
            elif kind == "b":
                content = "TRUE" if value in ("1", "true") else "FALSE"
            elif kind == "d":
                content = iso_moment(value, styles.get(cell.get("s", "0")), from_1904)
            else:
                content = _unescaped(value)
            if formula is not None and not was_calculated:
                was_calculated = value not in ("0", "")
                zero_formulas.append((row, column, formula))
            if column != len(cells):
                cells.extend([""] * (column + 1 - len(cells)))
                cells[column] = content
            else:
                cells.append(content)
        elif tag == "t":
            if not is_reading_aid:
                inline_text += "".join(pieces)
        elif tag == "rPh":
            is_reading_aid = False
        elif tag == "f":
            formula = "".join(pieces)
        elif tag == "row" and cells:
            collector.add_row(cells, at=row)
            cells.clear()

    parse_xml(archive.chunks(part), start, end, pieces.append)
    if not was_calculated:
        # Programs that cannot calculate store 0 for every formula, and ask Excel to calculate on opening.
        rows = collector.sheets[-1].rows
        for row, column, text in zero_formulas:
            if row < len(rows) and cell_at(rows[row], column) == 0:
                collector.count(len(rows[row]) // 100)
                rows[row] = (*rows[row][:column], Broken(f"={text}", is_formula=True), *rows[row][column + 1 :])
