"""What a table's plain quantities are: demand, orders, stock or hours, and in which unit."""

import re
from collections.abc import Sequence

from clspo_app.plan.model.records import HOURS
from clspo_app.sheets.importing.cells.units import CHOICES, CURRENCY, stated_unit
from clspo_app.sheets.importing.cells.words import plain
from clspo_app.sheets.importing.files.sheet import text_of
from clspo_app.sheets.importing.recognise.headers import field_named
from clspo_app.sheets.importing.recognise.roles import KEYS, ROLES, SNAPSHOTS
from clspo_app.sheets.importing.recognise.table import Table

_DOCUMENT_NUMBERS = {"firm": r"\w+/MO/|MFG-WO-", "receipts": "PUR-ORD-", "orders": "SAL-ORD-"}
"""How Odoo and ERPNext number each kind of order."""
_TELLING_HEADERS = {
    "firm": r"\b(?:produced?|to manufacture|manufactured)\b|\bbas(?:ic|\.) (?:start|fin)|^eck(?:start|end)|gutmenge",
    "receipts": r"expected (?:arrival|receipt)|received (?:qty|quantity)|(?:qty|quantity)\.? received",
    "orders": "sales order",
}
"""Any list may have a column Order, and a production order may name its sales order, so customers' orders come last."""
_IN_THOUSANDS = re.compile(r"\b(?:in|en) (?:thousands|tsd|tausend|milliers|miles|1[.,]?000)\b|\('?000", re.IGNORECASE)


_UNIT_IN_A_NAME = re.compile(
    r"(?<=[(\[])[^)\]]{1,20}(?=[)\]])|\b(?:minut[eo][sn]|seconds|sekunden|secondes|segundos|hours|stunden|heures|horas"
    r"|minuti|dakika|mins?$|(?:in|en) (?:min|sec|sek|seg)|(?:per|pro|je|par|por) \w+)\b",
    re.IGNORECASE,
)


def suggest(table: Table, file_name: str, is_alone: bool, lines: Sequence[str]) -> None:
    """Set what the table's names and headers say that its plain quantities are."""
    names = [table.title, table.sheet.name] if table.key[1] else [table.sheet.name, table.title]
    said = [field for name in (*names, file_name if is_alone else "") if (field := field_named(name))]
    if table.shape == "matrix":
        table.suggestion = _kind_of_changeover([table.corner, *names, file_name])
    elif table.having("store_code"):
        table.suggestion = "store_space"
    elif _is_of_lines(table, said, lines):
        table.suggestion = "overtime_limit" if "overtime_limit" in said else "regular_hours"
    elif table.having("expiry") and not table.lists_documents and (table.has_weak_date or not table.is_dated):
        table.suggestion = "opening_stock"
    elif not table.is_dated:
        is_stock = "opening_stock" in said or (table.hinted("location", "store") and not table.lists_documents)
        table.suggestion = "opening_stock" if is_stock else ""
    elif not table.suggestion:
        table.suggestion = _kind_of_dated_list(table, said)


def _kind_of_changeover(names: Sequence[str]) -> str:
    """The nearest name that tells decides."""
    for name in map(plain, names):
        is_time = re.search(r"time|hour|\bmin|zeit|temp|tijd|\(h\)", name)
        if re.search(rf"cost|kosten|cout|custo|maliyet|{CURRENCY}", name) and not is_time:
            return "setup_cost"
        if is_time:
            break
    return "setup_time"


def _is_of_lines(table: Table, said: Sequence[str], lines: Sequence[str]) -> bool:
    if table.is_work_week or (table.having("resource") and not table.having("item")):
        return True
    codes = {column.code for column in table.having("quantity") if column.code}
    are_lines = bool(codes) and codes <= set(lines)
    names_hours = bool(said) and said[0] in HOURS
    return table.shape != "list" and not table.hinted("item") and (are_lines or names_hours)


def _kind_of_dated_list(table: Table, said: Sequence[str]) -> str:
    is_list = table.shape == "list"
    possible = ["demand", "safety_stock", *SNAPSHOTS]
    if is_list and table.hinted("location", "store"):
        possible.append("opening_stock")
    by_names = [field for field in said if field in possible]
    if not is_list:
        return next(iter(by_names), "")
    by_numbers = [field for field, start in _DOCUMENT_NUMBERS.items() if _is_numbered(table, start)]
    by_headers = [field for field in _TELLING_HEADERS if _has_telling_header(table, field)]
    return next(iter([*by_numbers, *by_names, *by_headers]), "")


def _is_numbered(table: Table, start: str) -> bool:
    return table.share(table.columns[0], lambda cell: re.match(start, text_of(cell))) > 0.9


def _has_telling_header(table: Table, field: str) -> bool:
    headers = (plain(column.header) for column in table.columns)
    return bool(table.hinted(f"list:{field}")) or any(re.search(_TELLING_HEADERS[field], text) for text in headers)


def set_quantities(table: Table, field: str, file_name: str) -> None:
    table.quantities = field
    if not field:
        return
    keys = table.having(*KEYS)
    if len(keys) == 1 and table.shape != "matrix" and not table.having("figure"):
        keys[0].role = {"resource": "resource", "store": "store_code"}.get(ROLES[field].owner, "item")
    measure = ROLES[field].measure
    names = [table.corner, table.title, table.sheet.name, file_name.replace("_", " ")] if measure != "count" else []
    phrases = [" ".join(_UNIT_IN_A_NAME.findall(plain(name))) for name in names]
    if _IN_THOUSANDS.search(f"{table.corner} {table.title}"):
        phrases.append("thousands")
    for column in table.having("quantity"):
        for phrase in [column.match.unit if column.match else "", *phrases]:
            if column.unit not in CHOICES.get(measure, ()):
                column.unit = stated_unit(measure, phrase) or ""


def kind_against_orders(table: Table) -> str:
    """Of a list that a name calls orders: what its headers say that it is instead. Empty if they agree."""
    return next((field for field in ("firm", "receipts") if _has_telling_header(table, field)), "")
