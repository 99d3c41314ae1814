"""Pins by way, with the place in the order."""

import random

import numpy as np
import pytest

from clspo_app.plan import InputError, load_plan, to_problem, with_result
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date, schedule_of
from clspo_app.plan.analysis.changes import changes_since_release
from clspo_app.plan.edits.pins import change_pins, freeze, frozen_periods, has_pins, place_lot, unpin_all, way_on_line
from clspo_app.plan.edits.ways import with_way
from clspo_solver import Settings, solve
from tiny_plans import WHOLE_PLANT, assert_consistent, reopened

JAR, CHILI, SAUCE, GLASS, OLD_LINE, CO_PACKER = range(6)
MIXER, FILL_1, FILL_2 = range(3)


@pytest.fixture
def plan():
    return unpin_all(load_plan(WHOLE_PLANT))


def sentences(plan):
    return [change.sentence(plan) for change in changes_since_release(plan)]


def test_a_lot_dragged_to_another_place_stays_there_through_a_solve(plan):
    placed = place_lot(plan, CHILI, 2, CHILI, 2, FILL_1, before=JAR)
    assert placed.items[CHILI].firm == (None, None, 200)
    assert placed.resources[FILL_1].pinned_order == (None, None, ("Chili jar", "Jar"))
    assert placed.schedule.sequence["Fill 1"][2] == ("Chili jar", "Jar")
    assert placed.schedule.sequence["Fill 2"] is plan.schedule.sequence["Fill 2"]
    assert sentences(placed) == ["Chili jar now runs before Jar on Fill 1 in 2027-W03."]
    solved = with_result(placed, solve(to_problem(placed), Settings(iterations=50, threads=1)))
    assert solved.schedule.sequence["Fill 1"][2][0] == "Chili jar"
    assert not has_pins(change_pins(placed, {(CHILI, 2): None}))


def test_a_lot_dragged_to_another_line_gives_as_many_good_units(plan):
    assert [way_on_line(plan, JAR, line) for line in (MIXER, FILL_1, FILL_2)] == [None, JAR, OLD_LINE]
    placed = place_lot(plan, JAR, 1, OLD_LINE, 1, FILL_2)
    assert (placed.items[JAR].firm, placed.items[JAR].alternatives[0].firm) == ((None, 0, None), (None, 820, None))
    assert placed.schedule.production["Jar"] == (100, 820, 1206)
    assert placed.schedule.sequence["Fill 1"][1] == ("Chili jar",)
    assert placed.schedule.sequence["Fill 2"][1] == (("Jar", "Old line"),)
    assert sentences(placed) == ["Jar: the lot of 800 in 2027-W02 becomes a lot of 820 of Jar (Old line)."]


def test_a_lot_cannot_go_where_it_cannot_be_made(plan):
    with pytest.raises(InputError, match="no way to be made on Fill 2"):
        place_lot(plan, CHILI, 0, CHILI, 0, FILL_2)
    with pytest.raises(InputError, match="same item"):
        place_lot(plan, CHILI, 0, OLD_LINE, 0)


def test_any_drags_leave_a_schedule_that_is_whole_and_reads_back_the_same(plan):
    chance = random.Random(1)
    for _ in range(200):
        way, period = chance.choice(np.argwhere(schedule_of(plan).lots).tolist())
        line = chance.choice([FILL_1, FILL_2])
        to_way = way_on_line(plan, way, line)
        if chance.random() < 0.3:
            plan = change_pins(plan, {(way, chance.randrange(3)): chance.choice([None, 0.1, 70])})
        elif to_way is not None:
            plan = place_lot(plan, way, period, to_way, chance.randrange(3), line, chance.choice([None, JAR, CHILI]))
        assert_consistent(plan)
        assert not is_out_of_date(reopened(plan))
        assert evaluation_of(reopened(plan)).figures == pytest.approx(evaluation_of(plan).figures)


def test_freezing_pins_every_way_and_the_order(plan):
    frozen = freeze(plan, 3)
    assert frozen_periods(frozen) == 3
    assert [way.firm for way in frozen.items[JAR].alternatives] == [(0, 0, 300), (100, 0, 0)]
    assert frozen.items[JAR].firm == (0, 800, 906)
    assert frozen.resources[FILL_1].pinned_order == (None, ("Chili jar", "Jar"), ("Jar", "Chili jar"))
    assert freeze(frozen, 2).resources[FILL_1].pinned_order == (None, ("Chili jar", "Jar"), None)
    assert freeze(frozen, 0).items == plan.items


def test_freezing_keeps_a_released_order_that_the_schedule_lacks(plan):
    frozen = freeze(with_way(plan, JAR, at_least=(40, 500, 0)), 1)
    assert (frozen.items[JAR].firm, frozen.items[JAR].at_least) == ((40, None, None), (40, 500, 0))
    assert frozen.resources[FILL_1].pinned_order[0] == ("Chili jar", "Jar")
    assert_consistent(frozen)
