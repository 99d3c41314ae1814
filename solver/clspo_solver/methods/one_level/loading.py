"""The one-level engine's kernels, and when it needs them."""

from clspo_solver.model.problem import Problem
from clspo_solver.runtime.loading import Kernels
from clspo_solver.runtime.settings import Settings

HIGHS_FIRST_UP_TO_CELLS = 30


def _call_each_once() -> None:
    from clspo_solver.methods.one_level.auto.toy_solve import solve_toy_plan  # this imports numba

    solve_toy_plan()


KERNELS = Kernels(_call_each_once)


def needs_kernels(problem: Problem, settings: Settings) -> bool:
    """False for the other methods, and for a plan so small that HiGHS is likely to prove it at once."""
    return settings.method == "auto" and problem.demand.size > HIGHS_FIRST_UP_TO_CELLS
