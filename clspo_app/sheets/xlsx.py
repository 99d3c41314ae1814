"""Tables written as a workbook: real numbers and dates, text that stays text, and pages set up to print."""

import io
import tempfile
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from clspo_app.plan.atomic import write_atomically
from clspo_app.plan.errors import WriteError
from clspo_app.sheets.tables import Row, Table, decimals_of, lines_needed, page_columns
from clspo_app.sheets.xlsx_charts import add_charts
from clspo_app.sheets.xlsx_formats import FONT, Formats, serial_day
from clspo_app.text import tr

MOST_ROWS = 1_048_576
"""Excel's limit. A longer table goes on in another sheet."""
ROWS_PER_REPORT = 100
LINE_POINTS, HIGHEST_ROW = 13, 409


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
    content = io.BytesIO()
    total, done = sum(table.row_count * len(table.columns) for table in tables) or 1, 0

    def advance(cells: int) -> None:
        nonlocal done
        done += cells
        if on_progress:
            on_progress(min(done / total, 1))

    try:
        # Rows go to the disk as they come: the largest plans would otherwise take gigabytes.
        with tempfile.TemporaryDirectory(prefix="clspo-", ignore_cleanup_errors=True) as folder:
            options = {"constant_memory": True, "tmpdir": folder, "default_format_properties": FONT}
            book = xlsxwriter.Workbook(content, options | {"use_zip64": True})
            try:
                _fill(book, tables, title, warning, advance)
                book.close()
            finally:
                for sheet in book.worksheets():
                    sheet.row_data_fh.close()
    except (OSError, FileCreateError) as error:
        cause = tr("{name} was not saved: the folder for temporary files is full or cannot be written to.")
        raise WriteError(cause.format(name=Path(path).name)) from error
    advance(0)
    write_atomically(path, content.getvalue())


def _fill(book: Any, tables: Sequence[Table], title: str, warning: str, advance: Callable[[int], None]) -> None:
    formats = Formats(book)
    for table in tables:
        for part, rows in enumerate(_parts(table), 1):
            sheet = book.add_worksheet(table.name if part == 1 else f"{table.name} ({part})")
            _write_header(sheet, table, formats, warning)
            last_row = _write_rows(sheet, table, rows, formats, advance)
            _set_up_view(sheet, table, formats, last_row)
            _set_up_pages(sheet, table, title, warning)
            add_charts(book, sheet, table, last_row + 2 if table.columns else 0)


def _parts(table: Table) -> Iterator[Iterator[Row]]:
    rows, room = iter(table.rows), MOST_ROWS - table.header_rows
    yield islice(rows, room)
    for first in rows:
        yield chain([first], islice(rows, room - 1))


def _write_text(sheet: Any, row: int, index: int, text: str, look: Any) -> None:
    """Never as a formula, a number or a link. XlsxWriter takes text between <r> and </r> for its own markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        text = text[:32_000]
        sheet.write_rich_string(row, index, text[0], text[1], text[2:], look)
    else:
        sheet.write_string(row, index, text, look)


def _make_room(sheet: Any, row: int, lines: int) -> None:
    """Not every program fits a row to its wrapped text."""
    if lines > 1:
        sheet.set_row(row, min(lines * LINE_POINTS + 2, HIGHEST_ROW))


def _write_header(sheet: Any, table: Table, formats: Formats, warning: str) -> None:
    row = table.header_rows - 1
    if row > 0:
        for index, column in enumerate(table.columns):
            if index == 0 and warning:
                _write_text(sheet, 0, 0, warning, formats.cell("text", "group", "bad", None))
            elif column.band:
                _write_text(sheet, 0, index, column.band, formats.header(column.kind, "text"))
            elif not (warning and index < table.key_columns):
                sheet.write_blank(0, index, None, formats.header(column.kind, "text"))
    titles = [(column.title, column.width - 3 * table.filtered) for column in table.columns]
    _make_room(
        sheet, row, max((lines_needed(text, width) for text, width in titles if isinstance(text, str)), default=1)
    )
    for index, column in enumerate(table.columns):
        look = formats.header(column.kind, column.title_kind, beside_button=table.filtered)
        if isinstance(column.title, date):
            sheet.write_number(row, index, serial_day(column.title), look)
        else:
            _write_text(sheet, row, index, column.title, look)


def _write_rows(sheet: Any, table: Table, rows: Iterator[Row], formats: Formats, advance: Callable[[int], None]) -> int:
    kinds, write_number = [column.kind for column in table.columns], sheet.write_number
    look_of, line, breaks = cache(formats.cell), table.header_rows - 1, []
    lines_of = cache(lambda text, index: lines_needed(text, table.columns[index].width))
    for line, (cells, style, marks, row_kind, starts_page) in enumerate(rows, table.header_rows):
        if starts_page and line > table.header_rows:
            breaks.append(line)
        height = 1
        for index, value in enumerate(cells):
            kind, mark = kinds[index], marks.get(index, "") if marks else ""
            if isinstance(value, str):
                lines = 1 if style == "group" else lines_of(value, index)
                if lines > height:
                    _make_room(sheet, line, height := lines)
                if value:
                    _write_text(sheet, line, index, value, look_of(kind, style, mark, None, lines > 1))
            elif isinstance(value, date):
                write_number(line, index, serial_day(value), look_of(row_kind or kind, style, mark, 0))
            elif value is not None:
                kind = row_kind or kind
                decimals = decimals_of(value, kind)
                if kind == "quantity" and round(value, decimals) % 1 == 0:
                    decimals = 0
                look = look_of(kind, style, mark, decimals, False, table.hides_zeros)
                write_number(line, index, value, look)
        if style:
            for index, kind in enumerate(kinds):
                if index >= len(cells) or cells[index] in (None, ""):
                    sheet.write_blank(line, index, None, look_of(kind, style, "", None))
        if line % ROWS_PER_REPORT == 0:
            advance(ROWS_PER_REPORT * len(kinds))
    sheet.set_h_pagebreaks(breaks)
    return line


def _set_up_view(sheet: Any, table: Table, formats: Formats, last_row: int) -> None:
    for index, column in enumerate(table.columns):
        sheet.set_column(index, index, column.width, None if table.charts else formats.empty)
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
