"""`auto` and `exact`: a first schedule at once, and then each figure in its turn."""

from collections.abc import Callable
from functools import partial

import numpy as np

from clspo_solver.methods.construct.first_schedule import first_schedule
from clspo_solver.methods.highs.process import HighsProcess
from clspo_solver.methods.one_level.loading import KERNELS, needs_kernels
from clspo_solver.methods.one_level.mip.prover import WHOLE_UP_TO_CELLS, prove, prove_ties
from clspo_solver.methods.one_level.netted.netting import Model, net
from clspo_solver.methods.one_level.netted.objectives import Goal, has_priced_shortage
from clspo_solver.methods.one_level.netted.stage import Stage, ties_are_likely
from clspo_solver.methods.steady import ChangeCosts
from clspo_solver.model.problem import Array
from clspo_solver.model.rules import ONE_LEVEL, UnsupportedRules
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.loading import LOADING_SECONDS
from clspo_solver.runtime.run import Run

SUPPORTED_RULES = ONE_LEVEL
"""Those that the netted model states. The search, the prices and the program, and so their bounds, all work on it."""

Improve = Callable[[Stage, Budget], None]

SHARES: dict[Goal, float] = {"late": 0.7, "shortfall": 0.4, "cost": 0.99}
"""Of the time that is left. A stage that is proved done hands on the rest."""
SHARES_WITH_PRICED_SHORTAGE: dict[Goal, float] = {"late": 0.5, "shortfall": 0.35, "cost": 0.99}
"""Then much of the shortage is a cost, and is only dealt with in the last stage."""
COST_SHARE_BEFORE_TIES = 0.85
TIE_SECONDS = 2.0


def run_engine(run: Run, start: Array | None) -> None:
    problem = run.problem
    if unsupported := problem.rules - SUPPORTED_RULES:
        raise UnsupportedRules(run.settings.method, unsupported)
    steady_lots = None
    if start is not None:
        start = np.where(problem.free, np.nan_to_num(start, posinf=0).clip(0), problem.firm_lots)
        if run.settings.steady:
            steady_lots = start
            run.surcharge = run.surcharge or ChangeCosts(problem, start)
        run.offer(start)
    if not run.offer(first_schedule(problem)):
        run.offer(problem.firm_lots)  # always legal
    run.report(run.best.figures.cost, now=True)
    if not problem.items:
        run.lower_bound = run.late_bound = 0.0
    if not problem.items or run.is_stopped():
        return
    with HighsProcess(run.note) as highs:
        if run.settings.method == "exact" or problem.demand.size <= WHOLE_UP_TO_CELLS:
            highs.prepare()
        rules = net(problem, steady_lots)
        if run.settings.method == "exact":
            is_proved = _by_highs(rules, highs, Budget.whole(run))
        else:
            is_proved = _by_search(run, rules, highs)
    if not is_proved and not run.must_end():
        run.stop_reason = "time" if run.settings.iterations is None else "iterations"


def _by_highs(rules: Model, highs: HighsProcess, budget: Budget) -> bool:
    return _in_stages(rules, budget, partial(prove, highs), partial(prove_ties, highs))


def _by_search(run: Run, rules: Model, highs: HighsProcess) -> bool:
    if not needs_kernels(run.problem, run.settings) and _by_highs(rules, highs, Budget.whole(run).part(0.3)):
        return True
    with KERNELS.off_the_clock(run):
        is_small = run.problem.demand.size <= WHOLE_UP_TO_CELLS
        if is_small and run.settings.iterations is None and not KERNELS.wait(run, LOADING_SECONDS):
            # A first run. HiGHS needs no compiling, and may well be done before that is.
            meanwhile = Budget.whole(run).part(1.0, KERNELS.are_ready)
            if _by_highs(rules, highs, meanwhile):
                return True
        if not KERNELS.wait(run):
            return False
    run.lower_bound = None  # it held for the lateness and shortfall reached so far, which may now change
    from clspo_solver.methods.one_level.auto.strategy import Strategy

    strategy = Strategy(run, highs)
    return _in_stages(rules, Budget.whole(run), strategy.improve, strategy.break_ties)


def _in_stages(rules: Model, budget: Budget, improve: Improve, break_ties: Improve) -> bool:
    """Whether every figure is proved to be the least."""
    run = budget.run
    stage = Stage(run, "late", rules)
    is_proved = True
    shares = SHARES_WITH_PRICED_SHORTAGE if has_priced_shortage(run.problem) else SHARES
    for goal, share in shares.items():
        if budget.is_over():
            return False
        stage = stage if goal == "late" else stage.then(goal)
        if goal == "cost":
            share = COST_SHARE_BEFORE_TIES if ties_are_likely(run.problem) else share
            if stage.value == 0:
                stage.raise_bound(0.0)
        if not stage.is_done() and not budget.is_over():
            improve(stage, budget.part(share, stage.is_done))
        stage.publish_bound()
        is_proved &= stage.is_done()
        if goal == "shortfall":
            run.service_is_proved = is_proved
    if not budget.is_over():
        break_ties(stage, budget.part(1.0, seconds=TIE_SECONDS))
    return is_proved
