"""Items that share no line, component or store are solved apart."""

import numpy as np
import pytest

from clspo_solver import Problem, Settings, evaluate, solve
from clspo_solver.methods.by_parts import kernels_of_parts
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule
from clspo_solver.methods.one_level.loading import KERNELS
from clspo_solver.methods.parts import independent_parts, joined
from clspo_solver.model.legality import is_legal
from random_plants import whole_plant


def ways_of_parts(problem, most=99):
    return sorted(part.ways.tolist() for part in independent_parts(problem, most))


def test_a_line_a_component_and_a_store_each_link_items():
    unit_time = np.zeros((3, 9))
    unit_time[[0, 0, 1, 2], [0, 1, 2, 8]] = 1
    store = [-1, -1, -1, -1, 0, 0, -1, -1]
    problem = Problem.create(
        8, 2, 3, stores=1, demand=1, unit_time=unit_time, components=[(2, 3, 1)], store=store, alternative_of=[5]
    )
    assert ways_of_parts(problem) == [[0, 1], [2, 3], [4, 5, 8], [6, 7]]


def test_many_small_parts_are_bundled():
    problem = Problem.create(40, 2, 40, demand=1, unit_time=np.eye(40))
    assert [len(ways) for ways in ways_of_parts(problem, 4)] == [10] * 4


@pytest.mark.parametrize("seed", range(40))
def test_the_parts_figures_add_up_to_the_wholes(seed):
    problem = whole_plant(seed, items=5, periods=4, lines=6, alternatives=1)
    whole = first_plant_schedule(problem)
    parts = independent_parts(problem, 99)
    shares = [part.share_of(whole) for part in parts]
    figures = [evaluate(part.problem, share).figures for part, share in zip(parts, shares, strict=True)]
    assert np.sum(figures, axis=0) == pytest.approx(evaluate(problem, whole).figures)
    assert np.array_equal(joined(problem, parts, shares).order, whole.order)


def test_copies_of_a_plan_reach_as_many_times_its_optimum_and_its_bound():
    def copies(count):
        return Problem.create(
            2 * count,
            3,
            count,
            demand=np.tile([[4, 9, 6], [0, 0, 0]], (count, 1)),
            holding_cost=1,
            setup_cost=7,
            regular_hours=13,
            unit_time=np.kron(np.eye(count), [1, 1]),
            carry_over=True,
            components=[(2 * copy, 2 * copy + 1, 1) for copy in range(count)],
        )

    one, five = (solve(copies(count), Settings(iterations=10**6)) for count in (1, 5))
    assert five.figures == pytest.approx(5 * np.array(one.figures))
    assert five.status == one.status == "optimal"
    assert is_legal(copies(5), evaluate(copies(5), five.schedule))


def test_a_one_level_plan_needs_none_of_the_plants_kernels():
    assert kernels_of_parts(Problem.create(20, 9, 1, demand=1, unit_time=1), Settings()) == [KERNELS]
