"""Leaving out the columns that mean something else in this kind of table, such as an order's priority."""

import re

from clspo_app.plan.model.errors import quoted
from clspo_app.sheets.importing.cells.units import delay_unit
from clspo_app.sheets.importing.cells.words import cleaned, plain, words
from clspo_app.sheets.importing.files.sheet import cell_at
from clspo_app.sheets.importing.recognise.headers import GUESS
from clspo_app.sheets.importing.recognise.roles import FLOWS, ITEM_FLOWS
from clspo_app.sheets.importing.recognise.table import OF_AN_ITEM_LIST, Column, Table, leave_out
from clspo_app.text import tr

_OF_A_LIST = {"item", "date", "other_date", "date_to", "year", "quantity", "open", "delivered", "status", "closed"}
_OF_A_LIST |= {"active", "figure", "name", "unit", "pack_unit", "in_base_unit", "factor", "divisor", *ITEM_FLOWS}
_OF_A_LIST |= {"expiry", "unusable", "ignore"}
_OF_SHIFTS = ("shifts", "shift_hours", "days", "efficiency")
_OF_ROUTINGS = ("version", "recipe", "other_line", "preference")
_DATES = ("date", "other_date", "date_to")
_PER_UNIT = re.compile(r"unit|piece|cycle|takt|stuck|zyklus|ciclo|cyclus|uom|\bpcs?\b|\bea\b|/")
_PER_BATCH = re.compile(r"batch|\blot\b|\blos\b|charge")


def leave_out_unused(table: Table, asked_for: str) -> None:
    """`asked_for` is the field that the planner gave the table's quantities."""
    if table.shape == "matrix" or table.is_bill or table.is_work_week or table.having("store_code"):
        return
    _leave_out_incidental_dates(table, asked_for)
    _choose_quantity(table, asked_for)
    _leave_out_by_kind(table, asked_for)
    _leave_out_line_columns(table)
    _settle_routing(table)
    _settle_shelf_life(table)
    item = table.first("item")
    if item and table.is_stock_list and table.has_repeats(item):
        leave_out(table.having("store", "family", "shelf_life"))
        of_items = [column for column in table.owned_by("item") if column.is_number and column.role != "opening_stock"]
        leave_out(of_items, tr("it may differ by location"), may_matter=True)


def _leave_out_incidental_dates(table: Table, asked_for: str) -> None:
    """An item list may say since when each item is sold. That dates nothing."""
    item = table.first("item")
    if item is None or table.shape != "list" or not table.having("date") or table.lists_documents:
        return
    describes_items = table.has_weak_date and table.having(*OF_AN_ITEM_LIST) and not asked_for
    has_fields = any(column.is_number for column in table.owned_by("item", "step"))
    has_amounts = table.having("quantity", "open", "opening_stock", *ITEM_FLOWS)
    if describes_items or (has_fields and not has_amounts and not table.has_repeats(item)):
        leave_out(table.having(*_DATES))


def _choose_quantity(table: Table, asked_for: str) -> None:
    if table.having("opening_stock") and table.shape == "list":
        is_undated = not table.is_dated or table.has_weak_date
        is_count = asked_for == "opening_stock" or (is_undated and not table.lists_documents and not asked_for)
        guessed = [column for column in table.having("quantity", "open") if column.rank == GUESS and column.match]
        leave_out(table.having("quantity", "open", "delivered") if is_count else guessed, may_matter=True)
    named = {column.role for column in table.having(*FLOWS)}
    if len(named) == 1 and not table.having("quantity", "open") and table.is_dated:
        (field,) = named
        if field in ("demand", "orders") or (asked_for and table.having("item")):
            table.suggestion = field
            for column in table.having(field):
                column.role = "quantity"
    elif named & {"demand", "orders"} and table.shape == "list":
        # "Sales orders" beside a quantity is the order's number.
        leave_out(table.having("quantity") if len(named) > 1 else table.having("demand", "orders"), may_matter=True)
    if table.shape == "list" and table.having("open"):
        superseded = (
            table.having("delivered") if table.having("in_base_unit") else table.having("quantity", "delivered")
        )
        leave_out(superseded, tr("the open quantity is used"))
    if table.having("status", "delivered", "open"):  # a partly made order may have an actual end, too
        leave_out([column for column in table.having("closed") if "actual" in words(column.header)])


def _leave_out_by_kind(table: Table, asked_for: str) -> None:
    fields = [column for column in table.owned_by("item", "resource", "step") if column.is_number]
    if not table.is_dated and any(column.role not in ITEM_FLOWS for column in fields):
        undated = table.having(*ITEM_FLOWS)
        if table.shape == "list" and table.having(*OF_AN_ITEM_LIST) and not asked_for:
            undated += table.having("quantity", "open", "delivered")
        leave_out(undated, tr("it has no dates"), may_matter=True)
    has_quantities = table.having("quantity", "open", *ITEM_FLOWS)
    if table.shape == "list" and table.having("item") and has_quantities and table.is_dated:
        leave_out([column for column in table.columns if column.role not in _OF_A_LIST])
        leave_out(
            [column for column in table.having("name") if (column.index, column.header) == (0, "name")]
        )  # ERPNext's ID
    if table.shape == "wide":
        leave_out(table.having(*_DATES, "open", "delivered"))
        leave_out([column for column in table.having("quantity", *ITEM_FLOWS) if not column.period])
    if has_quantities:  # a forecast's families and stores group its rows, and say nothing of changeovers or space
        leave_out(table.having("family", "store"))
    else:
        leave_out(table.having("delivered", "figure"))
        if not table.having("item"):
            leave_out(table.having("status", "closed", "active"), may_matter=True)
        if table.has_weak_date and table.having("item"):
            leave_out(table.having(*_DATES))
    if table.is_stock_list and not table.having("shelf_life", "space"):
        leave_out(table.having("store", "family"))
    leave_out(table.having("from_item", "weekday", "work_from", "work_to"))
    if not table.having("factor"):
        leave_out(table.having("divisor"))


def _leave_out_line_columns(table: Table) -> None:
    of_lines = [*table.owned_by("resource"), *table.having(*_OF_SHIFTS)]
    has_item = bool(table.having("item"))
    has_amounts = table.having("quantity", "open", "opening_stock", *ITEM_FLOWS)
    if not has_item and table.shape in ("list", "wide"):
        leave_out([column for column in table.owned_by("item", "step") if not column.period], may_matter=True)
    elif not table.having("resource"):
        leave_out(of_lines, may_matter=True)
    elif has_amounts and not table.having("unit_time", "setup_time", "figure"):
        leave_out([*table.having("resource"), *of_lines])
    if has_item or not table.having("shift_hours", "regular_hours"):
        leave_out(table.having(*_OF_SHIFTS), may_matter=True)
    if table.having("shift_hours") and table.having("regular_hours"):
        leave_out(table.having(*_OF_SHIFTS), tr("the hours are given"))
    if has_item:
        leave_out(table.having("day_off"))
    elif table.having("day_off") and not table.having("date"):
        leave_out(table.having("resource_name"))
    if not table.having("unit_time", "setup_time"):
        leave_out(table.having("base_quantity", *([] if of_lines else ["time_unit"])))
        leave_out([] if table.having("resource") else table.having("operation"))


def _settle_routing(table: Table) -> None:
    """What a time is for, and whether an item's lines are alternatives."""
    time = table.first("unit_time")
    if time and not table.having("base_quantity"):
        _find_batch_size(table, time)
    if not table.having("unit_cost"):
        leave_out(table.having("price_unit"))
    if not (table.having("item") and table.having("resource")):
        leave_out(table.having(*_OF_ROUTINGS))
        return
    for column in table.hinted("valid_from", "valid_to") if time and not table.is_dated else ():
        column.role = column.hint
    item = table.having("item")[0]
    if table.having("priority") and not table.having("operation") and table.has_repeats(item):
        table.having("priority")[0].role = "preference"
    if table.having("recipe") and not table.having("version"):
        table.having("recipe")[0].role = "version"
    table.lines_are_alternatives = bool(table.having("preference")) and not table.having("version")


def _settle_shelf_life(table: Table) -> None:
    """SAP gives its unit as a letter in a column of its own, in which nothing means days."""
    life = table.first("shelf_life")
    marks = [column for column in table.having("ignore") if re.search(r"period ind|iprkz", plain(column.header))]
    if life is None or life.unit or not marks:
        return
    rows = (row for row in table.rows if cell_at(row, life.index) != "")
    units = {delay_unit(cleaned(cell_at(row, marks[0].index))) or "days" for row in rows}
    if len(units) == 1:
        life.unit = units.pop()
    elif units:
        leave_out([life], tr("its unit differs from row to row"), may_matter=True)


def _find_batch_size(table: Table, time: Column) -> None:
    header = " ".join(words(time.header.replace("/", " per ")))
    is_per_batch = bool(_PER_BATCH.search(header))
    if not is_per_batch and (_PER_UNIT.search(header) or time.unit.startswith("per_") or "/" in time.unit):
        sizes = [column for column in table.hinted("batch") if re.search("cycle|cavit", plain(column.header))]
    else:
        sizes = [column for column in table.hinted("lot_multiple") if "batch" in words(column.header)]
        sizes += [*table.hinted("batch"), *([] if table.having("unit_cost") else table.having("price_unit"))]
    if sizes:
        sizes[0].take("base_quantity")
        if not is_per_batch and "operation" not in header:
            text = tr("{time} is read as the time for the quantity in {size}, not for one unit.")
            table.doubt_column(text.format(time=quoted(time.title), size=quoted(sizes[0].title)), sizes[0])
    elif is_per_batch:
        leave_out([time], tr("no column says how large a batch is"), may_matter=True)
