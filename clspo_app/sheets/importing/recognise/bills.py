"""Recognising a bill of material, in which Material is the parent and Quantity is that of the component."""

import re
from collections.abc import Collection
from itertools import pairwise

from clspo_app.plan.model.errors import quoted
from clspo_app.sheets.importing.cells.numbers import is_number
from clspo_app.sheets.importing.cells.words import cleaned, plain, words
from clspo_app.sheets.importing.files.sheet import Cell, text_of
from clspo_app.sheets.importing.options import Doubt
from clspo_app.sheets.importing.recognise.candidates import Candidates, holds_positions
from clspo_app.sheets.importing.recognise.headers import GUESS, names_a_bill, recognised
from clspo_app.sheets.importing.recognise.table import Column, Table, leave_out
from clspo_app.text import tr

OF_A_BILL = ("component", "component_name", "component_scrap", "per_parent", "in_all", "level")
_PARENT_IN_A_TITLE = re.compile(
    r"(?:bom|bill of materials?|stückliste|recipe|nomenclature|material|item|product|parent|assembly|artikel|article)"
    r"(?: no\.?| code| number)?(?: *: *| (?:for|of|für|de) )(\[[^\]]+\] .*|\S+)",
    re.IGNORECASE,
)
_INDENTED = re.compile(r"[\s.·_>-]+(?=\w|\[)")


def take_as_bill(table: Table, candidates: Candidates, file_name: str) -> bool:
    if any(column.period for column in table.columns) or any(c.hint == "list:firm" for c in table.columns):
        return False
    per_batch = [column for column in candidates["batch"] if re.search(r"(?:qty|quantity) per", plain(column.header))]
    if per_batch and candidates["component"] and not candidates["per_parent"]:
        candidates["batch"].remove(per_batch[0])
        candidates["per_parent"] = per_batch[:1]
    amounts = [*candidates["per_parent"], *candidates["quantity"], *candidates["in_all"]]
    parent, component = _parent_and_component(table, candidates, file_name)
    if not amounts and parent and component and not table.hinted("opening_stock", "demand", "unit_time"):
        amounts = [column for column in table.columns if not column.match and table.share(column, is_number) > 0.8][:1]
        table.doubts += [
            Doubt(tr("Column {column} is read as the quantity per parent.").format(column=quoted(column.title)))
            for column in amounts
        ]
    is_plainly_a_bill = parent and component and component.hint == "component"
    has_sure_amount = any(column.rank < GUESS for column in amounts) and not table.hinted("opening_stock")
    if component is None or not amounts or not (is_plainly_a_bill or has_sure_amount or candidates["per_parent"]):
        table.doubts.clear()
        return False
    component.role = "component"
    if parent:
        parent.role = "item"
    _find_quantities(table, candidates, amounts, parent, component)
    _find_descriptions(table, candidates, parent, component)
    by_role = {
        "level": candidates["level"],
        "version": [*candidates["recipe"], *candidates["version"], *_names_of_bills(table, candidates)],
        "preference": candidates["preference"],
        "component_scrap": [*candidates["component_scrap"], *candidates["scrap"]],
        "valid_from": [*candidates["valid_from"], *_dates_named(candidates, "start")],
        "valid_to": [*candidates["valid_to"], *candidates["date_to"], *_dates_named(candidates, "end")],
        "closed": candidates["closed"],
        "active": candidates["active"],
    }
    for column in candidates["status"]:
        column.role = "status"
    for role, columns in by_role.items():
        for column in [column for column in columns if column.role == "ignore"][:1]:
            column.take(role)
    return True


def _parent_and_component(table: Table, candidates: Candidates, file_name: str) -> tuple[Column | None, Column | None]:
    """No component if it is not a bill. No parent if levels or the title give it."""
    items = [column for column in candidates["item"] if table.sample(column)]
    if len(items) > 1 or (candidates["component"] and candidates["level"]) or candidates["parent"]:
        items = [column for column in items if not holds_positions(table, column)]
    parents, components, codes = candidates["parent"], candidates["component"], [*items, *candidates["code"]]
    is_named = any(map(names_a_bill, [table.sheet.name, table.title, file_name, *table.signature])) or candidates["bom"]
    stands_alone = candidates["level"] or (parent_in_title(table) and not candidates["date"])
    if components:
        parent = next(iter([*parents, *items, *candidates["bom"]]), None)
        return parent, components[0] if parent or stands_alone or candidates["per_parent"] else None
    if parents and codes:
        return parents[0], codes[0]
    in_rows = [column for column in items if column.header.casefold().endswith("(items)")]  # as ERPNext has them
    if len(items) > 1 and not candidates["date"] and not candidates["level"] and (is_named or in_rows):
        left, right = sorted(items[:2], key=lambda column: (column in in_rows, column.index))
        return left, right
    if candidates["bom"] and codes and candidates["per_parent"]:
        return candidates["bom"][0], codes[0]
    is_nested = bool(codes) and 0 < table.share(codes[0], indentation) < 1
    has_levels = candidates["level"] and not candidates["date"] and not candidates["location"]
    is_bill = has_levels or ((is_named or candidates["per_parent"]) and (is_nested or stands_alone))
    return None, codes[0] if codes and is_bill else None


def _find_quantities(
    table: Table, candidates: Candidates, amounts: list[Column], parent: Column | None, component: Column
) -> None:
    """Of two quantities, one that stands before the component is the parent's."""
    before = [column for column in candidates["quantity"] if parent and column.index < component.index]
    if "/" in amounts[0].header:  # Odoo says which is the component's, wherever they stand
        before = candidates["quantity"]
    bases = [*candidates["base_quantity"], *candidates["batch"], *(before if len(amounts) > 1 else ())]
    bases += [column for column in candidates["lot_multiple"] if "batch" in words(column.header)]
    for column in [*bases, *candidates["price_unit"]][:1]:
        column.role = "base_quantity"
    amount, *others = [column for column in amounts if column.role == "ignore"] or amounts
    # SAP's explosions multiply each quantity through from the top item.
    is_exploded = any(re.search("explosion|auflos", plain(column.header)) for column in candidates["level"])
    is_total = amount.hint == "in_all" or (candidates["level"] and "total" in words(amount.header))
    amount.role = "in_all" if is_total or (is_exploded and "per" not in words(amount.header)) else "per_parent"
    leave_out([column for column in others if column.hint == "in_all"], tr("the quantity per parent is used"))


def _find_descriptions(table: Table, candidates: Candidates, parent: Column | None, component: Column) -> None:
    """A name or a unit belongs to the code before it."""

    def is_of_component(column: Column) -> bool:
        return parent is None or column.index > component.index > parent.index or column.index < parent.index

    for column in reversed([*candidates["component_name"], *candidates["name"]]):
        role = "component_name" if column.hint == "component_name" or is_of_component(column) else "name"
        leave_out(table.having(role))
        column.role = role
    for column in [column for column in candidates["unit"] if is_of_component(column)][:1]:
        column.role = "unit"


def _names_of_bills(table: Table, candidates: Candidates) -> list[Column]:
    """ERPNext gives each bill an ID, such as BOM-A-001."""
    named = [*candidates["bom"], *candidates["code"]]
    return [column for column in named if table.share(column, lambda cell: text_of(cell).startswith("BOM")) > 0.9]


def _dates_named(candidates: Candidates, word: str) -> list[Column]:
    return [column for column in candidates["date"] if plain(column.header).startswith(word)]


def indentation(cell: Cell) -> int:
    found = _INDENTED.match(text_of(cell))
    return found.end() if found else 0


def stated_above(table: Table, roles: Collection[str]) -> Cell:
    """What follows a label with one of these roles in the rows above the header."""
    for row in reversed(table.sheet.rows[max(table.header_row - 12, table.top) : table.header_row]):
        for label, value in pairwise(cell for cell in row if cleaned(cell)):
            match = recognised(text_of(label))
            if match and match.role in roles:
                return value
    return ""


def parent_in_title(table: Table) -> str:
    """As in Material: A, or BOM for A."""
    found = _PARENT_IN_A_TITLE.search(table.title) or _PARENT_IN_A_TITLE.search(table.sheet.name)
    return cleaned(stated_above(table, ("item", "parent"))) or (found[1] if found else "")


def base_in_header(header: str) -> float | None:
    """Of Quantity per 100, and of a recipe in per cent."""
    if found := re.search(r"\b(?:per|pro|je) ([1-9]\d*(?:[.,]000)*)\b", plain(header)):
        return float(re.sub("[.,]", "", found[1]))
    return 100.0 if {"%", "percent", "percentage", "pct"} & set(words(header)) else None
