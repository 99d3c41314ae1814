"""Every mention of an item, an alternative, a line or a store follows when it is renamed, and goes when it goes."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from clspo_app.plan.model.fields import Order, Record, WayName, pins_or_none
from clspo_app.plan.model.plan import Plan, map_schedules
from clspo_app.plan.model.records import Alternative, Changeover, Item, Resource, Store
from clspo_app.plan.model.schedule import Release, Schedule

R = TypeVar("R", bound=Record)
T = TypeVar("T")
Renamed = Mapping[str, str | None]
"""The new name by the old one. None where it is removed."""


def changed(record: R, **values: Any) -> R:
    """Unchecked, and the very same record if it has these values already, so that the undo history shares it."""
    differing = {key: value for key, value in values.items() if value != record.__dict__[key]}
    return record.model_copy(update=differing) if differing else record


def follow_items(plan: Plan, codes: Renamed) -> Plan:
    """`plan` has the new codes in its list of items, and the old ones everywhere else."""
    plan = _follow_own_families(_follow_adjustments(plan, Item, codes), codes)

    def renamed_way(name: WayName) -> WayName | None:
        if isinstance(name, str):
            return codes.get(name, name)
        code = codes.get(name[0], name[0])
        return None if code is None else (code, name[1])

    plan = plan.replace(
        items=tuple(_map_ways(item, lambda way: _follow_components(way, codes)) for item in plan.items),
        resources=tuple(changed(line, set_up_for=_follow_code(line.set_up_for, codes)) for line in plan.resources),
    )
    plan = _follow_import_memory(_follow_order_lines(plan, codes), codes)
    return map_schedules(
        _follow_orders(plan, renamed_way),
        lambda saved: {
            "production": _follow_keys(saved.production, codes),
            "alternatives": _follow_keys(saved.alternatives, codes),
        },
    )


def follow_alternatives(plan: Plan, names: Mapping[str, Renamed]) -> Plan:
    """By item code. The lots of an alternative that is removed go with it."""

    def renamed_way(name: WayName) -> WayName | None:
        if isinstance(name, str) or name[0] not in names:
            return name
        alternative = names[name[0]].get(name[1], name[1])
        return None if alternative is None else (name[0], alternative)

    def followed(saved: Schedule | Release) -> dict[str, Any]:
        production, alternatives = dict(saved.production), dict(saved.alternatives)
        for code in names.keys() & alternatives.keys():
            for name, lots in alternatives[code].items():
                if names[code].get(name, name) is None and code in production:
                    production[code] = _less(production[code], lots)
            alternatives[code] = _follow_keys(alternatives[code], names[code])
        return {"production": production, "alternatives": {code: ways for code, ways in alternatives.items() if ways}}

    return map_schedules(_follow_orders(plan, renamed_way), followed)


def follow_lines(plan: Plan, codes: Renamed) -> Plan:
    plan = _follow_adjustments(plan, Resource, codes)
    plan = plan.replace(items=tuple(_map_ways(item, lambda way: _follow_routing(way, codes)) for item in plan.items))
    return map_schedules(plan, lambda saved: {"sequence": _follow_keys(saved.sequence, codes)})


def follow_stores(plan: Plan, codes: Renamed) -> Plan:
    plan = _follow_adjustments(plan, Store, codes)
    return plan.replace(items=tuple(changed(item, store=_follow_code(item.store, codes)) for item in plan.items))


def follow_families(plan: Plan, names: Renamed) -> Plan:
    """In the tables of changeovers."""

    def followed(table: tuple[Changeover, ...]) -> tuple[Changeover, ...]:
        rows = ((row, _follow_code(row.from_family, names), _follow_code(row.to_family, names)) for row in table)
        return tuple(
            changed(row, from_family=before, to_family=after) for row, before, after in rows if before and after
        )

    return plan.replace(
        resources=tuple(changed(line, changeovers=followed(line.changeovers)) for line in plan.resources)
    )


def listed_families(plan: Plan) -> set[str]:
    """Those that a table of changeovers names."""
    return {name for line in plan.resources for row in line.changeovers for name in (row.from_family, row.to_family)}


def _follow_own_families(plan: Plan, codes: Renamed) -> Plan:
    """An item without a family is listed by its code. It keeps its changeovers, and gains nobody else's."""
    old_codes = {new: old for old, new in codes.items() if new is not None}
    shared = {item.family for item in plan.items if item.family}
    taken = shared | listed_families(plan)
    names: dict[str, str | None] = {old: None for old, new in codes.items() if new is None and old not in shared}
    items = []
    for item in plan.items:
        old = old_codes.get(item.code)
        if old is None or item.family:
            items.append(item)
        elif old in shared or item.code in taken:
            items.append(changed(item, family=old))
        else:
            items.append(item)
            names[old] = item.code
    return follow_families(plan.replace(items=tuple(items)), names)


def _follow_order_lines(plan: Plan, codes: Renamed) -> Plan:
    kept = (changed(line, item=code) for line in plan.order_lines if (code := _follow_code(line.item, codes)))
    return plan.replace(order_lines=tuple(kept))


def _follow_import_memory(plan: Plan, codes: Renamed) -> Plan:
    """An alias is the code as files write it, so only the item that it stands for follows."""
    conversions = (
        changed(conversion, item=code)
        for conversion in plan.unit_conversions
        if (code := _follow_code(conversion.item, codes))
    )
    aliases = {written: code for written, item in plan.code_aliases.items() if (code := _follow_code(item, codes))}
    return plan.replace(unit_conversions=tuple(conversions), code_aliases=aliases)


def _follow_code(code: str | None, codes: Renamed) -> str | None:
    return None if code is None else codes.get(code, code)


def _follow_keys(table: Mapping[str, T], codes: Renamed) -> dict[str, T]:
    reused = set(codes.values())  # what is left over under a new code was of no record
    return {new: row for code, row in table.items() if code not in reused and (new := codes.get(code, code))}


def _less(totals: tuple[float, ...], lots: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(max(round(total - lot, 9), 0.0) if lot else total for total, lot in zip(totals, lots, strict=True))


def _map_ways(item: Item, change: Callable[[Any], Any]) -> Item:
    own: Item = change(item)
    return changed(own, alternatives=tuple(map(change, item.alternatives))) if item.alternatives else own


def _follow_components(way: Item | Alternative, codes: Renamed) -> Item | Alternative:
    if not way.components:
        return way
    kept = (changed(part, item=code) for part in way.components if (code := _follow_code(part.item, codes)))
    return changed(way, components=tuple(kept))


def _follow_routing(way: Item | Alternative, codes: Renamed) -> Item | Alternative:
    if not way.routing:
        return way
    kept = (changed(step, resource=code) for step in way.routing if (code := _follow_code(step.resource, codes)))
    return changed(way, routing=tuple(kept))


def _follow_orders(plan: Plan, renamed: Callable[[WayName], WayName | None]) -> Plan:
    def followed(order: Order | None) -> Order:
        return tuple(filter(None, map(renamed, order or ())))

    def pinned(line: Resource) -> Resource:
        orders = tuple(tuple(dict.fromkeys(followed(order))) or None for order in line.pinned_order or ())
        return changed(line, pinned_order=pins_or_none(orders))

    return map_schedules(
        plan.replace(resources=tuple(map(pinned, plan.resources))),
        lambda saved: {"sequence": {code: tuple(map(followed, orders)) for code, orders in saved.sequence.items()}},
    )


def _follow_adjustments(plan: Plan, kind: type[Record], codes: Renamed) -> Plan:
    scenarios = []
    for scenario in plan.scenarios:
        kept = []
        for adjustment in scenario.adjustments:
            if adjustment.code is None or adjustment.target.kind is not kind:
                kept.append(adjustment)
            elif code := _follow_code(adjustment.code, codes):
                kept.append(changed(adjustment, code=code))
        scenarios.append(changed(scenario, adjustments=tuple(kept)))
    return plan.replace(scenarios=tuple(scenarios))
