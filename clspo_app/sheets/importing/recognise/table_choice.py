"""Deciding which of a file's tables are used, and as what."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import HOURS
from clspo_app.sheets.export.inputs_workbook import PLAN_SHEET, SHEETS
from clspo_app.sheets.importing.files.sheet import Sheet
from clspo_app.sheets.importing.options import Options, overlaid
from clspo_app.sheets.importing.progress import Progress
from clspo_app.sheets.importing.recognise.column_roles import assign_roles, share
from clspo_app.sheets.importing.recognise.corrections import columns_named, correct, is_choice
from clspo_app.sheets.importing.recognise.header_periods import is_number
from clspo_app.sheets.importing.recognise.layout import find_tables
from clspo_app.sheets.importing.recognise.own_workbook import own_labels, own_table
from clspo_app.sheets.importing.recognise.plain_quantities import set_quantities, suggest
from clspo_app.sheets.importing.recognise.roles import FLOWS, ITEM_FLOWS, QUANTITIES, ROLES
from clspo_app.sheets.importing.recognise.row_labels import apply_choice_to_labels, find_labels
from clspo_app.sheets.importing.recognise.table import Table
from clspo_app.sheets.importing.recognise.unused_columns import leave_out_unused
from clspo_app.sheets.importing.wording import some
from clspo_app.text import tr


@dataclass
class TableChoice:
    """A table with its roles, and whether it is used. Its rows are still to be read."""

    table: Table
    mapping: ImportMapping
    """As corrected, and as it is to be remembered."""
    remembered: ImportMapping
    """How such a table was read last time."""
    is_exact: bool = False
    """It is our own workbook: codes and numbers are taken as they are, and an empty cell is the default."""
    is_used: bool = True
    lack: str = ""
    """Why it cannot be used as it is."""
    notes: list[str] = field(default_factory=list)

    @property
    def is_remembered(self) -> bool:
        return bool(self.remembered.headers)


def choose_tables(
    sheets: Sequence[Sheet], file_name: str, plan: Plan | None, options: Options, is_own: bool, progress: Progress
) -> list[TableChoice]:
    """Every table, with its roles. Its rows are still to be read."""
    chosen = _chosen_sheets(sheets, options)
    lines = [line.code for line in plan.resources] if plan else []
    choices: list[TableChoice] = []
    for position, sheet in enumerate(sheets):
        progress(position / len(sheets))
        if sheet not in chosen or (is_own and sheet.name == PLAN_SHEET):
            continue
        is_exact = is_own and sheet.name in SHEETS
        for table in [own_table(sheet, position)] if is_exact else find_tables(sheet, position, options.header_rows):
            remembered = ImportMapping() if is_exact else _remembered(table, file_name, plan, options)
            given = overlaid(options.for_all, options.tables.get(table.key, ImportMapping()))
            mapping = overlaid(remembered.replace(dates="", decimal="", numbered=""), given)
            if not is_exact:
                assign_roles(table, lines)
                leave_out_unused(table, given.quantities)
            correct(table, mapping)
            if not is_exact:
                suggest(table, file_name, len(sheets) == 1, lines)
            mapping = mapping.replace(headers=table.signature, source=table.source(file_name))
            choices.append(TableChoice(table, mapping, remembered, is_exact))
    for key in options.for_all.columns:
        if not any(columns_named(choice.table, key) for choice in choices):
            raise InputError(tr("There is no column {name}.").format(name=quoted(key)))
    _decide(choices, file_name, options)
    return choices


def _chosen_sheets(sheets: Sequence[Sheet], options: Options) -> list[Sheet]:
    names = {sheet.name.strip().casefold(): sheet for sheet in sheets}
    for name in options.sheets:
        if name.strip().casefold() not in names and list(names) != [""]:
            cause = tr("There is no sheet {name} with anything on it. The sheets are {names}.")
            raise InputError(cause.format(name=quoted(name), names=", ".join(quoted(sheet.name) for sheet in sheets)))
    wanted = {name.strip().casefold() for name in options.sheets}
    return [sheet for sheet in sheets if not wanted or not sheet.name or sheet.name.strip().casefold() in wanted]


def _remembered(table: Table, file_name: str, plan: Plan | None, options: Options) -> ImportMapping:
    alike = [mapping for mapping in (plan.import_mappings if plan else ()) if mapping.headers == table.signature]
    same = [mapping for mapping in alike if mapping.source == table.source(file_name)]
    if not alike or not any(table.signature):
        return ImportMapping()
    # On the command line, the same words must always do the same to the same fields.
    mapping = same[-1] if same and options.suggests else (same or alike)[-1].replace(use=None, quantities="")
    known = {key: choice for key, choice in mapping.columns.items() if is_choice(table, choice)}
    return mapping.replace(
        columns=known, quantities=mapping.quantities if mapping.quantities in QUANTITIES.values() else ""
    )


def _is_by_item_and_date(table: Table) -> bool:
    is_of_items = bool(table.having("item")) or table.shape == "transposed"
    is_plain = bool(table.having("quantity", "open")) and not table.having("figure")
    return is_of_items and is_plain and table.is_dated and table.suggestion not in (*HOURS, "opening_stock")


def _decide(choices: list[TableChoice], file_name: str, options: Options) -> None:
    shown = [choice.table for choice in choices if not choice.table.sheet.hidden or options.sheets]
    dated = [table for table in shown if _is_by_item_and_date(table) and table.body]
    has_others = sum(bool(table.having("item", "resource")) for table in shown) > 1
    has_forecast = any(table.suggestion in ("", "demand") for table in dated)
    asked = options.for_all.quantities
    for choice in choices:
        table = choice.table
        kind = options.tables.get(table.key, ImportMapping()).quantities or choice.remembered.quantities
        if not kind and table in dated and not choice.is_exact:
            is_named = has_others and (table.suggestion != "orders" or has_forecast) and not (asked and len(dated) == 1)
            kind = table.suggestion if options.suggests or is_named else ""
            kind = kind or asked or "demand"
        elif not kind:
            kind = (asked if not has_others else "") or table.suggestion or ("demand" if table.is_dated else asked)
        if not table.having("quantity", "open"):
            kind = ""
        set_quantities(table, kind, file_name)
        find_labels(table, (own_labels() if choice.is_exact else {}) | choice.mapping.labels)
        apply_choice_to_labels(table, choice.mapping.quantities)
        choice.lack = _lack(table)
        wanted = table in shown if choice.mapping.use is None else choice.mapping.use
        choice.is_used = wanted and not choice.lack
        if choice.is_used and table.suggestion not in ("", kind) and kind == "demand" and not choice.mapping.quantities:
            name = next(name for name, key in QUANTITIES.items() if key == table.suggestion)
            choice.notes.append(
                tr("The quantities are read as demand. They may be {name}: see --as.").format(name=name)
            )


def _lack(table: Table) -> str:
    numbers = [column for column in table.columns if column.is_number]
    fields = {column.role for column in numbers} | set(table.labels.values()) | {table.quantities}
    is_of_lines = bool(fields & {*HOURS, "shift_hours"}) and not fields & set(ITEM_FLOWS)
    unused = [column for column in table.having("ignore") if table.sample(column)]
    if not table.sample_rows:
        return tr("it has no rows below its header")
    if not table.having("item", "resource") and not any(column.code for column in numbers) and not is_of_lines:
        return tr("no column is known to hold the item codes")
    if table.having("figure") and set(table.labels.values()) <= {"ignore", "open", "closed"}:
        return tr("none of its key figures is known: {labels}").format(labels=some(table.labels))
    if table.having("quantity", "open") and not table.quantities:
        return tr("it has quantities, but no dates and no sign that they are stock")
    if not table.is_dated and fields & set(ITEM_FLOWS):
        return tr("no column is known to hold the dates")
    if table.shape == "matrix" and fields & {"demand", "opening_stock", "safety_stock", *FLOWS}:
        return tr("a changeover matrix can give only setup times or costs")
    if not any(ROLES[column.role].owner or column.role in ("quantity", "open", "shift_hours") for column in numbers):
        is_routing = table.having("item") and table.having("resource")
        has_numbers = table.is_dated or any(
            share(table, column, is_number) > 0.5 for column in unused if not column.match
        )
        if not is_routing and (has_numbers or not table.having("name", "unit", "resource_name")):
            return tr("no column is known to hold quantities, times or costs")
    return ""
