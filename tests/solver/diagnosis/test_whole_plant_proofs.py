"""On made-up plants that mix every rule: the proofs and the cure, against proved optima."""

from collections import Counter
from enum import Enum

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.diagnosis.extra_hours import MOST_CELLS_UNGUIDED, find_extra_hours
from clspo_solver.diagnosis.hours_problem import counted_floor
from clspo_solver.diagnosis.proofs import material_shortages, obstacles, shortages
from clspo_solver.diagnosis.proofs import supply as supplies
from clspo_solver.diagnosis.proofs.needs import needs_of
from clspo_solver.diagnosis.proofs.obstacles import Cause
from clspo_solver.diagnosis.proofs.pinned import pinned_flows, pinned_hours
from clspo_solver.diagnosis.proofs.scope import SUPPORTED
from clspo_solver.diagnosis.proofs.shortages import hours_needed
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule, made_legal
from clspo_solver.model.legality import is_legal
from clspo_solver.model.rules import EVERY_RULE
from clspo_solver.model.structures import NO_ORDER
from plant_enumeration import TooManyTablesError, best_rank
from random_plants import whole_plant


def with_any_hours(problem):
    return problem.replace(overtime_limit=1e4)


def sometimes_frozen(problem, seed):
    """Every third plant has its first periods firm, at the lots of its first schedule."""
    if seed % 3:
        return problem
    is_frozen = np.arange(problem.periods) <= seed % 2
    return problem.replace(firm=np.where(is_frozen, first_plant_schedule(problem).lots, problem.firm))


def legal_schedules(problem, seed, count=3):
    """The first schedule, and random lots made legal, most of which make too much."""
    random = np.random.default_rng(seed)
    yield evaluate(problem, first_plant_schedule(problem))
    for _ in range(count):
        lots = random.integers(0, 12, problem.firm.shape) * (random.random(problem.firm.shape) < 0.6)
        yield evaluate(problem, made_legal(problem, lots.astype(float), NO_ORDER))


def test_no_legal_schedule_gets_more_of_an_item_than_is_proved_possible():
    for seed in range(40):
        problem = sometimes_frozen(whole_plant(seed, items=4, periods=4, alternatives=2, any_amount=True), seed)
        tiers = [(problem, supplies.within_components_and_hours), (with_any_hours(problem), supplies.within_components)]
        for plant, bound in tiers:
            supply = bound(problem)
            for now in legal_schedules(plant, seed):
                assert is_legal(plant, now)
                chosen = now.arrivals - pinned_flows(problem).arrivals
                assert (chosen <= supply.per_period + 1e-5).all(), seed
                assert (chosen.cumsum(1) <= supply.so_far + 1e-5).all(), seed
                assert (now.stock <= supplies.highest_stock(problem, supply) + 1e-5).all(), seed
                for item, obstacle in obstacles(problem).items():
                    if obstacle.is_beyond_hours or plant is problem:
                        assert (now.backlog[item] >= obstacle.least_short - 1e-5).all(), seed


@pytest.mark.parametrize("safety", [False, True])
def test_a_schedule_that_is_on_time_makes_and_takes_at_least_what_is_proved(safety):
    on_time = 0
    for seed in range(150):
        problem = whole_plant(seed, items=4, periods=4, alternatives=2, any_amount=True).replace(store=-1)
        problem = problem.replace(demand=problem.demand * (np.arange(4) > 0), orders=0, overdue=0)
        problem = sometimes_frozen(with_any_hours(problem), seed).replace(overtime_limit=problem.overtime_limit)
        plant = with_any_hours(problem)
        now = evaluate(plant, first_plant_schedule(plant))
        if any(now.figures[1 : 2 + safety]):
            continue
        on_time += 1
        chosen = (now.arrivals - pinned_flows(problem).arrivals).cumsum(1)
        needs = needs_of(problem, supplies.within_components(problem), safety=safety)
        assert (chosen >= needs.arrived - 1e-5).all(), seed
        hours = (now.load - pinned_hours(problem)).cumsum(1)
        assert (hours >= hours_needed(problem, safety=safety) - 1e-5).all(), seed
        past = np.maximum(now.load - np.maximum(problem.hours_limit, pinned_hours(problem)), 0)
        for shortage in shortages(problem, safety=safety):
            assert past[list(shortage.lines), : shortage.period + 1].sum() >= shortage.hours - 1e-5, seed
        assert np.maximum(now.load - problem.hours_limit, 0).sum() >= counted_floor(problem, safety) - 1e-5, seed
        assert not material_shortages(problem, safety=safety), seed
        assert not any(found.is_beyond_hours for found in obstacles(problem, safety=safety).values()), seed
    assert on_time > 40


def least_late(problem):
    return best_rank(problem)[1]


def test_what_is_proved_late_is_late_in_the_best_of_all_schedules():
    seen = Counter()
    for seed in range(120):
        problem = whole_plant(seed, items=3, periods=2 + seed % 2, lines=1)
        found, materials, lines = obstacles(problem), material_shortages(problem), shortages(problem)
        try:
            if found or materials or lines:
                assert least_late(problem) > 0, seed
            if materials or any(obstacle.is_beyond_hours for obstacle in found.values()):
                assert least_late(with_any_hours(problem)) > 0, seed
        except TooManyTablesError:
            continue
        seen.update(obstacle.cause for obstacle in found.values())
        seen.update(materials=len(materials), lines=len(lines))
    assert all(seen[kind] >= 3 for kind in (Cause.COMPONENT, Cause.LEAD_TIME, Cause.HOURS, "materials", "lines")), seen


def test_the_cure_is_legal_in_whole_blocks_and_as_punctual_as_any_hours_allow():
    cured = in_blocks = 0
    for seed in range(24):
        problem = whole_plant(seed, items=3, periods=3)
        found = find_extra_hours(problem, Settings(method="exact", threads=1, iterations=2000))
        plant = problem.replace(overtime_limit=problem.overtime_limit + found.hours)
        now = evaluate(plant, found.result.schedule)
        assert is_legal(plant, now), seed
        assert not now.figures.overload, seed
        ample = solve(with_any_hours(problem), Settings(method="exact", threads=1, iterations=2000))
        assert now.figures.late == pytest.approx(ample.figures.late, abs=1e-6), seed
        has_block = problem.overtime_block > 0
        blocks = found.hours[has_block] / problem.overtime_block[has_block]
        assert blocks == pytest.approx(blocks.round()), seed
        if found.is_fewest and found.hours.any():
            cell = np.unravel_index(found.hours.argmax(), found.hours.shape)
            fewer = found.hours.copy()
            fewer[cell] = max(fewer[cell] - (problem.overtime_block[cell] or 0.1), 0)
            rival = solve(problem.replace(overtime_limit=problem.overtime_limit + fewer), Settings(method="exact"))
            assert rival.figures.overload or rival.figures.late > now.figures.late + 1e-9, seed
            cured += 1
        in_blocks += blocks.any()
    assert cured >= 3
    assert in_blocks >= 1


def test_a_cure_keeps_to_the_hours_that_can_be_had_and_is_as_punctual_as_they_allow():
    exact, held_back = Settings(method="exact", threads=1, iterations=2000), 0
    for seed in range(10):
        problem = whole_plant(seed, items=3, periods=3)
        problem = problem.replace(regular_hours=problem.regular_hours / 2, overtime_block=0)
        most = np.random.default_rng(seed).choice([0.0, 1.0, 3.0], problem.hours_limit.shape)
        found = find_extra_hours(problem, exact, most=most)
        assert (found.hours <= most).all(), seed
        plant = problem.replace(overtime_limit=problem.overtime_limit + found.hours)
        assert is_legal(plant, evaluate(plant, found.result.schedule)), seed
        best = solve(problem.replace(overtime_limit=problem.overtime_limit + most), exact)
        assert found.result.figures[:2] == pytest.approx(best.figures[:2], abs=1e-5), seed
        held_back += found.more_hours is not None
    assert held_back >= 2


def test_a_large_plants_cure_is_legal_and_no_later_than_its_schedule():
    problem = whole_plant(1, items=30, periods=12, lines=3, alternatives=4, size=3)
    assert problem.firm.size > MOST_CELLS_UNGUIDED
    present = evaluate(problem, first_plant_schedule(problem))
    found = find_extra_hours(problem, Settings(threads=1, iterations=20_000), present.schedule)
    plant = problem.replace(overtime_limit=problem.overtime_limit + found.hours)
    cured = evaluate(plant, found.result.schedule)
    assert is_legal(plant, cured)
    assert not cured.figures.overload
    assert cured.figures.late < present.figures.late


def test_lines_that_stand_in_for_each_other_are_short_together():
    problem = Problem.create(1, 1, 2, demand=50, regular_hours=20, alternative_of=[0], unit_time=[[1, 0], [0, 2]])
    (shortage,) = shortages(problem)
    assert (shortage.lines, shortage.hours) == ((0, 1), pytest.approx(10, abs=1e-4))


def test_no_proof_is_offered_under_a_rule_that_it_does_not_know():
    def late_plant():
        return Problem.create(2, 1, 1, demand=[[9], [0]], components=[(0, 1, 1)], lead_time=[0, 1], unit_time=1)

    known, unknown = late_plant(), late_plant()
    vars(unknown)["rules"] = known.rules | {Enum("LaterRule", "MAGIC").MAGIC}
    assert SUPPORTED == EVERY_RULE, "check the proofs against the new rule, and then list it"
    assert obstacles(known)
    assert material_shortages(known)
    assert not (obstacles(unknown) or material_shortages(unknown) or shortages(unknown) or hours_needed(unknown).any())
