"""The columns whose role depends on what the table's quantities are. What the planner chose stays."""

import re
from collections.abc import Sequence

from clspo_app.sheets.importing.cells.statuses import holds_usable_stock
from clspo_app.sheets.importing.cells.words import plain, words
from clspo_app.sheets.importing.files.sheet import cell_at, text_of
from clspo_app.sheets.importing.recognise.roles import FLOWS, LOTS, SNAPSHOTS
from clspo_app.sheets.importing.recognise.table import Column, Table, leave_out
from clspo_app.text import tr

_STARTS = re.compile(r"\b(?:from|start|starting|begin|von|ab|debut|desde|inicio|inizio|van|baslangic)|^startdatum")
_ENDS = re.compile(r"\b(?:to|end|ending|until|bis|ende|fin|hasta|fim|fine|tot|bitis)\b|^e(?:i)?nddatum")
_CUSTOMER = re.compile(
    r"(?:(?:sell|sold) to )?(?:customer|party|partner|client|cliente|kunde|kunden|auftraggeber|klant|musteri)"
    r" ?(?:name|no|nr|number|nummer|id|code|account|adi)?"
)
_ONLY_USABLE = re.compile(r"unrestricted|availab|free|frei|verfug|libre|disponi|labst|clabs|usable|vrij|serbest")


def settle_by_purpose(table: Table) -> None:
    if table.shape == "matrix" or table.is_bill:
        return
    if table.is_stock_list or table.having("opening_stock"):
        _settle_stock(table)
    else:
        leave_out(_open_to_us(table.having("expiry", "unusable")))
        if table.quantities:  # a blocked order is only held up
            blocked = [column for column in table.having("closed") if column.hint == "unusable"]
            leave_out(_open_to_us(blocked), may_matter=True)
    if table.quantities in LOTS:
        _settle_production_orders(table)
    if table.quantities == "orders" and table.shape == "list":
        _name_orders(table)
    if table.shape == "list":
        _settle_range(table)


def _open_to_us(columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if not column.is_chosen]


def _says(pattern: re.Pattern[str], column: Column) -> bool:
    return bool(pattern.search(" ".join(words(column.header))))


def _settle_stock(table: Table) -> None:
    count = table.first("opening_stock", "quantity", "open")
    if count and _ONLY_USABLE.search(plain(count.header)):
        leave_out(_open_to_us(table.having("unusable")), tr("it is no part of the usable stock"))
    for column in _open_to_us(table.hinted("location", "store")):
        places = {text_of(cell_at(row, column.index)) for row in table.rows}
        if column.role == "ignore" and not all(map(holds_usable_stock, places)):
            column.role = "location"


def _settle_production_orders(table: Table) -> None:
    spare = _open_to_us(table.having("ignore"))
    confirmed = [column for column in spare if re.search("confirmed|ruckgemeldet", plain(column.header))]
    confirmed = [column for column in confirmed if column.hint == "quantity"]
    if confirmed and table.having("quantity") and not table.having("open", "delivered"):
        confirmed[0].role = "delivered"
    ends = [column for column in spare if column.hint == "date" and _says(_ENDS, column) and table.sample(column)]
    due = table.first("date")
    if ends and due and not due.is_chosen and not _says(_ENDS, due) and not _says(_STARTS, due):
        leave_out(table.having("other_date"))
        ends[0].role, due.role = "date", "other_date"
    ways = [column for hint in ("version", "resource") for column in spare if column.hint == hint]
    if ways and not table.having("version"):
        ways[0].role = "version"


def _name_orders(table: Table) -> None:
    """Of a customer's number and name, the name is taken."""
    spare = [column for column in _open_to_us(table.having("ignore")) if table.sample(column)]
    customers = [column for column in spare if _CUSTOMER.fullmatch(" ".join(words(column.header)))]
    customers.sort(key=lambda column: "name" not in words(column.header))
    numbers = [column for column in spare if column.hint in ("list:orders", "orders") and column not in customers]
    numbers += [column for column in spare if column.index == 0 and column.hint in ("code", "name")]
    for role, columns in (("customer", customers), ("order_number", numbers)):
        if columns and not table.having(role):
            columns[0].role = role


def _settle_range(table: Table) -> None:
    """A forecast or a shutdown from one day to another. An order with a start and an end is due at its end."""
    dates = [column for column in table.columns if column.hint in ("date", "date_to", "valid_from", "valid_to")]
    dates += [column for column in table.having("date", "date_to") if column not in dates]
    if any(column.is_chosen for column in dates) or not table.having("quantity", "open", *FLOWS):
        return
    starts = [column for column in dates if _says(_STARTS, column)]
    ends = [column for column in dates if _says(_ENDS, column)]
    dated_by = table.first("date")
    if not starts or not ends or starts[0] is ends[0] or dated_by not in (None, starts[0], ends[0]):
        if dated_by is None and (only := table.first("date_to")):
            only.role = "date"
        leave_out(table.having("date_to"))
        return
    leave_out(table.having("date", "other_date", "date_to"))
    if table.quantities in SNAPSHOTS or table.lists_documents:
        ends[0].role, starts[0].role = "date", "other_date"
    else:
        starts[0].role, ends[0].role = "date", "date_to"
