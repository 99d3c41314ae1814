"""Changing how an item is got: its components and its alternatives. A way is given by its row in `ways_of`."""

from collections.abc import Iterable
from typing import Any

from clspo_app.plan.edits.records import edited, with_records
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Alternative, Component, Item
from clspo_app.plan.model.ways import ways_of


def with_way(plan: Plan, way: int, **changes: Any) -> Plan:
    """For an alternative, None takes the item's value again, and `name` renames it. Raises InputError."""
    row, name, _ = ways_of(plan)[way]
    item = plan.items[row]
    if not name:
        return with_records(plan, Item, {row: edited(plan, item, **changes)})
    others = (edited(plan, other, **changes) if other.name == name else other for other in item.alternatives)
    return with_alternatives(plan, row, others)


def with_components(plan: Plan, way: int, components: Iterable[Component] | None) -> Plan:
    """A circle is refused, and spelt out. None gives an alternative its item's components."""
    if components is None:
        return with_way(plan, way, components=None if ways_of(plan)[way].alternative else ())
    return with_way(plan, way, components=tuple(components))


def with_alternatives(plan: Plan, item_row: int, alternatives: Iterable[Alternative]) -> Plan:
    """A new name in the place of one that is gone is taken as its new name, and keeps its lots."""
    return with_records(plan, Item, {item_row: edited(plan, plan.items[item_row], alternatives=tuple(alternatives))})


def with_alternative(plan: Plan, item_row: int, alternative: Alternative) -> Plan:
    """Added to the item, or in place of the one of that name."""
    by_name = {other.name: other for other in plan.items[item_row].alternatives}
    return with_alternatives(plan, item_row, (by_name | {alternative.name: alternative}).values())


def without_alternative(plan: Plan, item_row: int, name: str) -> Plan:
    """Its lots leave the saved schedules with it."""
    kept = (other for other in plan.items[item_row].alternatives if other.name != name)
    return with_alternatives(plan, item_row, kept)
