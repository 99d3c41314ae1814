"""Lines, stores and items. Each field is declared here, or in `way_parts`, and nowhere else."""

from typing import Annotated

from pydantic import BeforeValidator, ConfigDict, Field

from clspo_app.plan.model import headers
from clspo_app.plan.model.fields import (
    About,
    Amount,
    Code,
    Flag,
    Order,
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
from clspo_app.plan.model.headers import listed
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
    "listed",
]


class Changeover(Record):
    """In the file, the two families are `from` and `to`."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    from_family: Annotated[
        Code,
        Field(validation_alias="from", serialization_alias="from"),
        About("From", "text", help="The family of the lot before.", headers=headers.FROM_FAMILY),
    ]
    to_family: Annotated[
        Code,
        Field(validation_alias="to", serialization_alias="to"),
        About("To", "text", help="The family of the next lot.", headers=headers.TO_FAMILY),
    ]
    time: Annotated[
        Amount | None,
        About("Changeover time", "number", "hours", "Empty: the next lot's own setup time.", headers.SETUP_TIME),
    ] = None
    cost: Annotated[
        Amount | None,
        About("Changeover cost", "number", "money", "Empty: the next lot's own setup cost.", headers.SETUP_COST),
    ] = None


class Resource(Record):
    code: Annotated[Code, About("Line", "text", help="The code of a line, machine or crew.", headers=headers.LINE)]
    name: Annotated[Text, About("Name", "text", headers=headers.LINE_NAME)] = ""
    regular_hours: Annotated[
        Series,
        About(
            "Regular hours",
            "series",
            "hours",
            "What the line can work without overtime.",
            headers.HOURS,
            over_time="adds up",
        ),
        Rolls.USUAL_HOURS,
    ] = 0.0
    overtime_limit: Annotated[
        Series,
        About(
            "Overtime limit",
            "series",
            "hours",
            "The most that the line may work on top of its regular hours.",
            headers.OVERTIME,
            over_time="adds up",
        ),
        Rolls.USUAL_HOURS,
    ] = 0.0
    regular_cost: Annotated[
        Series,
        About("Regular rate", "series", "money per hour", "The cost of each regular hour used.", headers.RATE),
        Rolls.REPEATING,
    ] = 0.0
    overtime_cost: Annotated[
        Series | None,
        About(
            "Overtime rate",
            "series",
            "money per hour",
            "The whole cost of an overtime hour. Empty: the regular rate.",
            headers.OVERTIME_RATE,
        ),
        Rolls.REPEATING,
    ] = None
    overtime_block: Annotated[
        Series,
        About(
            "Overtime shift",
            "series",
            "hours",
            "Overtime is called, and paid, in whole blocks of these hours. 0 allows any amount.",
            headers.OVERTIME_BLOCK,
            topic="shifts",
        ),
        Rolls.REPEATING,
    ] = 0.0
    carry_over: Annotated[
        Flag,
        About(
            "Stays set up",
            "flag",
            help="The line keeps its setup from one period to the next, through idle ones too.",
            headers=headers.CARRY_OVER,
            topic="changeovers",
        ),
    ] = False
    set_up_for: Annotated[
        Code | None,
        About(
            "Set up for",
            "text",
            help="The item that a line that stays set up is ready for at the start.",
            headers=headers.SET_UP_FOR,
            topic="changeovers",
        ),
    ] = None
    changeovers: Annotated[
        tuple[Changeover, ...],
        About("Changeovers", "records", help="The time and cost from one family to the next.", topic="changeovers"),
    ] = ()
    pinned_order: Annotated[
        tuple[Order | None, ...] | None,
        About("Pinned order", "orders", help="These lots, where they are made, keep this order.", topic="changeovers"),
        Rolls.UNPINNED,
    ] = None

    @property
    def is_sequenced(self) -> bool:
        """Whether a schedule gives the order of its lots."""
        return self.carry_over or bool(self.changeovers)


class Store(Record):
    code: Annotated[Code, About("Store", "text", help="The code of a store, tank or yard.", headers=headers.STORE)]
    name: Annotated[Text, About("Name", "text")] = ""
    space: Annotated[
        Series,
        About("Space", "series", "space", "The most that its stock may take at a period's end.", headers.STORE_SPACE),
        Rolls.REPEATING,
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
    components: Annotated[tuple[Component, ...], COMPONENTS] = ()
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
