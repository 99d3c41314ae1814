"""The routes' kernels. This module does not import numba."""

import numpy as np

from clspo_solver.model.problem import Problem
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.loading import Kernels
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.settings import Settings


def _call_each_once() -> None:
    from clspo_solver.methods.plant.routes.annealer import SetupAnnealer  # this imports numba

    toy = Problem.create(2, 2, 1, demand=1, unit_time=1, regular_hours=4, setup_cost=1, lot_multiple=0)
    run = Run(toy, Settings(iterations=10))
    run.offer(toy.demand)
    SetupAnnealer(toy, np.random.default_rng(0)).cool(Budget.whole(run))


KERNELS = Kernels(_call_each_once)
