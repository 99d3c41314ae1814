"""How a method hands a proved bound to the run."""

from clspo_solver.methods.plant.mip.using_up import trim
from clspo_solver.model.evaluation import Figures, ties
from clspo_solver.model.result import OPTIMAL_GAP
from clspo_solver.runtime.run import Run


def raise_cost_bound(run: Run, bound: float, within: Figures) -> None:
    """`bound` holds for the schedules with no more overload, lateness and shortfall than `within`."""
    figures = run.best.figures
    if all(now <= then or ties(now, then) for now, then in zip(figures[:3], within[:3], strict=True)):
        run.lower_bound = max(run.lower_bound or 0.0, _at_most(run, bound, figures.cost))


def raise_late_bound(run: Run, bound: float) -> None:
    run.late_bound = max(run.late_bound or 0.0, _at_most(run, bound, run.best.figures.late))


def _at_most(run: Run, bound: float, figure: float) -> float:
    """A bound may leave out what a schedule saves by using up components, or by a lot too tiny to tell from none."""
    if bound <= figure:
        return bound
    if bound <= figure * (1 + OPTIMAL_GAP) or trim(run.best).schedule is not run.best:
        return figure
    return bound
