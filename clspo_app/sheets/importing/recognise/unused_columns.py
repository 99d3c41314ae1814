"""Leaving out the columns that mean something else in this kind of table, such as an order's priority."""

from clspo_app.sheets.importing.files.sheet import cell_at
from clspo_app.sheets.importing.recognise.headers import GUESS, recognised
from clspo_app.sheets.importing.recognise.roles import FLOWS, ITEM_FLOWS, ROLES, WEAK_DATES
from clspo_app.sheets.importing.recognise.table import Column, Table, leave_out
from clspo_app.text import tr

_OF_A_LIST = {"item", "date", "other_date", "year", "quantity", "open", "delivered", "status", "closed", "figure"}
_OF_A_LIST |= {"name", "unit", *ITEM_FLOWS}
_OF_HOURS = {"shifts", "shift_hours", "days", "efficiency"}
_OF_A_MASTER = {"unit_time", "setup_time", "min_lot", "lot_multiple", "holding_cost", "setup_cost"}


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


def leave_out_unused(table: Table, asked_for: str) -> None:
    """Leave out the columns that mean something else in this kind of table, such as an order's priority."""
    lists_documents = any(column.match and column.match.role.startswith("list:") for column in table.columns)
    if has_weak_date(table) and table.having(*_OF_A_MASTER) and not lists_documents and not asked_for:
        leave_out(table.having("date", "other_date"))
    is_dated, has_item = table.is_dated, bool(table.having("item"))
    if table.having("opening_stock") and table.shape == "list":
        is_count = (not is_dated or has_weak_date(table)) and not lists_documents and not asked_for
        is_count = is_count or asked_for == "opening_stock"
        guessed = [column for column in table.having("quantity", "open") if column.match and column.match.rank == GUESS]
        leave_out(table.having("quantity", "open", "delivered") if is_count else guessed)
    named = {column.role for column in table.having(*FLOWS)}
    if len(named) == 1 and not table.having("quantity", "open") and is_dated:
        if (field := named.pop()) in ("demand", "orders") or (asked_for and has_item):
            table.suggestion = field
            for column in table.having(field):
                column.role = "quantity"
    elif named & {"demand", "orders"} and table.shape == "list":
        # "Sales orders" beside a quantity is the order's number.
        leave_out(table.having("quantity") if len(named) > 1 else table.having("demand", "orders"))
    if table.shape == "list" and table.having("open"):
        leave_out(table.having("quantity", "delivered"), tr("the open quantity is used"))
    if not is_dated and any(ROLES[c.role].owner and c.is_number and c.role not in ITEM_FLOWS for c in table.columns):
        leave_out(table.having(*ITEM_FLOWS), tr("it has no dates"))
        if table.shape == "list" and table.having(*_OF_A_MASTER) and not asked_for:
            leave_out(table.having("quantity", "open", "delivered"), tr("it has no dates"))
    has_quantities = table.having("quantity", "open", *ITEM_FLOWS)
    if table.shape == "list" and has_item and has_quantities and is_dated:
        leave_out([column for column in table.columns if column.role not in _OF_A_LIST | {"ignore"}])
    if table.shape == "wide":
        leave_out(table.having("date", "other_date", "open", "delivered"))
        leave_out([column for column in table.having("quantity", *ITEM_FLOWS) if not column.period])
    if not has_quantities:
        leave_out(table.having("closed", "delivered", "figure", *([] if is_stock_list(table) else ["status"])))
        if has_weak_date(table):
            leave_out(table.having("date", "other_date"))
    _leave_out_line_columns(table, has_item)
    if (item := table.first("item")) and is_stock_list(table) and _has_repeats(table, item):
        of_items = [column for column in table.columns if ROLES[column.role].owner == "item" and column.is_number]
        leave_out([column for column in of_items if column.role != "opening_stock"], tr("it may differ by location"))


def _has_repeats(table: Table, column: Column) -> bool:
    cells = [cell_at(row, column.index) for row in table.sheet.rows[table.body.start : table.body.stop] if row]
    return len(set(cells)) < len(cells)


def _leave_out_line_columns(table: Table, has_item: bool) -> None:
    of_lines = [
        column for column in table.columns if ROLES[column.role].owner == "resource" or column.role in _OF_HOURS
    ]
    has_amounts = table.having("quantity", "open", "opening_stock", *ITEM_FLOWS)
    if not has_item and table.shape in ("list", "wide"):
        leave_out(
            [column for column in table.columns if ROLES[column.role].owner in ("item", "step") and not column.period]
        )
    elif not table.having("resource"):
        leave_out(of_lines)
    elif table.shape != "matrix" and has_amounts and not table.having("unit_time", "setup_time", "figure"):
        leave_out([*table.having("resource"), *of_lines])
    if has_item or not table.having("shift_hours", "regular_hours"):
        leave_out(table.having(*_OF_HOURS))
    if table.having("shift_hours") and table.having("regular_hours"):
        leave_out(table.having(*_OF_HOURS), tr("the hours are given"))
    if not table.having("unit_time", "setup_time"):
        leave_out(table.having("operation", "base_quantity", *([] if of_lines else ["time_unit"])))
    if table.shape != "matrix":
        leave_out(table.having("from_item"))
    if not table.having("unit_cost"):
        leave_out(table.having("price_unit"))
