"""The rules that span fields, and the limits on a plan's size.

They read a record and the raw JSON of one alike, and pass over values of the wrong type. So a file's faults of both
kinds are listed together, and one round of corrections is enough.
"""

import math
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, TypeGuard

from clspo_app.plan.model.errors import Fault, quoted
from clspo_app.plan.model.fields import (
    MAX_CELLS,
    MAX_ITEMS,
    MAX_NUMBER,
    MAX_PERIODS,
    MAX_RESOURCES,
    MAX_STEPS,
    Record,
    described,
)
from clspo_app.plan.model.records import Item, Resource
from clspo_app.plan.model.scenario import ADJUSTABLE, MAX_ADJUSTMENTS, MAX_SCENARIOS
from clspo_app.text import number, tr, tr_count

MAX_HEADERS = 100_000

_ITEM_LISTS, _RESOURCE_LISTS = (
    [key for key, about in described(record).items() if about.shape in ("series", "pins")]
    for record in (Item, Resource)
)
_ITEM_LISTS.append("imported_firm")


def fields_of(record: object) -> Mapping[str, Any]:
    return record if type(record) is dict else record.__dict__ if isinstance(record, Record) else {}


def rows_of(value: object) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else ()


def place_of(section: str, row: int, record: object) -> str:
    """Names an entry of one of the plan's lists by its code or name, or failing that by its position."""
    kinds = {"items": tr("item"), "resources": tr("resource"), "scenarios": tr("scenario")}
    name = fields_of(record).get("name" if section == "scenarios" else "code")
    if isinstance(name, str) and name.strip():
        return f"{kinds[section]} {quoted(name)}"
    return tr("{kind} number {row}").format(kind=kinds[section], row=row + 1)


def _is_amount(value: object) -> TypeGuard[float]:
    return isinstance(value, float | int) and not isinstance(value, bool) and 0 <= value <= MAX_NUMBER


def _periods(plan: Mapping[str, Any]) -> int | None:
    periods = fields_of(plan.get("calendar")).get("periods")
    return int(periods) if _is_amount(periods) and periods >= 1 and periods % 1 == 0 else None


def limit_faults(content: object) -> Iterator[Fault]:
    """It is quick, so it comes before any other check."""
    plan = fields_of(content)
    items, periods, scenarios = len(rows_of(plan.get("items"))), _periods(plan) or 0, rows_of(plan.get("scenarios"))
    mappings = rows_of(plan.get("import_mappings"))

    def lengths(records: Sequence[Any], key: str) -> list[int]:
        return [0, *(len(rows_of(fields_of(record).get(key))) for record in records[:MAX_ITEMS])]

    steps = lengths(rows_of(plan.get("items")), "routing")
    for count, most, what in (
        (items, MAX_ITEMS, tr("items")),
        (periods, MAX_PERIODS, tr("periods")),
        (items * periods, MAX_CELLS, tr("item-periods (items × periods)")),
        (len(rows_of(plan.get("resources"))), MAX_RESOURCES, tr("resources")),
        (len(scenarios), MAX_SCENARIOS, tr("scenarios")),
        (max(lengths(scenarios, "adjustments")), MAX_ADJUSTMENTS, tr("changes in one scenario")),
        (max(steps), MAX_RESOURCES, tr("resources in one routing")),
        (sum(steps), MAX_STEPS, tr("routing entries")),
        (len(mappings) + sum(lengths(mappings, "headers")), MAX_HEADERS, tr("remembered column headers")),
    ):
        if count > most:
            text = tr("The plan has {count} {what}. The limit is {most}.")
            yield Fault("", text.format(count=number(count), what=what, most=number(most)))


def rule_faults(content: object) -> Iterator[Fault]:
    plan = fields_of(content)
    periods = _periods(plan)
    resources, items, scenarios = (rows_of(plan.get(key)) for key in ("resources", "items", "scenarios"))
    yield from _repeats("resources", resources, "code")
    for row, resource in enumerate(resources):
        for key, cause in resource_rules(fields_of(resource), periods):
            yield Fault(f"{place_of('resources', row, resource)}, {key}", cause)
    yield from _repeats("items", items, "code")
    known = {code for resource in resources if isinstance(code := fields_of(resource).get("code"), str)}
    for row, item in enumerate(items):
        for key, cause in item_rules(fields_of(item), periods, known):
            yield Fault(f"{place_of('items', row, item)}, {key}", cause)
    for key in ("schedule", "released"):
        yield from _production_faults(key, plan.get(key), periods)
    yield from _repeats("scenarios", scenarios, "name")
    for row, scenario in enumerate(scenarios):
        yield from _scenario_faults(place_of("scenarios", row, scenario), fields_of(scenario), periods)


def _repeats(section: str, records: Sequence[Any], key: str) -> Iterator[Fault]:
    counts = Counter(name for record in records if isinstance(name := fields_of(record).get(key), str))
    for name, count in counts.items():
        if count > 1 and name.strip():
            cause = tr("is repeated: it is used {count} times, and each needs its own").format(count=count)
            yield Fault(f"{place_of(section, 0, {key: name})}, {key}", cause)


def _wrong_lengths(record: Mapping[str, Any], keys: Sequence[str], periods: int | None) -> Iterator[tuple[str, str]]:
    for key in keys:
        values = record.get(key)
        if periods and isinstance(values, (tuple, list)) and len(values) != periods:
            has = tr_count("has {count} value", "has {count} values", len(values)).format(count=len(values))
            needs = tr_count("the calendar has {count} period", "the calendar has {count} periods", periods)
            yield key, tr("{has}, but {needs}").format(has=has, needs=needs.format(count=periods))


def resource_rules(resource: Mapping[str, Any], periods: int | None) -> Iterator[tuple[str, str]]:
    """The key and cause of each fault."""
    yield from _wrong_lengths(resource, _RESOURCE_LISTS, periods)
    rates = resource.get("regular_cost"), resource.get("overtime_cost")
    listed = min(max(len(rows_of(rate)) for rate in rates), MAX_PERIODS)
    columns = (rows_of(rate)[:listed] or [rate] * (listed or 1) for rate in rates)
    for period, (regular, overtime) in enumerate(zip(*columns, strict=False)):
        if _is_amount(regular) and _is_amount(overtime) and overtime < regular:
            cause = tr("{overtime}{when} is below the regular rate of {regular}. Give the whole overtime rate")
            when = tr(" in period {period}").format(period=period + 1) if listed else ""
            yield "overtime_cost", cause.format(overtime=number(overtime, 6), when=when, regular=number(regular, 6))
            return


def item_rules(item: Mapping[str, Any], periods: int | None, resources: Container[str]) -> Iterator[tuple[str, str]]:
    """The key and cause of each fault."""
    yield from _wrong_lengths(item, _ITEM_LISTS, periods)
    least, most, multiple = item.get("min_lot", 0), item.get("max_lot"), item.get("lot_multiple", 1)
    if _is_amount(most) and _is_amount(least) and _is_amount(multiple) and (cause := _no_lot(least, most, multiple)):
        yield "max_lot", cause
    seen = set()
    for step in rows_of(item.get("routing")):
        code = fields_of(step).get("resource")
        if not isinstance(code, str):
            continue
        if code in seen:
            yield "routing", tr("resource {code} is listed twice").format(code=quoted(code))
        elif code not in resources:
            yield "routing", tr("there is no resource {code}").format(code=quoted(code))
        seen.add(code)


def _no_lot(least: float, most: float, multiple: float) -> str:
    """Why the limits allow no lot, with the tolerance of `Problem.smallest_lot`; empty if they allow one."""
    if most == 0:
        cause = tr("a maximum lot of 0 allows no lot. Leave it out for no limit")
    elif least > most:
        cause = tr("the maximum lot of {most} is below the minimum lot of {least}")
    elif multiple > most * 1e-15 and max(math.ceil(least / multiple - 1e-9), 1) > math.floor(most / multiple + 1e-9):
        cause = tr("no multiple of {multiple} lies between the minimum lot of {least} and the maximum lot of {most}")
    else:
        return ""
    return cause.format(least=number(least, 6), most=number(most, 6), multiple=number(multiple, 6))


def _production_faults(place: str, schedule: object, periods: int | None) -> Iterator[Fault]:
    production = fields_of(fields_of(schedule).get("production"))
    for code, cause in _wrong_lengths(production, list(production), periods):
        yield Fault(f"{place}, production, {quoted(code)}", cause)


def _scenario_faults(place: str, scenario: Mapping[str, Any], periods: int | None) -> Iterator[Fault]:
    yield from _production_faults(f"{place}, schedule", scenario.get("schedule"), periods)
    for row, adjustment in enumerate(map(fields_of, rows_of(scenario.get("adjustments")))):
        where, key = f"{place}, adjustments, {tr('entry')} {row + 1}", adjustment.get("field")
        if isinstance(key, str) and key not in ADJUSTABLE:
            choices = ", ".join(get_close_matches(key[:60], ADJUSTABLE, 1, 0.8) or ADJUSTABLE)
            yield Fault(
                f"{where}, field", tr("{key} cannot be changed. Use {choices}").format(key=quoted(key), choices=choices)
            )
        first, last = adjustment.get("first_day"), adjustment.get("last_day")
        if first and last and not isinstance(first, list | dict) and type(first) is type(last) and last < first:
            yield Fault(f"{where}, last_day", tr("is before the first day"))
