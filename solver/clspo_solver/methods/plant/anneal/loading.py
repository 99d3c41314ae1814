"""The annealer's kernels. This module does not import numba."""

import numpy as np

from clspo_solver.methods.plant.anneal.cooling import Cooling
from clspo_solver.model.evaluation import evaluate
from clspo_solver.model.problem import Problem
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.loading import Kernels
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.settings import Settings


def _call_each_once() -> None:
    from clspo_solver.methods.plant.anneal.annealer import Annealer  # this imports numba

    toy = Problem.create(2, 2, 1, demand=1, unit_time=1, regular_hours=2, carry_over=True)
    start = evaluate(toy, toy.demand)
    budget = Budget.whole(Run(toy, Settings(iterations=10)))
    Annealer(start, None, np.random.default_rng(0)).cool(start, Cooling(), budget, lambda _: None)


KERNELS = Kernels(_call_each_once)
