"""The bound's kernels. This module does not import numba."""

from clspo_solver.model.evaluation import evaluate
from clspo_solver.model.problem import Problem
from clspo_solver.runtime.loading import Kernels


def _call_each_once() -> None:
    from clspo_solver.methods.plant.bound.ascent import Ascent  # this imports numba

    changeovers = [(0, 0, 1, 0, 1), (0, 1, 0, 0, 1)]
    toy = Problem.create(2, 2, 1, demand=1, unit_time=1, regular_hours=2, setup_cost=2, changeovers=changeovers)
    Ascent(evaluate(toy, toy.demand), counts_cost=True).step(0.1, lambda: False)


KERNELS = Kernels(_call_each_once)
