"""Items, and all other records. Each field is declared once: here, in `way_parts` or in `resources`."""

from typing import Annotated

from pydantic import BeforeValidator

from clspo_app.plan.model import headers
from clspo_app.plan.model.fields import (
    About,
    Amount,
    Code,
    Entries,
    Flag,
    Periods,
    Pins,
    Positive,
    Record,
    Rolls,
    Series,
    Share,
    Signed,
    Text,
    keys_where,
)
from clspo_app.plan.model.resources import Changeover, Resource, Store
from clspo_app.plan.model.way_parts import (
    AT_LEAST,
    BOUGHT,
    COMPONENTS,
    FIRM,
    LEAD_TIME,
    LOT_MULTIPLE,
    MAX_LOT,
    MIN_LOT,
    SCRAP,
    SETUP_COST,
    UNIT_COST,
    Alternative,
    Component,
    Step,
)

__all__ = [
    "AMOUNTS",
    "COSTS_PER_PERIOD",
    "HOURS",
    "PINS",
    "Alternative",
    "Changeover",
    "Component",
    "Forecast",
    "Item",
    "Resource",
    "Step",
    "Store",
]


class Forecast(Record):
    """How orders consume the forecast."""

    back: Annotated[
        Periods,
        About(
            "Consume back",
            "whole",
            "periods",
            "Orders beyond their own period's forecast consume that of so many periods before.",
        ),
    ] = 0
    ahead: Annotated[
        Periods,
        About("Consume ahead", "whole", "periods", "After that, they consume the forecast of so many periods after."),
    ] = 0
    fence: Annotated[
        Periods, About("Demand fence", "whole", "periods", "In so many periods from the first, only orders count.")
    ] = 0


class Item(Record):
    code: Annotated[
        Code, About("Item", "text", help="The item's code. It stays text: 0017 is not 17.", headers=headers.ITEM)
    ]
    name: Annotated[Text, About("Name", "text", headers=headers.NAME)] = ""
    unit: Annotated[
        Text, About("Unit", "text", help="The unit of all this item's quantities.", headers=headers.UNIT)
    ] = ""
    demand: Annotated[
        Series,
        About(
            "Demand",
            "series",
            "units",
            "Due by the period's end; usually the forecast.",
            headers.DEMAND,
            over_time="adds up",
        ),
        Rolls.RUNNING_OUT,
    ] = 0.0
    orders: Annotated[
        Series,
        About(
            "Orders",
            "series",
            "units",
            "Customers' open orders. Each period counts the larger of demand and orders.",
            headers.ORDERS,
            over_time="adds up",
        ),
        Rolls.RUNNING_OUT,
    ] = 0.0
    receipts: Annotated[
        Series,
        About(
            "Receipts",
            "series",
            "units",
            "Arrives without using our hours: bought in, or already made.",
            headers.RECEIPTS,
            over_time="adds up",
        ),
        Rolls.RUNNING_OUT,
    ] = 0.0
    opening_stock: Annotated[
        Signed,
        About(
            "Opening stock",
            "number",
            "units",
            "Stock before the first period. Negative: orders overdue.",
            headers.STOCK,
        ),
    ] = 0.0
    safety_stock: Annotated[
        Series,
        About("Safety stock", "series", "units", "Wanted in stock at a period's end.", headers.SAFETY_STOCK),
        Rolls.REPEATING,
    ] = 0.0
    unit_cost: Annotated[Series, UNIT_COST, Rolls.REPEATING] = 0.0
    holding_cost: Annotated[
        Series,
        About(
            "Holding cost",
            "series",
            "money per unit",
            "The cost of one unit in stock at a period's end.",
            headers.HOLDING_COST,
            over_time="per period",
        ),
        Rolls.REPEATING,
    ] = 0.0
    setup_cost: Annotated[Series, SETUP_COST, Rolls.REPEATING] = 0.0
    priority: Annotated[
        Positive,
        About("Priority", "number", help="When hours run short, higher is served first.", headers=headers.PRIORITY),
    ] = 1.0
    late_cost: Annotated[
        Amount | None,
        About(
            "Late cost",
            "number",
            "money per unit",
            "Permits lateness, at this price per unit and period. Empty: be late only as a last resort.",
            headers.LATE_COST,
            over_time="per period",
        ),
    ] = None
    shortfall_cost: Annotated[
        Amount | None,
        About(
            "Shortfall cost",
            "number",
            "money per unit",
            "Permits dipping into safety stock, at this price per unit and period. Empty: only as a last resort.",
            over_time="per period",
        ),
    ] = None
    min_lot: Annotated[Amount, MIN_LOT] = 0.0
    max_lot: Annotated[Amount | None, MAX_LOT] = None
    lot_multiple: Annotated[Amount, LOT_MULTIPLE] = 1.0
    firm: Annotated[Pins | None, FIRM, Rolls.UNPINNED] = None
    imported_firm: Annotated[Pins | None, Rolls.UNPINNED] = None
    """The firm lots as last imported from open production orders. One that differs from these is the planner's."""
    note: Annotated[Text, About("Note", "text", help="Your own remark. It is carried to the workbook.")] = ""
    bought: Annotated[Flag, BOUGHT] = False
    lead_time: Annotated[Periods, LEAD_TIME] = 0
    scrap: Annotated[Share, SCRAP] = 0.0
    at_least: Annotated[Series, AT_LEAST, Rolls.RUNNING_OUT] = 0.0
    overdue: Annotated[
        Amount,
        About(
            "Overdue orders",
            "number",
            "units",
            "Open orders from before the first period, due on top of its demand.",
            headers.OVERDUE,
            topic="orders",
        ),
        Rolls.CLEARED,
    ] = 0.0
    family: Annotated[
        Text,
        BeforeValidator(lambda family: "" if family is None else family),
        About(
            "Family",
            "text",
            help="What changeovers are listed by. Empty: the item's code.",
            headers=headers.FAMILY,
            topic="changeovers",
        ),
    ] = ""
    shelf_life: Annotated[
        Periods | None,
        About(
            "Shelf life",
            "whole",
            "periods",
            "Whole periods that it keeps after the one it arrives in. 0: use it at once. Empty: it keeps.",
            headers.SHELF_LIFE,
            topic="shelf life",
        ),
    ] = None
    expiring: Annotated[
        Series,
        About(
            "Expiring stock",
            "series",
            "units",
            "The part of the opening stock whose last period this is.",
            headers.EXPIRING,
            over_time="last days",
            topic="shelf life",
        ),
        Rolls.RUNNING_OUT,
    ] = 0.0
    waste_cost: Annotated[
        Amount,
        About(
            "Waste cost",
            "number",
            "money per unit",
            "The cost of one unit that expires.",
            headers.WASTE_COST,
            topic="shelf life",
        ),
    ] = 0.0
    store: Annotated[
        Code | None,
        About(
            "Store",
            "text",
            help="Where its stock lies. Empty: space is no limit.",
            headers=headers.STORE,
            topic="stores",
        ),
    ] = None
    space: Annotated[
        Amount,
        About(
            "Space per unit",
            "number",
            "space",
            "The room that one unit takes in its store.",
            headers.SPACE,
            topic="stores",
        ),
    ] = 1.0
    routing: tuple[Step, ...] = ()
    components: Annotated[Entries[Component], COMPONENTS] = ()
    alternatives: Annotated[
        tuple[Alternative, ...],
        About(
            "Alternatives",
            "records",
            help="Other ways to get it: another line, another recipe, a supplier.",
            topic="alternatives",
        ),
    ] = ()

    @property
    def changeover_family(self) -> str:
        return self.family or self.code

    def made_by(self, alternative: Alternative) -> "Item":
        """The item as it would be if this alternative were its only way."""
        own = {"firm": alternative.firm, "imported_firm": alternative.imported_firm, "at_least": alternative.at_least}
        return self.model_copy(update=alternative.overrides | own | {"alternatives": ()})


AMOUNTS = keys_where(Item, "adds up")
HOURS = keys_where(Resource, "adds up")
COSTS_PER_PERIOD = keys_where(Item, "per period")
PINS = ("firm", "imported_firm")
