"""Each reason against a recomputation of the whole schedule."""

import numpy as np
import pytest

from clspo_solver import Problem, evaluate
from clspo_solver.diagnosis.hour_values import hour_values
from clspo_solver.diagnosis.lot_reasons import catch_up, coverage, other_choices
from clspo_solver.diagnosis.overtime_reasons import overtime_reasons
from clspo_solver.diagnosis.pegging import Lot
from clspo_solver.diagnosis.trials.barriers import AboveMaximum, Full, Pinned
from clspo_solver.diagnosis.trials.moves import Move
from clspo_solver.methods.construct.first_schedule import first_schedule
from clspo_solver.model.legality import broken_lots, is_legal

SEEDS = range(25)


def plant(seed):
    rng, shape = np.random.default_rng(seed), (5, 6)
    problem = Problem.create(
        *shape,
        2,
        demand=rng.integers(0, 14, shape) * (rng.random(shape) < 0.7),
        orders=rng.integers(0, 14, shape) * (rng.random(shape) < 0.2),
        receipts=5 * (rng.random(shape) < 0.1),
        opening_stock=rng.integers(-2, 12, 5),
        safety_stock=rng.choice([0, 0, 4], (5, 1)),
        holding_cost=rng.uniform(0.2, 2, shape),
        unit_cost=rng.uniform(5, 6, shape),
        setup_cost=rng.uniform(0, 15, shape),
        late_cost=rng.choice([np.nan, np.nan, 3], 5),
        min_lot=rng.choice([0, 0, 8], 5),
        max_lot=rng.choice([np.inf, 20], 5),
        lot_multiple=rng.choice([0, 1, 1, 4], 5),
        firm=np.where(rng.random(shape) < 0.07, rng.integers(0, 6, shape), np.nan),
        regular_hours=rng.integers(4, 24, (2, 6)),
        overtime_limit=rng.choice([0, 4], (2, 6)),
        regular_cost=1,
        overtime_cost=rng.uniform(1, 5, (2, 6)),
        unit_time=rng.choice([0, 0.3, 0.7], (2, 5)),
        setup_time=rng.choice([0, 0, 1], (2, 5)),
    )
    return problem, evaluate(problem, first_schedule(problem))


def moved(schedule, move=None):
    lots = schedule.lots.copy()
    if move is not None:
        lots[move.way, move.target] += move.quantity
        if move.source is not None:
            lots[move.way, move.source] = round(lots[move.way, move.source] - move.quantity, 9)
    return lots


def test_the_other_choices_for_a_lot_do_what_is_said():
    barriers = set()
    for seed in SEEDS:
        problem, schedule = plant(seed)
        for item, period in np.ndindex(schedule.lots.shape):
            lot = Lot(item, period)
            reasons = other_choices(schedule, lot, coverage(schedule, lot).covers)
            short = catch_up(schedule, item, period)
            for trial in filter(None, (reasons.sooner, reasons.later, reasons.merged, short)):
                after = evaluate(problem, moved(schedule, trial.move))
                assert trial.figures == pytest.approx(np.subtract(after.figures, schedule.figures), abs=1e-6)
                assert trial.costs == pytest.approx(np.subtract(after.costs, schedule.costs), abs=1e-6)
                assert (trial.barrier is None) == is_legal(problem, after), (seed, trial)
                assert after.figures.late <= schedule.figures.late + 1e-9
                if isinstance(full := trial.barrier, Full):
                    cell = full.line, trial.move.target
                    assert full.needed == pytest.approx(after.load[cell] - schedule.load[cell])
                    assert full.free == pytest.approx(max(problem.hours_limit[cell] - schedule.load[cell], 0))
                barriers.add(trial.barrier and type(trial.barrier))
    assert barriers == {None, Pinned, AboveMaximum, Full}


def test_a_lot_covers_what_a_queue_of_single_units_gives_it():
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        demand, lots, opening = rng.integers(0, 9, 6), rng.integers(0, 16, 6) * (rng.random(6) < 0.6), seed % 5
        problem = Problem.create(1, 6, 0, demand=demand, opening_stock=opening)
        schedule = evaluate(problem, lots[None].astype(float))
        wanted, made = np.repeat(np.arange(6), demand)[opening:], np.repeat(np.arange(6), lots)
        for period in np.flatnonzero(lots):
            served = [due for due, source in zip(wanted, made, strict=False) if source == period]
            reasons = coverage(schedule, Lot(0, period))
            assert reasons.covers.tolist() == [served.count(due) for due in range(6)]
            assert reasons.surplus == lots[period] - len(served)


def test_a_way_out_of_overtime_is_legal_and_is_found_where_a_single_move_gives_one():
    found = missing = 0
    for seed in SEEDS:
        problem, schedule = plant(seed)

        def is_way_out(move, line, problem=problem, schedule=schedule):
            after = evaluate(problem, moved(schedule, move))
            change = after.overtime[line] - schedule.overtime[line]
            no_shorter = (after.backlog <= schedule.backlog + 1e-6).all() and (after.dip <= schedule.dip + 1e-6).all()
            return no_shorter and change.max() < 1e-6 and change.min() < -1e-6 and is_legal(problem, after)

        for line, period in np.argwhere(schedule.overtime > 1e-6).tolist():
            if trial := overtime_reasons(schedule, line, period).way_out:
                assert is_way_out(trial.move, line), seed
                found += 1
                continue
            missing += 1
            for item, target in np.ndindex(schedule.lots.shape):
                lot = schedule.lots[item, period]
                for quantity in {lot, 1, 4, 8} - {0}:
                    if quantity <= lot and target != period:
                        assert not is_way_out(Move(item, period, target, quantity), line), seed
    assert found > 10
    assert missing > 5


def test_one_more_hour_gains_what_is_said():
    kinds = set()
    for seed in SEEDS:
        problem, schedule = plant(seed)
        values = hour_values(schedule, 5)
        assert [value.rank for value in values] == sorted((value.rank for value in values), reverse=True)
        for value in values:
            hours = problem.regular_hours.copy()
            hours[value.resource, value.period] += 1
            after = evaluate(problem.replace(regular_hours=hours), moved(schedule, *value.moves))
            gain = np.subtract(schedule.figures, after.figures)
            assert gain == pytest.approx((0, value.less_late, value.less_shortfall, value.saving), abs=1e-6)
            assert not broken_lots(problem, after.lots).any()
            without = evaluate(problem, after.lots)
            assert not (is_legal(problem, without) and without.figures.cost < schedule.figures.cost - 0.005)
            kinds.add("overtime" if not value.moves else "more" if value.moves[0].source is None else "later")
    assert kinds == {"overtime", "more", "later"}
