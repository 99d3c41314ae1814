"""`auto` and `exact` for a plant with any of the rules."""

import numpy as np

from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule, made_legal
from clspo_solver.methods.plant.mip.exact import solve_exactly
from clspo_solver.methods.steady import ChangeCosts
from clspo_solver.model.rules import EVERY_RULE
from clspo_solver.model.schedule import Schedule, ordered_like
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run

SUPPORTED_RULES = EVERY_RULE


def begin_plant(run: Run, start: Schedule | None) -> None:
    """Give the run a legal schedule, which is no worse than a legal start."""
    problem = run.problem
    if start is None:
        run.offer(problem.pinned_lots)  # always legal
    else:
        lots = np.where(problem.free, np.fmax(np.nan_to_num(start.lots, posinf=0), problem.at_least), problem.firm)
        start = ordered_like(problem, lots, start.order)
        if run.settings.steady:
            run.surcharge = ChangeCosts(problem, start)
        if not run.offer(start):
            run.offer(problem.pinned_lots)
            run.offer(made_legal(problem, start.lots, start.order))
    run.offer(first_plant_schedule(problem))
    run.report(run.best.figures.cost, now=True)


def improve_plant(run: Run) -> None:
    if not solve_exactly(run, Budget.whole(run)) and not run.must_end():
        run.stop_reason = "time" if run.settings.iterations is None else "iterations"
