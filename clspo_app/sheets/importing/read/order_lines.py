"""Keeping the lines of a list of customers' orders, beside the totals that they make."""

from datetime import date

from clspo_app.plan.model.fields import MAX_NUMBER, MAX_TEXT
from clspo_app.plan.model.order_lines import MAX_ORDER_LINES, OrderLine
from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.files.sheet import Row
from clspo_app.sheets.importing.options import Options
from clspo_app.sheets.importing.progress import Progress, part_of
from clspo_app.sheets.importing.read.catalogue import Catalogue
from clspo_app.sheets.importing.read.data_rows import data_rows, text_in
from clspo_app.sheets.importing.read.date_reader import DateReader
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.read.row_values import RowValues
from clspo_app.text import tr

LAST_DAY = date(9000, 1, 1)
"""Later ones stand for "some day", and a plan cannot hold them."""


def add_order_line(reading: Reading, row: Row, code: str, span: Span, quantity: float) -> None:
    """An order for a whole month has no day, and counts only in the totals."""
    lines, table = reading.inputs.order_lines, reading.table
    if 0 < quantity <= MAX_NUMBER and span.days <= 7 and span.first < LAST_DAY and len(lines) <= MAX_ORDER_LINES:
        columns = (table.first("order_number"), table.first("customer"))
        number, customer = (
            text_in(row[column.index], reading.is_exact)[:MAX_TEXT] if column else "" for column in columns
        )
        lines.append(OrderLine(number=number, customer=customer, item=code, date=span.anchor, quantity=quantity))


def read_order_lines(reading: Reading, catalogue: Catalogue, options: Options, progress: Progress) -> None:
    """From our own workbook, which has the totals on another sheet."""
    table, data = reading.table, data_rows(reading, catalogue, part_of(progress, 0, 0.5))
    values = RowValues(reading, data, part_of(progress, 0.5, 1))
    date_column = table.having("date")[0]
    spans = DateReader(reading, catalogue.calendar, options).days_in(date_column, data, ())
    for index, row, code, span in zip(data.indexes, data.rows, data.codes, spans, strict=True):
        quantity = values.helper(index, row, "open")
        if quantity and span:
            reading.inputs.name("item", code)
            add_order_line(reading, row, code, span, quantity)
            reading.rows_read += 1
        elif quantity:
            reading.skip_as_bad(index, date_column.index, tr("the date is missing"))
