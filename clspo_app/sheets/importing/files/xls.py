"""The .xls of Excel 97 to 2003."""

import io

import xlrd

from clspo_app.plan.model.errors import InputError
from clspo_app.sheets.importing.files.number_formats import ERRORS, Convert, converter
from clspo_app.sheets.importing.files.sheet import Broken, Cell, Collector
from clspo_app.text import tr


def protected() -> InputError:
    return InputError(tr("The workbook is protected by a password. Open it in Excel and save a copy without one."))


def read_xls(data: bytes, collector: Collector) -> None:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise protected()
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # Excel opens what several report writers get slightly wrong
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise protected() from error
        raise
    custom = {key: entry.format_str for key, entry in book.format_map.items() if key >= 164}
    styles = {
        index: converter(style.format_key, custom, bool(book.datemode)) for index, style in enumerate(book.xf_list)
    }
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        collector.add_sheet(sheet.name, hidden=bool(sheet.visibility))
        for row in range(sheet.nrows):
            collector.progress((index + row / sheet.nrows) / book.nsheets)
            collector.add_row([_cell(cell, styles.get(cell.xf_index)) for cell in sheet.row(row)])
        for top, below, left, beyond in sheet.merged_cells:
            collector.merge(top, left, below - 1, beyond - 1)
        book.unload_sheet(index)


def _cell(cell: xlrd.sheet.Cell, convert: Convert | None) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return convert(float(cell.value)) if convert else float(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Broken(ERRORS.get(cell.value, "#N/A"))
    return ("TRUE" if cell.value else "FALSE") if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value)
