"""The rules on how records refer to items: bills of material, what a line is set up for, and order lines."""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from clspo_app.plan.model.errors import Fault, quoted, spelling_hints
from clspo_app.plan.model.fields import MAX_LEVELS
from clspo_app.plan.model.unchecked import (
    fields_of,
    is_amount,
    lists_of_ways,
    place_of,
    place_of_alternative,
    rows_of,
    texts_of,
)
from clspo_app.text import number, tr

MAX_EXPLODED = 1e24
"""Units of one component in a unit of every product. Far beyond it, the solver's sums would overflow."""
MOST_ITEMS_SPELT_OUT = 30

Items = Mapping[str, Mapping[str, Any]]
Bills = dict[str, dict[str, float]]
"""By item and component: the most that a good unit takes in any of the item's ways."""


def reference_faults(content: object) -> Iterator[Fault]:
    plan = fields_of(content)
    items = {
        code: item for item in map(fields_of, rows_of(plan.get("items"))) if isinstance(code := item.get("code"), str)
    }
    parents = {code: item for code, item in items.items() if item.get("components") or item.get("alternatives")}
    yield from _unknown_components(parents, items)
    yield from _structure_faults({code: _bill(item) for code, item in parents.items()})
    for row, line in enumerate(rows_of(plan.get("resources"))):
        if cause := _why_not_set_up(fields_of(line), items):
            yield Fault(f"{place_of('resources', row, line)}, set_up_for", cause)
    hint = spelling_hints(items)
    for row, order in enumerate(rows_of(plan.get("order_lines"))):
        if isinstance(code := fields_of(order).get("item"), str) and code.strip() and code not in items:
            yield Fault(f"{place_of('order_lines', row, order)}, item", _no_such_item(code, hint))


def _no_such_item(code: str, hint: Callable[[str], str]) -> str:
    return ". ".join(filter(None, (tr("there is no item {code}").format(code=quoted(code)), hint(code))))


def _components_of(code: str, way: str = "") -> str:
    return ", ".join(filter(None, (place_of("items", 0, {"code": code}), way, "components")))


def _unknown_components(parents: Items, items: Items) -> Iterator[Fault]:
    hint = spelling_hints(items)
    for code, item in parents.items():
        for row, way in enumerate((item, *rows_of(item.get("alternatives"))), start=-1):
            for component in texts_of(fields_of(way).get("components"), "item"):
                if component not in items:
                    place = _components_of(code, place_of_alternative(row, way) if row >= 0 else "")
                    yield Fault(place, _no_such_item(component, hint))


def _bill(item: Mapping[str, Any]) -> dict[str, float]:
    bill: dict[str, float] = {}
    ways = (item, *map(fields_of, rows_of(item.get("alternatives"))))
    for way, components in zip(ways, lists_of_ways(item, "components"), strict=True):
        scrap = item.get("scrap") if way.get("scrap") is None else way["scrap"]
        good_share = 1 - scrap if is_amount(scrap) and scrap < 1 else 1
        for component in map(fields_of, components):
            code, quantity = component.get("item"), component.get("quantity")
            if isinstance(code, str):
                bill[code] = max(bill.get(code, 0), quantity / good_share if is_amount(quantity) else 0)
    return bill


def _structure_faults(bills: Bills) -> Iterator[Fault]:
    """Walks from the products down (Kahn 1962), with no recursion. What it never reaches lies in or under a circle."""
    parents_left = Counter(component for bill in bills.values() for component in bill)
    ready = deque(code for code in bills if not parents_left[code])
    level = dict.fromkeys((*bills, *parents_left), 1)
    exploded = dict.fromkeys(level, 1.0)
    product = {code: code for code in ready}
    while ready:
        parent = ready.popleft()
        for component, quantity in bills.get(parent, {}).items():
            if level[component] <= level[parent]:
                level[component] = level[parent] + 1
                product[component] = product[parent]
            exploded[component] = min(exploded[component] + quantity * exploded[parent], 2 * MAX_EXPLODED)
            parents_left[component] -= 1
            if not parents_left[component]:
                ready.append(component)
    for circle in _circles(bills, {code for code, left in parents_left.items() if left}):
        yield Fault(_components_of(circle[0]), _spelt_out(circle))
    deepest = max(level, key=level.__getitem__, default="")
    if deepest and level[deepest] > MAX_LEVELS:
        cause = tr("its bill of material has {count} levels, down to {component}. The limit is {most}")
        yield Fault(
            _components_of(product[deepest]),
            cause.format(count=number(level[deepest]), component=quoted(deepest), most=MAX_LEVELS),
        )
    elif too_much := next((code for code, units in exploded.items() if units > MAX_EXPLODED), None):
        cause = tr("through all levels, a unit takes more than the limit of 1e24 of {component}")
        yield Fault(_components_of(product[too_much]), cause.format(component=quoted(too_much)))


def _circles(bills: Bills, unreached: set[str]) -> Iterator[list[str]]:
    """Circles that share no item. Every unreached item has an unreached parent, so going up always ends in one."""
    parent_of = {component: code for code, bill in bills.items() if code in unreached for component in bill}
    rows = {code: row for row, code in enumerate(bills)}
    seen: set[str] = set()
    for code in bills:
        path = []
        while code in unreached and code not in seen:
            seen.add(code)
            path.append(code)
            code = parent_of[code]
        if code in path:
            circle = path[path.index(code) :][::-1]
            first = circle.index(min(circle, key=rows.__getitem__))
            yield circle[first:] + circle[:first]


def _spelt_out(circle: Sequence[str]) -> str:
    names = [quoted(code) for code in circle[:MOST_ITEMS_SPELT_OUT]]
    if len(circle) > len(names):
        names.append(tr("{count} more").format(count=number(len(circle) - len(names))))
    return tr("it would be its own component: {circle}").format(circle=" > ".join([*names, names[0]]))


def _why_not_set_up(line: Mapping[str, Any], items: Items) -> str:
    code = line.get("set_up_for")
    if not isinstance(code, str):
        return ""
    if code not in items:
        return tr("there is no item {code}").format(code=quoted(code))
    if any(line.get("code") in texts_of(routing, "resource") for routing in lists_of_ways(items[code], "routing")):
        return ""
    return tr("the line cannot make {code}: none of that item's routings lists it").format(code=quoted(code))
