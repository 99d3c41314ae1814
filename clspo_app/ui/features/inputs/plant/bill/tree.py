"""The rows of the tree: products, their components, and their alternatives with the components of those."""

from functools import cache
from typing import NamedTuple

from clspo_app.plan import Plan
from clspo_app.plan.analysis.where_used import where_used
from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.remembering import per_inputs
from clspo_app.plan.model.ways import Way, way_rows, ways_of

OPEN_UP_TO_ROWS = 3000
"""A larger tree starts closed."""
MOST_ROWS = 60_000
"""Components that are shared through many levels can make a tree of any size. One past this cannot be opened whole."""

Trail = tuple[WayName, ...]
"""The ways from a product down to a row."""


class Node(NamedTuple):
    trail: Trail
    """That of an empty row, in which a component is added, is its parent's."""
    places: tuple[str | int, ...]
    """The product, and the place in each list on the way down. A new component takes over that of its empty row."""
    parent: WayName | None = None
    """The way that lists it. None for a product and for an alternative."""
    quantity: float | None = None
    is_open: bool = False

    @property
    def way(self) -> WayName:
        return self.trail[-1]

    @property
    def depth(self) -> int:
        return len(self.places) - 1

    @property
    def is_empty(self) -> bool:
        return self.parent is not None and self.quantity is None

    @property
    def is_alternative(self) -> bool:
        return not self.is_empty and not isinstance(self.way, str)


def products_of(plan: Plan) -> list[str]:
    """The items that no other item takes."""
    taken = {component.item for way in ways_of(plan) for component in way.item.components}
    return [item.code for item in plan.items if item.code not in taken]


def has_own_recipe(plan: Plan, way: Way) -> bool:
    """Of an alternative: whether it lists components in place of its item's."""
    alternatives = plan.items[way.item_row].alternatives
    return any(each.name == way.alternative and each.components is not None for each in alternatives)


class Tree:
    """Remembers which rows the planner opened or closed."""

    def __init__(self) -> None:
        self._opens_all: bool | None = None
        self._chosen: dict[Trail, bool] = {}

    def set_open(self, trail: Trail, is_open: bool) -> None:
        self._chosen[trail] = is_open

    def open_down_to(self, trail: Trail) -> None:
        self._chosen |= {trail[:depth]: True for depth in range(1, len(trail))}

    def set_all_open(self, are_open: bool | None) -> None:
        """None leaves it to the size of the tree."""
        self._opens_all = are_open
        self._chosen = {}

    def nodes(self, plan: Plan) -> list[Node]:
        ways, rows, size = ways_of(plan), way_rows(plan), size_when_open(plan)
        opens_all = size <= OPEN_UP_TO_ROWS if self._opens_all is None else self._opens_all and size <= MOST_ROWS
        nodes: list[Node] = []

        def add(trail: Trail, places: tuple[str | int, ...], parent: WayName | None, quantity: float | None) -> None:
            way = ways[rows[trail[-1]]]
            is_open = self._chosen.get(trail, opens_all and _is_worth_opening(plan, way))
            nodes.append(Node(trail, places, parent, quantity, is_open))
            if not is_open:
                return
            for place, component in enumerate(way.item.components):
                add((*trail, component.item), (*places, place), way.name, component.quantity)
            nodes.append(Node(trail, (*places, len(way.item.components)), way.name))
            for alternative in way.item.alternatives:
                add((*trail, (way.item.code, alternative.name)), (*places, alternative.name), None, None)

        for code in products_of(plan):
            add((code,), (code,), None, None)
        return nodes


def _is_worth_opening(plan: Plan, way: Way) -> bool:
    if way.alternative:
        return bool(way.item.components) and has_own_recipe(plan, way)
    return bool(way.item.components) or any(alternative.components for alternative in way.item.alternatives)


@per_inputs
def size_when_open(plan: Plan) -> int:
    ways, rows = ways_of(plan), way_rows(plan)

    @cache
    def size(name: WayName) -> int:
        way = ways[rows[name]]
        if not _is_worth_opening(plan, way):
            return 1
        components = sum(size(component.item) for component in way.item.components)
        return 2 + components + sum(size((way.item.code, each.name)) for each in way.item.alternatives)

    return sum(map(size, products_of(plan)))


def trail_to(plan: Plan, code: str) -> Trail:
    """From the first product that takes this item."""
    trail: list[WayName] = [code]
    while uses := where_used(plan, code):
        way = ways_of(plan)[uses[0].way]
        code = way.item.code
        trail += [way.name, code] if way.alternative else [code]
    return tuple(reversed(trail))
