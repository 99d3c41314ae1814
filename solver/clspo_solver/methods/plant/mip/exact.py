"""The whole plan by HiGHS, one goal after another, each within what the goals before it have reached."""

import numpy as np

from clspo_solver.methods.highs.messages import Caller, Effort, News
from clspo_solver.methods.highs.process import HighsProcess
from clspo_solver.methods.plant.bounds import offer_under_bounds, raise_cost_bound, raise_late_bound
from clspo_solver.methods.plant.mip.task import Goal, Scope, Steadiness, Task, is_tiny, value_of
from clspo_solver.model.problem import Problem
from clspo_solver.model.result import OPTIMAL_GAP
from clspo_solver.model.schedule import Schedule
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run

SHARES = {Goal.OVERLOAD: 0.3, Goal.LATE: 0.6, Goal.SHORTFALL: 0.5, Goal.COST: 1.0}
"""Of the time that is left. A goal that is proved hands on the rest."""
TIES = Goal.WASTE, Goal.OVERTIME, Goal.STOCK
TIE_SECONDS = 2.0
MOVES_PER_NODE = 50_000
TINY_PLAN_NODES = 20_000
LARGE_FROM_SIZE = 20_000
LARGEST_SIZE = 1_000_000
"""A program larger than this takes gigabytes, and HiGHS gets nowhere with it."""


def program_size(problem: Problem) -> int:
    """About how many decisions the whole program has: setups, and changeovers from each family."""
    steps, table = problem.sequenced_steps, problem.changeovers
    line_and_family = np.unique(np.c_[table.resource, table.from_family], axis=0)
    families = np.bincount(line_and_family[:, 0], minlength=problem.resources)
    ways = np.bincount(steps.resource, minlength=problem.resources)
    return int(problem.ways + ways @ np.minimum(families, ways)) * problem.periods


def solve_exactly(run: Run, budget: Budget) -> bool:
    """Improve the run's best schedule and its bounds. Returns whether every figure is proved to be the least."""
    if program_size(run.problem) > LARGEST_SIZE:
        return False
    with HighsProcess(run.note) as highs:
        prover = Prover(run, highs)
        is_proved = True
        for goal, share in SHARES.items():
            if goal == Goal.COST:
                run.service_is_proved |= is_proved
            if goal == Goal.COST or not run.service_is_proved:
                is_proved &= prover.prove(goal, budget.part(share))
        if is_proved:
            prover.finish(budget.part(1.0, seconds=np.inf if is_tiny(run.problem) else TIE_SECONDS))
    return is_proved


def bound_by_relaxation(run: Run, budget: Budget) -> None:
    """Raise the run's bounds to those of the whole plan's linear program, if that is solved within the budget."""
    with HighsProcess(run.note) as highs:
        for goal in (Goal.LATE, Goal.COST):
            if value_of(run.best, goal) > 0:
                Prover(run, highs).relax(goal, budget)


def _prove(job: tuple[Task, Effort], caller: Caller[Schedule]) -> News[Schedule]:
    from clspo_solver.methods.plant.mip.proving import prove  # only the child loads highspy

    return prove(*job, caller)


def _relax(job: tuple[Task, Effort], caller: Caller[Schedule]) -> News[Schedule]:
    from clspo_solver.methods.plant.mip.proving import relax

    return relax(*job, caller)


class Prover:
    """HiGHS at work on the whole plan: its schedules are offered, and its bounds taken."""

    def __init__(self, run: Run, highs: HighsProcess) -> None:
        self._run, self._highs = run, highs
        self._is_large = program_size(run.problem) > LARGE_FROM_SIZE

    def prove(self, goal: Goal, budget: Budget, *, steadily: bool = True) -> bool:
        run = self._run
        task = Task(run.best, goal, Scope.whole(run.problem), Steadiness.of(run) if steadily else None)
        if task.value_of(task.base) == 0:
            self._take_bound(task, 0.0)
            return True
        if budget.is_over():
            return False
        self._highs.start(_prove, (task, self._effort(goal, budget)), is_large=self._is_large)
        return self._listen(task, budget)

    def relax(self, goal: Goal, budget: Budget) -> None:
        task = Task(self._run.best, goal, Scope.whole(self._run.problem))
        if not budget.is_over():
            self._highs.start(_relax, (task, self._effort(goal, budget)), is_large=self._is_large)
            self._listen(task, budget)

    def finish(self, budget: Budget) -> None:
        """Break the ties in cost. A steady solve has yet to get its bound, which leaves steadiness out."""
        for goal in TIES:
            self.prove(goal, budget.part(0.6))
        if Steadiness.of(self._run):
            self.prove(Goal.COST, budget.part(1.0, seconds=TIE_SECONDS), steadily=False)

    def _effort(self, goal: Goal, budget: Budget) -> Effort:
        settings, is_small = self._run.settings, is_tiny(self._run.problem)
        nodes = None
        if settings.iterations is not None:
            nodes = settings.iterations if settings.method == "exact" else int(budget.moves_left // MOVES_PER_NODE)
            nodes = max(nodes, TINY_PLAN_NODES if is_small else 1)
        gap = 0.4 * OPTIMAL_GAP if goal == Goal.COST and not is_small else 0.0
        # HiGHS is to stop by itself, with its last word, just before the budget would cut it off.
        return Effort(gap, 0.95 * budget.seconds_left, nodes, settings.seed)

    def _listen(self, task: Task, budget: Budget) -> bool:
        is_proved = False
        while self._highs.is_busy and not budget.is_over():
            if news := self._highs.news(0.02):
                if news.solution is not None:
                    offer_under_bounds(self._run, news.solution)
                if news.bound is not None:
                    self._take_bound(task, news.bound)
                is_proved = news.is_complete
        self._highs.cancel()
        return is_proved

    def _take_bound(self, task: Task, bound: float) -> None:
        if task.goal <= Goal.LATE and not task.value_of(task.base, Goal.OVERLOAD):
            raise_late_bound(self._run, bound if task.goal == Goal.LATE else 0.0)
        elif task.goal == Goal.COST and not task.steadiness:
            raise_cost_bound(self._run, bound, task.base.figures)
