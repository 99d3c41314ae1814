"""On made-up plants that mix every rule: each choice that is tried, against an evaluation of the whole schedule."""

from collections import Counter
from functools import cache

import numpy as np
import pytest

from clspo_solver import evaluate
from clspo_solver.diagnosis.hour_values import hour_values
from clspo_solver.diagnosis.lot_reasons import catch_up, coverage, other_choices, other_place
from clspo_solver.diagnosis.overtime_reasons import overtime_reasons
from clspo_solver.diagnosis.pegging import Lot
from clspo_solver.diagnosis.trials.barriers import Full, Lack, LotBarrier, Overfull
from clspo_solver.diagnosis.trials.moves import moved
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule
from clspo_solver.model.hours import hours_over
from clspo_solver.model.legality import broken_lots, chosen_lots, is_legal, is_well_ordered, missing_components
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import Order
from random_plants import whole_plant

SEEDS = range(60)


@cache
def scheduled(seed):
    problem = whole_plant(seed, items=6, periods=5, lines=3, alternatives=2, size=3, any_amount=True)
    problem = problem.replace(regular_hours=problem.regular_hours * (1 + seed % 3), store_space=problem.store_space * 2)
    return evaluate(problem, first_plant_schedule(problem))


def trials_of(now):
    for lot in map(Lot._make, np.argwhere(now.schedule.lots).tolist()):
        found = other_choices(now, lot, coverage(now, lot).covers)
        yield from filter(None, (found.sooner, found.later, found.merged, found.other_way, found.other_place))
    for item, period in np.argwhere(now.backlog + now.dip).tolist():
        yield from filter(None, [catch_up(now, item, period)])


def after(now, *moves, problem=None):
    return evaluate(problem or now.problem, moved(now.problem, now.schedule, moves))


def check_barrier(now, then, barrier):
    problem = now.problem
    match barrier:
        case Full(line, period, needed, free):
            assert then.overload[line, period] > 0
            assert needed == pytest.approx(then.load[line, period] - now.load[line, period], abs=1e-9)
            assert free == pytest.approx(max(problem.hours_limit[line, period] - now.load[line, period], 0), abs=1e-9)
        case Lack(item, period, quantity):
            parents = problem.components.way[problem.components.item == item]
            was_for_pins_alone = not chosen_lots(problem, now.schedule.lots)[parents, period].any()
            is_joined = was_for_pins_alone and chosen_lots(problem, then.schedule.lots)[parents, period].any()
            excused = 0 if is_joined else missing_components(problem, now)[item, period]
            assert quantity == pytest.approx(missing_components(problem, then)[item, period] - excused, abs=1e-6)
        case Overfull(store, period, excess):
            assert excess == pytest.approx(hours_over(then.fill, problem.store_room)[store, period])
        case LotBarrier(way, period):
            assert broken_lots(problem, then.schedule.lots)[way, period]


def test_a_trial_on_a_part_of_the_plant_is_that_of_the_whole():
    seen = Counter()
    for seed in SEEDS[:12]:
        now = scheduled(seed)
        problem = now.problem
        for trial in trials_of(now):
            then = after(now, trial.move, *trial.along)
            assert trial.figures == pytest.approx(np.subtract(then.figures, now.figures), abs=1e-6), seed
            assert trial.costs == pytest.approx(np.subtract(then.costs, now.costs), abs=1e-6), seed
            assert trial.setup_hours == pytest.approx(then.setup_hours.sum() - now.setup_hours.sum(), abs=1e-9)
            assert is_well_ordered(problem, then.schedule), seed
            assert (then.schedule.lots >= 0).all(), seed
            assert trial.barriers or is_legal(problem, then), (seed, trial)
            assert not trial.improves or then.beats(now), (seed, trial)
            for barrier in trial.barriers:
                check_barrier(now, then, barrier)
            seen.update(map(type, trial.barriers))
            seen.update(
                along=bool(trial.along), other_way=trial.move.other_way is not None, expired=bool(trial.expired)
            )
    assert all(seen[kind] >= 3 for kind in (Full, Lack, Overfull, "along", "other_way", "expired")), seen


def test_the_next_best_place_has_the_fewest_changeover_hours_of_all_others():
    compared = 0
    for seed in SEEDS:
        now = scheduled(seed)
        problem, steps, lists = now.problem, now.problem.sequenced_steps, now.schedule.order.as_lists()
        for lot in map(Lot._make, np.argwhere(now.schedule.lots).tolist()):
            lines = steps.resource[steps.way == lot.way].tolist()
            if len(lines) != 1 or not (trial := other_place(now, lot)):
                continue
            key = lines[0], lot.period
            others = [way for way in lists[key] if way != lot.way]
            orders = [[*others[:at], lot.way, *others[at:]] for at in range(len(others) + 1)]
            schedules = [
                Schedule(now.schedule.lots, Order.from_lists(lists | {key: ways}))
                for ways in orders
                if ways != lists[key]
            ]
            hours = [evaluate(problem, each).setup_hours.sum() for each in schedules if is_well_ordered(problem, each)]
            if len(hours) == len(others):
                assert now.setup_hours.sum() + trial.setup_hours == pytest.approx(min(hours)), seed
                compared += len(hours) > 1
    assert compared >= 10


def test_a_way_out_of_overtime_is_legal_pays_less_and_makes_nothing_later():
    found = 0
    for seed in SEEDS:
        now = scheduled(seed)
        for line, period in np.argwhere(now.overtime > 1e-6).tolist():
            if trial := overtime_reasons(now, line, period).way_out:
                then = after(now, trial.move, *trial.along)
                assert is_legal(now.problem, then), seed
                assert then.paid_overtime[line, period] < now.paid_overtime[line, period], seed
                assert (np.subtract(then.figures, now.figures)[1:3] <= 1e-6).all(), seed
                found += 1
    assert found >= 10


def test_one_more_hour_gains_what_is_said():
    with_moves = 0
    for seed in SEEDS:
        now = scheduled(seed)
        for value in hour_values(now, 3):
            hours = now.problem.regular_hours.copy()
            hours[value.resource, value.period] += 1
            problem = now.problem.replace(regular_hours=hours)
            then = after(now, *value.moves, problem=problem)
            gain = np.subtract(now.figures, then.figures)[1:]
            assert gain == pytest.approx((value.less_late, value.less_shortfall, value.saving), abs=1e-6), seed
            assert is_legal(problem, then), seed
            with_moves += bool(value.moves)
    assert with_moves >= 10
