"""The ways to get each item, in the order of the solver's rows: every item's own way, and then the alternatives."""

from typing import NamedTuple

from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item
from clspo_app.plan.model.remembering import per_inputs
from clspo_app.text import tr


class Way(NamedTuple):
    item_row: int
    alternative: str
    """Its name; empty for the item's own way."""
    item: Item
    """The item with this way's routing, components, costs, lot rules and pins."""

    @property
    def name(self) -> WayName:
        """As a sequence names it."""
        return (self.item.code, self.alternative) if self.alternative else self.item.code

    @property
    def label(self) -> str:
        return way_label(self.name)

    @property
    def lines(self) -> tuple[str, ...]:
        return tuple(step.resource for step in self.item.routing)


def way_label(name: WayName) -> str:
    """For a sentence: Jar, or Jar (Old line)."""
    return name if isinstance(name, str) else tr("{item} ({alternative})").format(item=name[0], alternative=name[1])


def item_code(name: WayName) -> str:
    return name if isinstance(name, str) else name[0]


@per_inputs
def ways_of(plan: Plan) -> tuple[Way, ...]:
    own = (Way(row, "", item) for row, item in enumerate(plan.items))
    others = (
        Way(row, alternative.name, item.made_by(alternative))
        for row, item in enumerate(plan.items)
        for alternative in item.alternatives
    )
    return (*own, *others)


@per_inputs
def way_rows(plan: Plan) -> dict[WayName, int]:
    """Each way's row by its name. An item's own way has the item's row."""
    return {way.name: row for row, way in enumerate(ways_of(plan))}


@per_inputs
def ways_by_item(plan: Plan) -> tuple[tuple[int, ...], ...]:
    """The rows of each item's ways, its own first."""
    rows: list[list[int]] = [[] for _ in plan.items]
    for row, way in enumerate(ways_of(plan)):
        rows[way.item_row].append(row)
    return tuple(map(tuple, rows))
