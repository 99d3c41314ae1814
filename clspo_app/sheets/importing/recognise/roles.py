"""What a column can mean. The plan's fields come from their records; the rest is what ERP lists have on top."""

from dataclasses import dataclass, replace
from typing import Literal

from clspo_app.plan.model.fields import About, Record, all_described
from clspo_app.plan.model.records import HOURS, Item
from clspo_app.plan.model.resources import Resource, Store
from clspo_app.plan.model.way_parts import Alternative, Component, Step
from clspo_app.sheets.importing.cells.units import Measure

Owner = Literal["", "item", "resource", "step", "store"]


@dataclass(frozen=True)
class Role:
    label: str
    measure: Measure = ""
    headers: tuple[str, ...] = ()
    """Those that the field itself declares, the surest first."""
    owner: Owner = ""
    """Whose field it is, if it is one."""
    is_number: bool = False
    is_series: bool = False
    is_flag: bool = False


_MEASURES: dict[str, Measure] = {
    "": "",
    "space": "",
    "units": "count",
    "hours": "duration",
    "hours per unit": "pace",
    "periods": "delay",
    "share": "share",
}
_NOT_BY_HEADER = ("note", "expiring")
"""An ERP's notes are not the planner's, and it gives dates of expiry, not amounts by period."""


def _field(key: str, about: About, owner: Owner) -> Role:
    measure = _MEASURES.get(about.unit, "money")
    if key == "holding_cost":
        measure = "holding"
    elif key in HOURS:
        measure = "capacity"
    return Role(
        about.label,
        measure,
        headers=() if key in _NOT_BY_HEADER else about.headers or (about.label,),
        owner=owner,
        is_number=about.shape not in ("text", "flag"),
        is_series=about.shape in ("series", "pins"),
        is_flag=about.shape == "flag",
    )


def _fields(record: type[Record], owner: Owner) -> dict[str, Role]:
    return {
        key: _field(key, about, owner)
        for key, about in all_described(record).items()
        if key not in ("code", "resource") and about.shape not in ("records", "orders")
    }


def _number(label: str, measure: Measure = "") -> Role:
    return Role(label, measure, is_number=True)


_ITEM_FIELDS = _fields(Item, "item")
_LINE_FIELDS = _fields(Resource, "resource")
ROLES: dict[str, Role] = {
    "ignore": Role("Not used"),
    "item": Role("Item", headers=all_described(Item)["code"].headers),
    "resource": Role("Line", headers=all_described(Resource)["code"].headers),
    "date": Role("Date or period"),
    "other_date": Role("Date, where that is empty"),
    "date_to": Role("Last day of a range"),
    "year": Role("Year"),
    "quantity": _number("Quantity", "count"),
    "open": _number("Open quantity", "count"),
    "delivered": _number("Already delivered", "count"),
    "status": Role("Status"),
    "closed": Role("Drops out if filled in"),
    "active": Role("Counts only if ticked"),
    "figure": Role("Key figure"),
    "order_number": Role("Order number"),
    "customer": Role("Customer"),
    **_ITEM_FIELDS,
    "yield": _number("Yield", "share"),
    "imported_firm": Role("Imported pins", "count", ("imported pins",), "item", is_number=True, is_series=True),
    # Stock
    "expiry": Role("Date of expiry"),
    "unusable": _number("Unusable part of the stock", "count"),
    "location": Role("Location"),
    # Units of measure
    "in_base_unit": _number("Quantity, in the item's unit", "count"),
    "pack_unit": Role("Other unit, such as a case"),
    "factor": _number("Item's units in the other unit"),
    "divisor": _number("Other units that this is for"),
    "price_unit": _number("Units that the cost is for"),
    # Routings
    **_fields(Step, "step"),
    "operation": Role("Operation"),
    "time_unit": Role("Unit of the time before it"),
    "base_quantity": _number("Base quantity"),
    "version": Role("Version or alternative", headers=all_described(Alternative)["name"].headers),
    "recipe": Role("Version's bill of material"),
    "either_line": Role("Line, one of which is used"),
    "other_line": Role("Alternative line"),
    "preference": Role("Preferred version"),
    "own_routing": Role("Own routing", is_flag=True),
    "own_components": Role("Own components", is_flag=True),
    # Bills of material
    "component": Role("Component", headers=all_described(Component)["item"].headers),
    "component_name": Role("Component's name"),
    "per_parent": Role("Quantity per parent", headers=all_described(Component)["quantity"].headers, is_number=True),
    "in_all": _number("Quantity per top item"),
    "level": Role("Level"),
    "component_scrap": _number("Component's scrap", "share"),
    "valid_from": Role("Valid from"),
    "valid_to": Role("Valid to"),
    "from_item": Role("Changeover from"),
    # Lines
    **{key: role for key, role in _LINE_FIELDS.items() if key not in _ITEM_FIELDS},
    "resource_name": Role("Line's name", headers=_LINE_FIELDS["name"].headers, owner="resource"),
    "shifts": _number("Shifts a day"),
    "shift_hours": _number("Hours a shift", "duration"),
    "days": _number("Working days"),
    "efficiency": _number("Efficiency", "share"),
    "weekday": Role("Weekday"),
    "work_from": _number("Work starts at", "duration"),
    "work_to": _number("Work ends at", "duration"),
    "day_off": Role("Day off"),
    # Stores
    "store_code": Role("Store's code"),
    "store_name": Role("Store's name", owner="store"),
    "store_space": replace(_fields(Store, "store")["space"], label="Store's space"),
}

SEVERAL = ("ignore", "status", "closed", "time_unit", "unusable", "location", "factor", "other_line")
"""Roles that several columns of a table may have."""
KEYS = ("item", "resource", "store_code")
"""Roles that say whom a row is about."""
LOTS = ("firm", "at_least")
"""Where production orders go."""
ITEM_FLOWS = ("demand", "orders", "receipts", *LOTS)
FLOWS = (*ITEM_FLOWS, "imported_firm", *HOURS)
"""Fields that add up over days. The other series are levels, which hold for each of them."""
SNAPSHOTS = ("orders", "receipts", *LOTS)
QUANTITIES = {
    "demand": "demand",
    "orders": "orders",
    "stock": "opening_stock",
    "receipts": "receipts",
    "firm": "firm",
    "at-least": "at_least",
    "safety-stock": "safety_stock",
    "hours": "regular_hours",
    "overtime": "overtime_limit",
    "setup-time": "setup_time",
    "setup-cost": "setup_cost",
    "space": "store_space",
}
"""The fields that a table's plain quantities can go to, by their name on the command line."""


def record_key(role: str) -> str:
    """The key in the plan of a role that is a field."""
    return role.removeprefix("resource_").removeprefix("store_")


def is_number_role(role: str) -> bool:
    """False for a hint, too."""
    return role in ROLES and ROLES[role].is_number
