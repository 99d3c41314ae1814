"""The rows that drop out: by their status, their location, a tick, or the days on which they are valid."""

from datetime import date

from clspo_app.plan.model.errors import quoted
from clspo_app.sheets.importing.cells.statuses import is_set
from clspo_app.sheets.importing.cells.words import cleaned
from clspo_app.sheets.importing.read.catalogue import Catalogue
from clspo_app.sheets.importing.read.data_rows import DataRows
from clspo_app.sheets.importing.read.date_reader import DateReader
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.table import Column, Table
from clspo_app.sheets.importing.wording import some
from clspo_app.text import tr


def drop_closed(reading: Reading, data: DataRows) -> set[int]:
    """Enter them as skipped, and return their indexes."""
    dropped = set()
    for column in reading.table.having("status", "location", "closed", "active"):
        reasons = {}
        for cell in {row[column.index] for row in data.rows}:
            text = cleaned(cell)
            if _drops(reading.table, column, text):
                reasons[cell] = tr("{column} is {text}").format(column=column.title, text=quoted(text))
        for index, row in zip(data.indexes, data.rows, strict=True) if reasons else ():
            if reason := reasons.get(row[column.index]):
                reading.skipped.setdefault(index, reason)
                dropped.add(index)
    return dropped


def _drops(table: Table, column: Column, text: str) -> bool:
    if column.role == "closed":
        return is_set(text)
    if column.role == "active":
        return bool(text) and not is_set(text)
    return table.labels.get(text) == "closed"


def drop_not_valid(reading: Reading, data: DataRows, dates: DateReader, catalogue: Catalogue) -> set[int]:
    """Components and operations that have ended before the plan starts, or that replace another later on."""
    start = catalogue.calendar.start if catalogue.calendar else date.today()
    ended, to_come = set(), set()
    for column in reading.table.having("valid_from", "valid_to"):
        for index, span in zip(data.indexes, dates.days_in(column, data, ()), strict=True):
            if span and column.role == "valid_to" and span.last < start:
                ended.add(index)
            elif span and column.role == "valid_from" and span.first > start:
                to_come.add(index)
    if len(to_come) == len(data.rows):
        to_come.clear()
    reading.skipped |= dict.fromkeys(ended, tr("it is no longer valid"))
    reading.skipped |= dict.fromkeys(to_come, tr("it is not valid yet"))
    if to_come:
        reading.doubt(tr("Rows that become valid after the plan's first day are left out."))
    return ended | to_come


def drop_obsolete(reading: Reading, data: DataRows, catalogue: Catalogue, dropped: set[int]) -> None:
    """What an item list marks obsolete is not added to the plan, by that list or by another table."""
    table = reading.table
    rows = list(zip(data.indexes, data.codes, strict=True)) if dropped or catalogue.obsolete else []
    if table.is_item_list and not table.having("resource") and dropped:
        current = {code for index, code in rows if index not in dropped}
        obsolete = [code for index, code in rows if index in dropped and code not in current]
        catalogue.obsolete.update(code for code in obsolete if code not in catalogue.planned)
        if planned := [code for code in obsolete if code in catalogue.planned]:
            text = tr("These items are marked obsolete, but stay in the plan until you delete them: {codes}.")
            reading.doubt(text.format(codes=some(planned)))
        reading.notes.add(
            tr("Obsolete items are not added: {codes}."), *(c for c in obsolete if c in catalogue.obsolete)
        )
    elif table.having("item"):
        left_out = {index: code for index, code in rows if code in catalogue.obsolete and index not in dropped}
        reading.skipped |= dict.fromkeys(left_out, tr("the item is obsolete"))
        if left_out and table.is_dated:
            text = tr("The quantities of these obsolete items are left out: {codes}.")
            reading.doubt(text.format(codes=some(left_out.values())))
