"""What a table's plain quantities are: demand, orders, stock or hours, and in which unit."""

import re
from collections.abc import Sequence

from clspo_app.sheets.importing.cells.units import CHOICES, stated_unit
from clspo_app.sheets.importing.recognise.headers import field_named
from clspo_app.sheets.importing.recognise.roles import ROLES, SNAPSHOTS
from clspo_app.sheets.importing.recognise.table import Table

_IN_THOUSANDS = re.compile(r"\b(?:in|en) (?:thousands|tsd|tausend|milliers|miles|1[.,]?000)\b|\('?000", re.IGNORECASE)


_UNIT_IN_A_NAME = re.compile(
    r"(?<=[(\[])[^)\]]{1,20}(?=[)\]])|\b(?:minut[eo][sn]|seconds|sekunden|secondes|segundos|hours|stunden|heures|horas"
    r"|(?:in|en) (?:min|sec|sek|seg)|(?:per|pro|je|par|por) \w+)\b",
    re.IGNORECASE,
)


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
