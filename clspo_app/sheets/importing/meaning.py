"""What a table is for, once its columns are known: which of them count, and what its plain quantities are."""

import re
from collections.abc import Sequence

from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.columns import field_of_label
from clspo_app.sheets.importing.files.sheet import cell_at, column_letters
from clspo_app.sheets.importing.headers import GUESS, field_named, recognised
from clspo_app.sheets.importing.roles import FLOWS, ITEM_FLOWS, ROLES, SNAPSHOTS, WEAK_DATES
from clspo_app.sheets.importing.table import Column, Table
from clspo_app.sheets.importing.values.units import CHOICES, stated_unit
from clspo_app.sheets.importing.values.words import cleaned, is_blocked, is_closed, is_item_line, squeezed
from clspo_app.text import tr

PERIODS = "*"
"""Stands in corrections for all the columns that are headed by a period or an item."""
MOST_LABELS = 200
_OF_A_LIST = {"item", "date", "other_date", "year", "quantity", "open", "delivered", "status", "closed", "figure"}
_OF_A_LIST |= {"name", "unit", *ITEM_FLOWS}
_OF_HOURS = {"shifts", "shift_hours", "days", "efficiency"}
_OF_A_MASTER = {"unit_time", "setup_time", "min_lot", "lot_multiple", "holding_cost", "setup_cost"}
_IN_THOUSANDS = re.compile(r"\b(?:in|en) (?:thousands|tsd|tausend|milliers|miles|1[.,]?000)\b|\('?000", re.IGNORECASE)
_UNIT_IN_A_NAME = re.compile(
    r"(?<=[(\[])[^)\]]{1,20}(?=[)\]])|\b(?:minut[eo][sn]|seconds|sekunden|secondes|segundos|hours|stunden|heures|horas"
    r"|(?:in|en) (?:min|sec|sek|seg)|(?:per|pro|je|par|por) \w+)\b",
    re.IGNORECASE,
)
_SEVERAL = {"ignore", "status", "closed", "time_unit"}


def has_weak_date(table: Table) -> bool:
    weak = recognised(WEAK_DATES[0])
    assert weak
    return any(column.match and column.match.rank >= weak.rank for column in table.having("date"))


def is_stock_list(table: Table) -> bool:
    """Its rows add up, and it names all the stock there is."""
    if table.shape != "list" or table.having("figure"):
        return False
    is_plain = table.quantities == "opening_stock" and table.having("quantity", "open")
    return bool(is_plain or (table.having("opening_stock") and not table.having(*_OF_A_MASTER)))


def _drop(columns: Sequence[Column], why: str = "") -> None:
    for column in columns:
        column.role, column.why_unused = "ignore", why


def narrow(table: Table, asked_for: str) -> None:
    """Leave out the columns that mean something else in this kind of table, such as an order's priority."""
    lists_documents = any(column.match and column.match.role.startswith("list:") for column in table.columns)
    if has_weak_date(table) and table.having(*_OF_A_MASTER) and not lists_documents and not asked_for:
        _drop(table.having("date", "other_date"))
    is_dated, has_item = table.is_dated, bool(table.having("item"))
    if table.having("opening_stock") and table.shape == "list":
        is_count = (not is_dated or has_weak_date(table)) and not lists_documents and not asked_for
        is_count = is_count or asked_for == "opening_stock"
        guessed = [column for column in table.having("quantity", "open") if column.match and column.match.rank == GUESS]
        _drop(table.having("quantity", "open", "delivered") if is_count else guessed)
    named = {column.role for column in table.having(*FLOWS)}
    if len(named) == 1 and not table.having("quantity", "open") and is_dated:
        if (field := named.pop()) in ("demand", "orders") or (asked_for and has_item):
            table.suggestion = field
            for column in table.having(field):
                column.role = "quantity"
    elif named & {"demand", "orders"} and table.shape == "list":
        # "Sales orders" beside a quantity is the order's number.
        _drop(table.having("quantity") if len(named) > 1 else table.having("demand", "orders"))
    if table.shape == "list" and table.having("open"):
        _drop(table.having("quantity", "delivered"), tr("the open quantity is used"))
    if not is_dated and any(ROLES[c.role].owner and c.is_number and c.role not in ITEM_FLOWS for c in table.columns):
        _drop(table.having(*ITEM_FLOWS), tr("it has no dates"))
        if table.shape == "list" and table.having(*_OF_A_MASTER) and not asked_for:
            _drop(table.having("quantity", "open", "delivered"), tr("it has no dates"))
    has_quantities = table.having("quantity", "open", *ITEM_FLOWS)
    if table.shape == "list" and has_item and has_quantities and is_dated:
        _drop([column for column in table.columns if column.role not in _OF_A_LIST | {"ignore"}])
    if table.shape == "wide":
        _drop(table.having("date", "other_date", "open", "delivered"))
        _drop([column for column in table.having("quantity", *ITEM_FLOWS) if not column.period])
    if not has_quantities:
        _drop(table.having("closed", "delivered", "figure", *([] if is_stock_list(table) else ["status"])))
        if has_weak_date(table):
            _drop(table.having("date", "other_date"))
    _narrow_lines(table, has_item)
    if (item := table.first("item")) and is_stock_list(table) and _has_repeats(table, item):
        of_items = [column for column in table.columns if ROLES[column.role].owner == "item" and column.is_number]
        _drop([column for column in of_items if column.role != "opening_stock"], tr("it may differ by location"))


def _has_repeats(table: Table, column: Column) -> bool:
    cells = [cell_at(row, column.index) for row in table.sheet.rows[table.body.start : table.body.stop] if row]
    return len(set(cells)) < len(cells)


def _narrow_lines(table: Table, has_item: bool) -> None:
    of_lines = [
        column for column in table.columns if ROLES[column.role].owner == "resource" or column.role in _OF_HOURS
    ]
    has_amounts = table.having("quantity", "open", "opening_stock", *ITEM_FLOWS)
    if not has_item and table.shape in ("list", "wide"):
        _drop(
            [column for column in table.columns if ROLES[column.role].owner in ("item", "step") and not column.period]
        )
    elif not table.having("resource"):
        _drop(of_lines)
    elif table.shape != "matrix" and has_amounts and not table.having("unit_time", "setup_time", "figure"):
        _drop([*table.having("resource"), *of_lines])
    if has_item or not table.having("shift_hours", "regular_hours"):
        _drop(table.having(*_OF_HOURS))
    if table.having("shift_hours") and table.having("regular_hours"):
        _drop(table.having(*_OF_HOURS), tr("the hours are given"))
    if not table.having("unit_time", "setup_time"):
        _drop(table.having("operation", "base_quantity", *([] if of_lines else ["time_unit"])))
    if table.shape != "matrix":
        _drop(table.having("from_item"))
    if not table.having("unit_cost"):
        _drop(table.having("price_unit"))


def columns_named(table: Table, key: str) -> list[Column]:
    if key == PERIODS:
        return [column for column in table.columns if column.period or column.code]
    by_header = [column for column in table.columns if column.key == key]
    by_header = by_header or [column for column in table.columns if squeezed(column.header) == squeezed(key) != ""]
    return by_header or [column for column in table.columns if column_letters(column.index) == key]


def is_choice(table: Table, choice: str) -> bool:
    role, _, unit = choice.partition(":")
    return role in ROLES and (not unit or unit in units_for(table, role))


def correct(table: Table, mapping: ImportMapping) -> None:
    for key, choice in mapping.columns.items():
        role, _, unit = choice.partition(":")
        if not is_choice(table, choice):
            raise InputError(tr("{choice} is not a role that a column can have.").format(choice=quoted(choice)))
        for column in columns_named(table, key):
            if role not in _SEVERAL and not column.period and not column.code:
                _drop([other for other in table.having(role) if not other.period and not other.code])
                table.questions = [q for q in table.questions if role not in q.answers[0][1].values()]
            column.unit = unit or (column.unit if column.role == role else "")
            column.role, column.why_unused = role, ""
    if table.shape == "transposed" and table.having("item", "resource"):
        table.shape = "list"
        _drop([column for column in table.columns if column.code and column.key not in mapping.columns])
        for column in table.columns:
            column.code = ""
    if table.having("from_item"):
        table.shape = "matrix"


def units_for(table: Table, role: str) -> tuple[str, ...]:
    if role == "quantity" and not table.quantities:
        return tuple(unit for choices in CHOICES.values() for unit in choices)
    return CHOICES.get(ROLES[table.quantities if role == "quantity" else role].measure, ())


def suggest(table: Table, file_name: str, is_alone: bool, lines: Sequence[str]) -> None:
    """Set what the table's names and headers say that its plain quantities are."""
    corner = " ".join(column.header for column in table.columns[:2] if not column.code and not column.period)
    names = [table.title, table.sheet.name] if table.key[1] else [table.sheet.name, table.title]
    said = [field_named(name) for name in (*names, file_name if is_alone else "")]
    hints = {column.match.role for column in table.columns if column.match}
    codes = [column.code for column in table.having("quantity") if column.code]
    names_hours = next(filter(None, said), "") in ("regular_hours", "overtime_limit")
    if table.shape == "matrix":
        context = " ".join([corner, *names, file_name]).lower()
        is_cost = any(word in context for word in ("cost", "kosten", "coût", "cout", "€", "$"))
        table.suggestion = "setup_cost" if is_cost else "setup_time"
    elif (table.having("resource") and not table.having("item")) or (
        table.shape != "list" and "item" not in hints and (set() < set(codes) <= set(lines) or names_hours)
    ):
        table.suggestion = "overtime_limit" if "overtime_limit" in said else "regular_hours"
    elif not table.is_dated:
        is_stock = "opening_stock" in said or ("location" in hints and not any(h.startswith("list:") for h in hints))
        table.suggestion = "opening_stock" if is_stock else ""
    else:
        of_items = [field for field in said if field in ("demand", "safety_stock", "opening_stock", *SNAPSHOTS)]
        of_items = [
            field for field in of_items if field != "opening_stock" or (table.shape == "list" and "location" in hints)
        ]
        by_headers = [
            field for field in ("firm", "receipts", "orders") if f"list:{field}" in hints and table.shape == "list"
        ]
        table.suggestion = next(iter([*filter(None, [table.suggestion]), *of_items, *by_headers]), "")


def set_quantities(table: Table, field: str, file_name: str) -> None:
    table.quantities = field
    keys = table.having("item", "resource")
    if field and len(keys) == 1 and table.shape != "matrix" and not table.having("figure"):
        keys[0].role = "resource" if ROLES[field].owner == "resource" else "item"
    for column in table.having("quantity") if field else ():
        measure = ROLES[field].measure
        corner = " ".join(other.header for other in table.columns[:2] if not other.code and not other.period)
        names = [corner, table.title, table.sheet.name, file_name.replace("_", " ")] if measure != "count" else []
        around = [" ".join(_UNIT_IN_A_NAME.findall(name)) for name in names]
        around += ["thousands"] * bool(_IN_THOUSANDS.search(f"{corner} {table.title}"))
        for phrase in [column.match.unit if column.match else "", *around]:
            if column.unit not in CHOICES.get(measure, ()):
                column.unit = stated_unit(measure, phrase) or ""


def find_labels(table: Table, chosen: dict[str, str]) -> None:
    """What each key figure and each state means."""
    rows = table.sheet.rows[table.body.start : table.body.stop]
    for column in table.having("status", "figure"):
        labels = [text for cell in dict.fromkeys(cell_at(row, column.index) for row in rows) if (text := cleaned(cell))]
        labels = [label for label in labels if label != column.header]
        if column.role == "figure":
            table.labels |= _figures(labels[:MOST_LABELS])
        elif column.match and column.match.role == "line_type":
            table.labels |= {label: "open" if is_item_line(label) else "closed" for label in labels}
        else:
            drops = is_blocked if is_stock_list(table) else is_closed
            table.labels |= {label: "closed" if drops(label) else "open" for label in labels}
    wanted = {squeezed(label): meaning for label, meaning in chosen.items()}
    for label, meaning in table.labels.items():
        choice = wanted.get(squeezed(label), meaning)
        is_state = meaning in ("open", "closed")
        if choice in (("open", "closed") if is_state else figure_meanings()):
            table.labels[label] = choice


def apply_choice_to_labels(table: Table, field: str) -> None:
    """With a single key figure, the planner's word on what the quantities are counts more than its label."""
    figures = [label for label, meaning in table.labels.items() if meaning in ("demand", "orders")]
    if field and len(figures) == 1 and len(set(table.labels.values()) - {"open", "closed", "ignore"}) == 1:
        table.labels[figures[0]] = "quantity"


def figure_meanings() -> list[str]:
    return ["ignore", "quantity", *(key for key, role in ROLES.items() if role.is_series), "opening_stock"]


def _figures(labels: list[str]) -> dict[str, str]:
    """Of two forecasts, only the likelier counts: they must not be added up."""
    ranked = {}
    for label in labels:
        match = field_of_label(label)
        field, rank = (match.role, match.rank) if match else (field_named(label), GUESS)
        is_usable = field in figure_meanings() and (match or field != "opening_stock")
        ranked[label] = (field if is_usable else "ignore", rank)
    best = {field: label for label, (field, _) in sorted(ranked.items(), key=lambda entry: entry[1][1])[::-1]}
    meanings = {
        label: field if squeezed(best[field]) == squeezed(label) else "ignore" for label, (field, _) in ranked.items()
    }
    return {labels[0]: "quantity"} if len(labels) == 1 and not any(map(field_of_label, labels)) else meanings
