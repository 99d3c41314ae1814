"""The limits on a plan's size."""

from collections.abc import Iterator, Sequence
from typing import Any

from clspo_app.plan.model.errors import Fault
from clspo_app.plan.model.fields import (
    MAX_CELLS,
    MAX_CHANGEOVERS,
    MAX_COMPONENTS,
    MAX_ITEMS,
    MAX_PERIODS,
    MAX_RESOURCES,
    MAX_STEPS,
    MAX_STORES,
)
from clspo_app.plan.model.order_lines import MAX_ORDER_LINES
from clspo_app.plan.model.scenario import MAX_ADJUSTMENTS, MAX_SCENARIOS
from clspo_app.plan.model.unchecked import fields_of, lists_of_ways, periods_of, rows_of
from clspo_app.text import number, tr

MAX_HEADERS = 100_000


def limit_faults(content: object) -> Iterator[Fault]:
    """It is quick, so it comes before any other check."""
    plan = fields_of(content)
    periods = periods_of(plan) or 0
    items = rows_of(plan.get("items"))
    resources = rows_of(plan.get("resources"))
    scenarios = rows_of(plan.get("scenarios"))
    mappings = rows_of(plan.get("import_mappings"))
    ways = len(items) + sum(_lengths(items, "alternatives"))
    has_alternatives = ways > len(items)
    counted = [fields_of(item) for item in items] if ways <= MAX_ITEMS else []
    steps = [len(routing) for item in counted for routing in lists_of_ways(item, "routing")]
    components = sum(len(parts) for item in counted for parts in lists_of_ways(item, "components"))
    for count, most, what in (
        (ways, MAX_ITEMS, tr("items and alternatives") if has_alternatives else tr("items")),
        (periods, MAX_PERIODS, tr("periods")),
        (
            ways * periods,
            MAX_CELLS,
            tr("item-periods (items and alternatives × periods)")
            if has_alternatives
            else tr("item-periods (items × periods)"),
        ),
        (len(resources), MAX_RESOURCES, tr("resources")),
        (len(rows_of(plan.get("stores"))), MAX_STORES, tr("stores")),
        (len(rows_of(plan.get("order_lines"))), MAX_ORDER_LINES, tr("order lines")),
        (len(scenarios), MAX_SCENARIOS, tr("scenarios")),
        (max(_lengths(scenarios, "adjustments"), default=0), MAX_ADJUSTMENTS, tr("changes in one scenario")),
        (max(steps, default=0), MAX_RESOURCES, tr("resources in one routing")),
        (sum(steps), MAX_STEPS, tr("routing entries")),
        (components, MAX_COMPONENTS, tr("components in all its bills of material")),
        (sum(_lengths(resources, "changeovers")), MAX_CHANGEOVERS, tr("changeovers")),
        (len(mappings) + sum(_lengths(mappings, "headers")), MAX_HEADERS, tr("remembered column headers")),
    ):
        if count > most:
            text = tr("The plan has {count} {what}. The limit is {most}.")
            yield Fault("", text.format(count=number(count), what=what, most=number(most)))


def _lengths(records: Sequence[Any], key: str) -> list[int]:
    return [len(rows_of(fields_of(record).get(key))) for record in records[:MAX_ITEMS]]
