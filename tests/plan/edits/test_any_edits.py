"""Whatever a planner does to a whole plant, it can be saved and opened, and its orders list each lot once."""

import contextlib
import random
from datetime import date

import pytest

from clspo_app.plan import InputError
from clspo_app.plan.analysis.changes import changes_since_release
from clspo_app.plan.analysis.warnings import warnings_of
from clspo_app.plan.edits import change_calendar, edited, with_records, without_records
from clspo_app.plan.edits.changeovers import without_family
from clspo_app.plan.edits.pins import freeze, place_lot, unpin_all
from clspo_app.plan.edits.release import release
from clspo_app.plan.edits.roll import roll
from clspo_app.plan.edits.ways import with_components, with_way, without_alternative
from clspo_app.plan.model.records import Component, Item, Resource, Step
from clspo_app.plan.model.ways import ways_of
from random_plans import random_plan, randomly_scheduled
from tiny_plans import assert_consistent


def any_edit(plan, chance):
    ways, periods = ways_of(plan), plan.calendar.periods
    way, row, line = (chance.randrange(len(rows)) for rows in (ways, plan.items, plan.resources))
    item, resource = plan.items[row], plan.resources[line]
    calendar = plan.calendar.replace(
        start=date(2027, chance.choice([1, 2]), 1), bucket=chance.choice(["day", "week", "month"]), periods=5
    )
    edits = [
        lambda: with_records(plan, Item, {row: edited(plan, item, code=chance.choice(["Light", "New"]))}),
        lambda: with_records(plan, Resource, {line: edited(plan, resource, carry_over=not resource.carry_over)}),
        lambda: without_records(plan, Item, [item.code]) if len(plan.items) > 1 else plan,
        lambda: without_records(plan, Resource, [resource.code]) if len(plan.resources) > 1 else plan,
        lambda: without_alternative(plan, ways[way].item_row, ways[way].alternative),
        lambda: without_family(plan, "Dark"),
        lambda: with_way(plan, way, routing=(Step(resource=resource.code),)),
        lambda: with_components(plan, way, [Component(item=item.code, quantity=2)]),
        lambda: place_lot(plan, way, chance.randrange(periods), way, chance.randrange(periods), line, row),
        lambda: freeze(plan, chance.randint(0, periods)),
        lambda: unpin_all(plan),
        lambda: roll(plan, 1, 1),
        lambda: change_calendar(plan, calendar),
    ]
    return chance.choice(edits)()


@pytest.mark.parametrize("seed", range(40))
def test_any_edits_leave_the_plan_consistent(seed):
    chance, plan = random.Random(seed), release(randomly_scheduled(random_plan(seed), seed), date(2027, 1, 1))
    for _ in range(8):
        with contextlib.suppress(InputError):
            plan = any_edit(plan, chance)
        assert_consistent(plan)
        assert "unknown code" not in [warning.kind for warning in warnings_of(plan)]
        assert all(change.sentence(plan) for change in changes_since_release(plan))
