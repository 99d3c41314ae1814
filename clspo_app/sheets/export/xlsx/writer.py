"""Tables written as a workbook: real numbers and dates, text that stays text, and pages set up to print."""

import io
import zipfile
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

import xlsxwriter

from clspo_app.plan.storage.atomic import write_atomically
from clspo_app.sheets.export.tables import Row, Table, page_columns
from clspo_app.sheets.export.xlsx.charts import add_charts
from clspo_app.sheets.export.xlsx.formats import FONT, Formats
from clspo_app.sheets.export.xlsx.rows import SheetRows
from clspo_app.text import tr

MOST_ROWS = 1_048_576
"""Excel's limit. A longer table goes on in another sheet."""
CELLS_PER_REPORT = 20_000


def write_tables(
    tables: Sequence[Table],
    path: str | Path,
    *,
    title: str,
    warning: str = "",
    on_progress: Callable[[float], None] | None = None,
) -> None:
    """Write a sheet per table, with the title and the warning on every page. Raises WriteError.

    `on_progress` gets the share done, and may raise to call the writing off; the file is then left as it was.
    """
    report, frame = on_progress or (lambda _: None), io.BytesIO()
    book = xlsxwriter.Workbook(frame, {"in_memory": True, "default_format_properties": FONT})
    formats, sheets = Formats(book), []
    total, done = sum(table.row_count * len(table.columns) for table in tables) or 1, 0
    for table in tables:
        for part, rows in enumerate(_parts(table), 1):
            sheets.append(written := SheetRows(table, formats, warning))
            while batch := list(islice(rows, 1 + CELLS_PER_REPORT // max(len(table.columns), 1))):
                written.add(batch)
                done += len(batch) * len(table.columns)
                report(0.9 * min(done / total, 1))
            sheet = book.add_worksheet(table.name if part == 1 else f"{table.name} ({part})")
            sheet.set_h_pagebreaks(written.page_breaks)
            _set_up_view(sheet, table, formats, written.count - 1)
            _set_up_pages(sheet, table, title, warning)
            add_charts(book, sheet, table, written.count + 1 if table.columns else 0)
    book.close()
    content = _with_rows(frame, sheets)
    report(1.0)
    write_atomically(path, content)


def _parts(table: Table) -> Iterator[Iterator[Row]]:
    rows, room = iter(table.rows), MOST_ROWS - table.header_rows
    yield islice(rows, room)
    for first in rows:
        yield chain([first], islice(rows, room - 1))


def _with_rows(frame: io.BytesIO, sheets: Sequence[SheetRows]) -> bytes:
    """The workbook with the rows put into its empty sheets."""
    content = io.BytesIO()
    rows_of = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in enumerate(sheets, 1)}
    with zipfile.ZipFile(frame) as empty, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as full:
        for name in empty.namelist():
            if name not in rows_of:
                full.writestr(name, empty.read(name))
                continue
            head, tail = empty.read(name).split(b"<sheetData/>")
            before, _, after = head.partition(b'<dimension ref="')
            extent = f'<dimension ref="A1:{rows_of[name].last_cell}"/>'.encode()
            with full.open(name, "w") as part:
                part.write(before + extent + after.partition(b"/>")[2] + b"<sheetData>")
                part.writelines(rows_of[name].xml())
                part.write(b"</sheetData>" + tail)
    return content.getvalue()


def _set_up_view(sheet: Any, table: Table, formats: Formats, last_row: int) -> None:
    for index, column in enumerate(table.columns):
        empty = formats.empty_code if column.kind == "code" else formats.empty
        sheet.set_column(index, index, column.width, None if table.charts else empty)
    sheet.hide_gridlines(2)
    if table.columns:
        sheet.freeze_panes(table.header_rows, table.key_columns)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MOST_ROWS}"})
    if table.filtered:
        sheet.autofilter(table.header_rows - 1, 0, last_row, len(table.columns) - 1)


def _set_up_pages(sheet: Any, table: Table, title: str, warning: str) -> None:
    if table.landscape:
        sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.75, bottom=0.7)
    sheet.set_header(f'&L&"-,Bold"&A&C&"-,Bold"{_margin_text(warning, 40)}&R{_margin_text(title, 75)}')
    page = tr("Page {page} of {pages}").format(page="&P", pages="&N")
    sheet.set_footer(f"&L&8 {_margin_text(table.legend, 100)}&R&8&D    {page}")
    if table.columns and not table.charts:
        sheet.repeat_rows(0, table.header_rows - 1)
    parts, scale = page_columns(table)
    if len(parts) > 1:
        sheet.repeat_columns(0, table.key_columns - 1)
        sheet.set_v_pagebreaks([part.start for part in parts[1:]])
        sheet.print_across()
    if table.charts and table.columns:
        sheet.fit_to_pages(1, 1)
    elif len(parts) == 1:
        sheet.fit_to_pages(1, 0)
    else:
        # Not "fit to pages", under which Excel ignores the breaks between columns.
        sheet.set_print_scale(max(int(100 * scale), 10))


def _margin_text(text: str, most: int) -> str:
    """In a page's header, & starts a command, and the whole may have 255 characters."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    return (plain if len(plain) <= most else plain[: most - 1] + "…").replace("&", "&&").replace("&[", "& [")
