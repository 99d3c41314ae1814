"""From the listings of a parent's components to one bill for each of its ways."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.fields import WayName
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.read.catalogue import Catalogue
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.wording import some
from clspo_app.text import number, tr


@dataclass(eq=False)
class Listing:
    """One listing of a parent's components. A part that goes into two products is listed under each."""

    parent: str
    version: str = ""
    base_quantity: float | None = None
    rank: tuple[float, float] = (math.inf, math.inf)
    is_dropped: bool = False
    is_scaled: bool = False
    """Its own parent takes more or less than one of it."""
    quantities: dict[str, float] = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)


def enter_bills(reading: Reading, catalogue: Catalogue, listings: Sequence[Listing]) -> None:
    inputs = reading.inputs
    by_parent: dict[str, dict[str, Listing]] = defaultdict(dict)
    for bill in listings:
        if bill.quantities and not bill.is_dropped and bill.parent not in catalogue.obsolete:
            _compare(reading, bill, by_parent[bill.parent].setdefault(bill.version, bill))
    for parent, bills in by_parent.items():
        for version, ways in _ways(reading, catalogue, parent, bills).items():
            quantities = bills[version].quantities
            for way in ways:
                inputs.name("item", way)
                inputs.components[way] = {
                    code: amount if reading.is_exact else denoised(amount) for code, amount in quantities.items()
                }
                inputs.items.update(dict.fromkeys(quantities))
    if obsolete := sorted(catalogue.obsolete & inputs.items.keys()):
        reading.doubt(tr("Obsolete items are added, since they are components: {codes}.").format(codes=some(obsolete)))
    inputs.names_are_incidental = True


def _ways(reading: Reading, catalogue: Catalogue, parent: str, bills: dict[str, Listing]) -> dict[str, list[WayName]]:
    """That use each of a parent's bills."""
    if reading.is_exact:
        return {version: [(parent, version) if version else parent] for version in bills}
    linked = {version: catalogue.ways_with_recipe(parent, version) for version in bills}
    if any(linked.values()):
        return {version: ways or [] for version, ways in linked.items()}
    ranked = sorted(bills, key=lambda version: bills[version].rank)
    return {version: [way] for version, way in catalogue.ways_for(parent, ranked, are_all=False).items()}


def _compare(reading: Reading, bill: Listing, first: Listing) -> None:
    column = reading.table.having("per_parent", "in_all")[0].index
    for component, quantity in bill.quantities.items():
        if not math.isclose(earlier := first.quantities.setdefault(component, quantity), quantity, rel_tol=1e-3):
            cause = tr("{parent} takes {quantity} of {component} here, but {other} in {place}").format(
                parent=quoted(bill.parent),
                quantity=number(quantity, 6),
                component=quoted(component),
                other=number(earlier, 6),
                place=reading.table.sheet.place(first.rows[component], column),
            )
            reading.complain(bill.rows[component], column, cause)
        first.rows.setdefault(component, bill.rows[component])


def number_repeated_bills(listings: Sequence[Listing]) -> None:
    """In Odoo, a product that heads two different bills has two ways to be made."""
    seen: dict[str, list[Listing]] = defaultdict(list)
    for bill in listings:
        earlier = seen[bill.parent]
        if bill.quantities and all(bill.quantities != other.quantities for other in earlier):
            bill.version = str(len(earlier) + 1) if earlier else ""
            earlier.append(bill)
        else:
            bill.is_dropped = True
