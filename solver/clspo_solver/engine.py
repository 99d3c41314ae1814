"""`auto` and `exact`: a first schedule at once, and then each figure in its turn."""

from collections.abc import Callable
from functools import partial

import numpy as np

from clspo_solver.budget import Budget
from clspo_solver.exact.highs import Highs
from clspo_solver.exact.prover import WHOLE_UP_TO_CELLS, prove, prove_ties
from clspo_solver.first_schedule import first_schedule
from clspo_solver.loading import kernels, wait_for_kernels
from clspo_solver.netting import Goal, Model, net
from clspo_solver.problem import Array
from clspo_solver.run import Run
from clspo_solver.stage import Stage
from clspo_solver.steady import ChangeCosts

SHARES: dict[Goal, float] = {"late": 0.8, "shortfall": 0.5, "cost": 0.98}
"""Of the time that is left; a stage that is proved done hands on the rest."""
TIE_SECONDS = 2.0

Improve = Callable[[Stage, Budget], None]


def run_engine(run: Run, start: Array | None) -> None:
    problem, anchor = run.problem, None
    if start is not None:
        start = np.where(problem.free, np.nan_to_num(start, posinf=0, neginf=0).clip(0), problem.firm_lots)
        if run.settings.steady:
            anchor, run.surcharge = start, ChangeCosts(problem, start)
        run.offer(start)
    if not run.offer(first_schedule(problem)):
        run.offer(problem.firm_lots)  # always legal
    run.report(run.best.figures.cost, now=True)
    if not problem.items:
        run.lower_bound = run.late_bound = 0.0
        return
    highs = Highs()
    try:
        if run.settings.method == "exact":
            highs.prepare()
            _in_stages(run, net(problem, anchor), partial(prove, highs), partial(prove_ties, highs))
        else:
            kernels()
            if problem.demand.size <= WHOLE_UP_TO_CELLS:
                highs.prepare()
            rules = net(problem, anchor)
            if wait_for_kernels(run):
                from clspo_solver.search.strategy import Strategy

                with Strategy(run, highs) as strategy:
                    _in_stages(run, rules, strategy.improve, strategy.break_ties)
    finally:
        highs.release()


def _in_stages(run: Run, rules: Model, improve: Improve, break_ties: Improve) -> None:
    budget, stage, all_proved = Budget.whole(run), Stage(run, "late", rules, rules), True
    for goal, share in SHARES.items():
        stage = stage if goal == "late" else stage.then(goal)
        if goal == "cost" and stage.value == 0:
            stage.raise_bound(0.0)
        if not stage.is_done() and not run.must_end():
            improve(stage, budget.part(share, stage.is_done))
        all_proved &= stage.is_done()
        if run.must_end():
            return
    break_ties(stage, budget.part(1.0, seconds=TIE_SECONDS))
    if not all_proved and not run.must_end():
        run.stop_reason = "time" if run.settings.iterations is None else "iterations"
