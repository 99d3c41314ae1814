"""Reading a line's hours by weekday, and its days off."""

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.records import HOURS
from clspo_app.sheets.importing.cells.units import HOURS_IN_A_DAY
from clspo_app.sheets.importing.cells.words import cleaned, known, squeezed, weekday_of
from clspo_app.sheets.importing.options import Options
from clspo_app.sheets.importing.progress import Progress, part_of
from clspo_app.sheets.importing.read.accumulator import Accumulator
from clspo_app.sheets.importing.read.catalogue import Catalogue
from clspo_app.sheets.importing.read.data_rows import data_rows, plain_rows, text_in
from clspo_app.sheets.importing.read.date_reader import DateReader
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.read.row_values import RowValues
from clspo_app.sheets.importing.wording import some
from clspo_app.text import tr

_BREAKS = known("break, lunch, pause, mittagspause, descanso, pausa, pauze, mola")


def read_work_weeks(reading: Reading, catalogue: Catalogue, progress: Progress) -> None:
    """Several rows for a day, such as shifts, add up."""
    table, data = reading.table, data_rows(reading, catalogue, part_of(progress, 0, 0.5))
    values = RowValues(reading, data, part_of(progress, 0.5, 1))
    day_column, figure = table.first("weekday"), table.first("figure")

    def add(field: str, line: str, weekday: int, hours: float | None) -> None:
        reading.inputs.name("resource", line)
        reading.inputs.work_weeks[field].setdefault(line, [0.0] * 7)[weekday] += hours or 0.0

    for index, row, line in zip(data.indexes, data.rows, data.codes, strict=True) if not reading.questions else ():
        if day_column and any(squeezed(cleaned(row[column.index])) in _BREAKS for column in table.having("ignore")):
            reading.skipped[index] = tr("a break")
            continue
        plain_field = table.labels.get(cleaned(row[figure.index]), "ignore") if figure else table.quantities
        plain_field = table.quantities if plain_field == "quantity" else plain_field
        weekday = weekday_of(cleaned(row[day_column.index])) if day_column else None
        if day_column and weekday is None:
            cause = tr("{text} is not a weekday").format(text=quoted(cleaned(row[day_column.index])))
            reading.skip_as_bad(index, day_column.index, cause)
            continue
        for column in table.having("quantity", *HOURS):
            field = plain_field if column.role == "quantity" else column.role
            day = weekday if column.weekday is None else column.weekday
            if field in HOURS and day is not None:
                column.unit = column.unit.partition("/")[0]  # it is for one day anyway
                add(field, line, day, values.value(index, row, column, field)[0])
        if weekday is not None and table.having("work_to"):
            add("regular_hours", line, weekday, values.hours_between(index, row))
        reading.rows_read += 1
    weeks = [pair for by_line in reading.inputs.work_weeks.values() for pair in by_line.items()]
    if overfull := [line for line, week in weeks if max(week) > HOURS_IN_A_DAY]:
        text = tr("More than 24 hours a day, which one machine cannot work: {codes}.")
        reading.doubt(text.format(codes=some(overfull)))


def read_days_off(reading: Reading, catalogue: Catalogue, options: Options, progress: Progress) -> None:
    """A day that names no line is off for all."""
    data = data_rows(reading, catalogue, progress)
    spans = DateReader(reading, catalogue.calendar, options).days_in(reading.table.having("day_off")[0], data, ())
    accumulator = Accumulator(reading)
    for code, span in zip(data.codes, spans, strict=True):
        if span:
            reading.rows_read += 1
            for line in [code] if code else catalogue.lines:
                accumulator.hours("regular_hours", line, span, 0.0, is_range=True)


def read_pinned_orders(reading: Reading, catalogue: Catalogue, options: Options) -> None:
    """From our own workbook: a row for each lot, in its order."""
    table, data = reading.table, plain_rows(reading)
    spans = DateReader(reading, catalogue.calendar, options).days_in(table.having("date")[0], data, ())
    columns = [table.first(role) for role in ("resource", "item", "version")]
    for row, span in zip(data.rows, spans, strict=True):
        line, code, alternative = (text_in(row[column.index], is_exact=True) if column else "" for column in columns)
        if span and line and code:
            order = reading.inputs.pinned_orders.setdefault(line, {}).setdefault(span.first, [])
            order.append((code, alternative) if alternative else code)
            reading.rows_read += 1
