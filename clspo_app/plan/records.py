"""Resources, items and routings. Each field is declared here and nowhere else."""

from typing import Annotated

from clspo_app.plan.fields import About, Amount, Code, Pins, Positive, Record, Series, Signed, Text


class Resource(Record):
    code: Annotated[Code, About("Line", "text", help="The code of a line, machine or crew.")]
    name: Annotated[Text, About("Name", "text")] = ""
    regular_hours: Annotated[Series, About("Regular hours", "series", "hours", "Regular time available.")] = 0.0
    overtime_limit: Annotated[Series, About("Overtime limit", "series", "hours", "Overtime available.")] = 0.0
    regular_cost: Annotated[
        Series, About("Regular rate", "series", "money per hour", "The cost of each regular hour used.")
    ] = 0.0
    overtime_cost: Annotated[
        Series | None,
        About(
            "Overtime rate", "series", "money per hour", "The whole cost of an overtime hour. Empty: the regular rate."
        ),
    ] = None


class Step(Record):
    """What a lot of one item takes on one resource."""

    resource: Annotated[Code, About("Line", "text", help="A lot uses every line in its routing, in its own period.")]
    unit_time: Annotated[Amount, About("Time per unit", "number", "hours per unit", "Hours to make one unit.")] = 0.0
    setup_time: Annotated[Amount, About("Setup time", "number", "hours", "Hours to set the line up for a lot.")] = 0.0


class Item(Record):
    code: Annotated[Code, About("Item", "text", help="The item's code. It stays text: 0017 is not 17.")]
    name: Annotated[Text, About("Name", "text")] = ""
    unit: Annotated[Text, About("Unit", "text", help="The unit of all this item's quantities.")] = ""
    demand: Annotated[Series, About("Demand", "series", "units", "Due by the period's end; usually the forecast.")] = (
        0.0
    )
    orders: Annotated[
        Series,
        About(
            "Orders", "series", "units", "Customers' open orders. Each period counts the larger of demand and orders."
        ),
    ] = 0.0
    receipts: Annotated[
        Series, About("Receipts", "series", "units", "Arrives without using our hours: bought in, or already made.")
    ] = 0.0
    opening_stock: Annotated[
        Signed, About("Opening stock", "number", "units", "Stock before the first period. Negative: orders overdue.")
    ] = 0.0
    safety_stock: Annotated[Series, About("Safety stock", "series", "units", "Wanted in stock at a period's end.")] = (
        0.0
    )
    unit_cost: Annotated[Series, About("Unit cost", "series", "money per unit", "The cost of making one unit.")] = 0.0
    holding_cost: Annotated[
        Series, About("Holding cost", "series", "money per unit", "The cost of one unit in stock at a period's end.")
    ] = 0.0
    setup_cost: Annotated[
        Series, About("Setup cost", "series", "money", "The cost of each lot, whatever its size.")
    ] = 0.0
    priority: Annotated[Positive, About("Priority", "number", help="When hours run short, higher is served first.")] = (
        1.0
    )
    late_cost: Annotated[
        Amount | None,
        About(
            "Late cost",
            "number",
            "money per unit",
            "Permits lateness, at this price per unit and period. Empty: be late only as a last resort.",
        ),
    ] = None
    shortfall_cost: Annotated[
        Amount | None,
        About(
            "Shortfall cost",
            "number",
            "money per unit",
            "Permits dipping into safety stock, at this price per unit and period. Empty: only as a last resort.",
        ),
    ] = None
    min_lot: Annotated[Amount, About("Minimum lot", "number", "units", "The least to make, if any is made.")] = 0.0
    max_lot: Annotated[
        Amount | None, About("Maximum lot", "number", "units", "The most to make in one period. Empty: no limit.")
    ] = None
    lot_multiple: Annotated[
        Amount, About("Lot multiple", "number", "units", "Lots are multiples of this pack size. 0 allows any amount.")
    ] = 1.0
    firm: Annotated[
        Pins | None, About("Pinned lots", "pins", "units", "Lots that a solve must keep. 0 forbids the period.")
    ] = None
    imported_firm: Pins | None = None
    """The firm lots as last imported from open production orders. One that differs from these is the planner's."""
    note: Annotated[Text, About("Note", "text", help="Your own remark. It is carried to the workbook.")] = ""
    routing: tuple[Step, ...] = ()
