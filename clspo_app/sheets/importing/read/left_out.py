"""What was left out of a table, or guessed about its rows, and may matter."""

import re

from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.cells.numbers import is_number, rough_value
from clspo_app.sheets.importing.cells.statuses import is_open, is_partly_done, is_set, is_usable
from clspo_app.sheets.importing.cells.words import plain, squeezed, words
from clspo_app.sheets.importing.files.sheet import text_of
from clspo_app.sheets.importing.options import Doubt
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import is_number_role
from clspo_app.sheets.importing.recognise.row_labels import MOST_LABELS
from clspo_app.sheets.importing.recognise.table import Column, Table
from clspo_app.sheets.importing.wording import some
from clspo_app.text import number, tr, tr_count

_NOT_FOR_PLANNING = re.compile(
    r"pric|amount|value|\bvat\b|\btax|discount|margin|revenue|currenc|weight|volume|preis|wert|betrag|rabatt|gewicht"
    r"|prix|montant|precio|importe|preco|valor|prezzo|importo|prijs|bedrag|fiyat|tutar|\bp u\b|reserv|allocat|invoic"
    r"|\b(?:no|nr|n|number|id|code|pos|posnr|position|line|ean|gtin|upc|barcode|zip|phone|mandt|client|period|index"
    r"|year|avg|average|sl|sr)\b|nummer|nr\b|total|summe|^verkaufsb"
)
_IDENTIFIERS = (
    "code",
    "item",
    "location",
    "store",
    "resource",
    "operation",
    "year",
    "date",
    "version",
    "recipe",
    "bom",
)
_STATUS_WORD = re.compile(
    r"status|state\b|statut|estado|stato|durum|block|cancel|hold|obsolet|sperr|fixed q|fixe menge"
)
_VERSION_WORD = re.compile(r"forecast name|scenario|szenario|version|planungsname")


def doubts_of(reading: Reading, skips_bad_cells: bool) -> list[Doubt]:
    table = reading.table
    if not reading.is_used:
        return _of_unused_table(reading)
    doubts = list(table.doubts)
    unused = [c for c in table.having("ignore") if not c.is_chosen and not c.is_harmless and table.sample(c)]
    statuses = [column for column in unused if _holds_statuses(table, column)]
    numbers = [column for column in unused if column not in statuses and _holds_numbers(table, column)]
    for columns, text in (
        (numbers, tr("These columns of numbers are not used: {names}.")),
        (statuses, tr("These columns seem to hold statuses, and are not used: {names}.")),
    ):
        if columns:
            names = ", ".join(map(unused_name, columns[:30]))
            confirmation = ImportMapping(columns={column.key: "ignore" for column in columns})
            doubts.append(Doubt(text.format(names=names), table.key, confirmation))
    if unknown := table.unknown_statuses:
        text = tr("These statuses are not known, and their rows count: {labels}.").format(labels=some(unknown))
        doubts.append(Doubt(text, table.key, ImportMapping(labels=dict.fromkeys(unknown[:MOST_LABELS], "open"))))
    chosen = set(map(squeezed, reading.mapping.labels))
    doubts += [*_of_partly_done(table, chosen), *_of_forecast_versions(table)]
    figures = [label for label, field in table.labels.items() if field == "ignore" and squeezed(label) not in chosen]
    if figures:
        text = tr("These key figures are not used: {labels}.").format(labels=some(figures))
        doubts.append(Doubt(text, table.key, ImportMapping(labels=dict.fromkeys(figures, "ignore"))))
    if reading.bad_cells and skips_bad_cells:
        text = tr_count("{count} bad cell is skipped.", "{count} bad cells are skipped.", len(reading.bad_cells))
        doubts.append(Doubt(text.format(count=number(len(reading.bad_cells))), table.key))
    return doubts


def _of_partly_done(table: Table, chosen: set[str]) -> list[Doubt]:
    counting = [label for label, meaning in table.labels.items() if meaning == "open" and squeezed(label) not in chosen]
    partly = [label for label in counting if is_partly_done(label)]
    if not partly or not table.having("quantity") or table.having("open", "delivered"):
        return []
    text = tr("No column says how much is left, so lines with these statuses count in full: {labels}.")
    return [Doubt(text.format(labels=some(partly)), table.key, ImportMapping(labels=dict.fromkeys(partly, "open")))]


def _of_forecast_versions(table: Table) -> list[Doubt]:
    doubts = []
    for column in table.having("ignore") if table.quantities == "demand" else ():
        versions = dict.fromkeys(map(text_of, table.sample(column)))
        if len(versions) > 1 and not column.is_chosen and _VERSION_WORD.search(plain(column.header)):
            text = tr("These seem to be versions of one forecast, and are added up: {names}.")
            confirmation = ImportMapping(columns={column.key: "ignore"})
            doubts.append(Doubt(text.format(names=some(versions)), table.key, confirmation))
    return doubts


def unused_name(column: Column) -> str:
    return f"{column.title} ({column.why_unused})" if column.why_unused else column.title


def why_not_used(reading: Reading) -> str:
    is_left_out = reading.mapping.use is False
    cause = tr("you left it out") if is_left_out else reading.lack or tr("it is hidden")
    return tr("{table} is not used: {cause}.").format(table=reading.table.name, cause=cause)


def _of_unused_table(reading: Reading) -> list[Doubt]:
    """A cover sheet with a few words on it does not matter."""
    table = reading.table
    has_data = len(table.sample_rows) > 2 or any(is_number(cell) for row in table.sample_rows for cell in row)
    if reading.mapping.use is False or not has_data:
        return []
    return [Doubt(why_not_used(reading), table.key, ImportMapping(use=False))]


def _holds_numbers(table: Table, column: Column) -> bool:
    if column.why_unused:
        return True
    is_identifier = column.hint in _IDENTIFIERS or column.hint.startswith("list:")
    is_known_to_count = is_number_role(column.hint)
    if is_identifier or (not is_known_to_count and _NOT_FOR_PLANNING.search(" ".join(words(column.header)))):
        return False
    return table.share(column, is_number) > 0.5 and table.share(column, rough_value) > 0


def _holds_statuses(table: Table, column: Column) -> bool:
    if column.hint in ("name", "component_name", "location", "store") or column.hint.startswith("list:"):
        return False
    if _STATUS_WORD.search(plain(column.header)) or column.hint in ("status", "closed", "active"):
        return table.share(column, lambda cell: is_set(text_of(cell))) > 0
    if re.search("type|group|categor|class", plain(column.header)):  # such as Finished good
        return False
    labels = {cell for cell in table.sample(column) if isinstance(cell, str) and 2 < len(cell) < 25}
    return len(labels) <= 12 and any(is_open(label) is False or is_usable(label) is False for label in labels)
