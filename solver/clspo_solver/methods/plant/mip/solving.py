"""HiGHS on one task, in the child process. Whatever it returns is evaluated, and kept only if it is legal."""

import time
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from clspo_solver.methods.highs.messages import Caller, Effort, News
from clspo_solver.methods.highs.search import Outcome, search
from clspo_solver.methods.plant.mip.branching import Branching
from clspo_solver.methods.plant.mip.formulation.whole import Formulation
from clspo_solver.methods.plant.mip.program import Loaded
from clspo_solver.methods.plant.mip.task import Goal, Task, Watch, is_tiny
from clspo_solver.methods.plant.using_up import trim
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.legality import is_legal
from clspo_solver.model.schedule import Schedule

SECONDS_PER_PROGRAM = 0.01
SECONDS_PER_CELL = 2e-6
SECONDS_PER_ROW_AND_NODE = 1e-6
SECONDS_PER_PIVOT = 1e-4
START_SHARE = 0.2
ROUNDING_NODES = 200
ROUNDING_SHARE = 0.1
"""Of the time, kept back from the search if its lots will need rounding."""


@dataclass(frozen=True)
class Approach:
    in_packs: Mask
    """The ways whose multiples hold throughout the search. The others are rounded afterwards."""
    cost_weight: float = 0.0
    """What the cost counts for beside an earlier goal."""
    watch: Watch | None = None


class Found(NamedTuple):
    schedule: Evaluation | None
    bound: float
    is_complete: bool
    """The search ended by itself, not at a limit."""


class Solving:
    def __init__(self, task: Task, approach: Approach, effort: Effort, caller: Caller[Schedule]) -> None:
        self._task, self._approach, self._effort, self._caller = task, approach, effort, caller
        self._end = time.monotonic() + effort.seconds
        self.work = SECONDS_PER_CELL * task.problem.firm.size + SECONDS_PER_PROGRAM
        """An estimate of the seconds spent, which is the same on every run."""
        self._formulation = Formulation(task, approach.watch)
        self._formulation.lots.count_in_packs(approach.in_packs)
        self.needs_rounding = bool(self._formulation.lots.are_any_amount.any())
        self._weights = {Goal.COST: approach.cost_weight, task.goal: 1.0}
        limited = list(Goal)[: task.goal + bool(approach.cost_weight)]
        self._limits = {goal: task.allowance(goal) for goal in limited}

    def search(self) -> Found:
        """On the whole plan, the caller is told of schedules and bounds on the way."""
        seconds = self._seconds_left * (1 - ROUNDING_SHARE * self.needs_rounding)
        outcome = self._run(replace(self._effort, seconds=seconds), is_first=True)
        if outcome.solution is None or outcome.value >= self._in_base * (1 - 1e-9):
            return Found(None, outcome.bound, outcome.is_complete)
        return Found(self._settled(outcome.solution, outcome.value), outcome.bound, outcome.is_complete)

    @property
    def _seconds_left(self) -> float:
        return self._end - time.monotonic()

    @property
    def _in_base(self) -> float:
        return self._objective_of(self._task.base)

    def _objective_of(self, schedule: Evaluation) -> float:
        return sum(weight * self._task.value_of(schedule, goal) for goal, weight in self._weights.items())

    def _run(self, effort: Effort, *, is_first: bool = False) -> Outcome[Array]:
        is_whole = self._task.scope.is_whole
        loaded = self._formulation.program.loaded(self._weights, self._limits)
        if is_whole or not loaded.highs.getNumCol():
            return self._by_highs(loaded, effort, is_first=is_first)
        branching = Branching(loaded, effort, to_beat=self._in_base)
        outcome = branching.search()
        self.work += (
            SECONDS_PER_ROW_AND_NODE * branching.rows * (branching.nodes + 10) + SECONDS_PER_PIVOT * branching.pivots
        )
        return outcome

    def _by_highs(self, loaded: Loaded, effort: Effort, *, is_first: bool) -> Outcome[Array]:
        if not loaded.highs.getNumCol():
            value = loaded.highs.getObjectiveOffset()[1] * loaded.cost_unit
            return Outcome(loaded.values_of(np.zeros(0)), value, value, is_complete=True)
        loaded.highs.setOptionValue("mip_feasibility_tolerance", 1e-7)
        if is_tiny(self._task.problem):
            # It saves nothing here, and now and then it cuts off the optimum where a goal is held to its least.
            loaded.highs.setOptionValue("presolve", "off")
        listener: Caller[Array] = Caller(self._pass_on if is_first else lambda _: None, self._caller.has_cancelled)
        began = time.monotonic()
        start = loaded.complete_start(START_SHARE * effort.seconds) if is_first else None
        effort = replace(effort, seconds=effort.seconds - (time.monotonic() - began))
        return search(loaded.highs, effort, listener, loaded.values_of, start=start, cost_unit=loaded.cost_unit)

    def _pass_on(self, news: News[Array]) -> None:
        if news.solution is None:
            self._caller.tell(News(bound=news.bound))
        elif (found := self._legal(news.solution)) and self._task.prefers(found, self._task.base):
            self._caller.tell(News(without_needless_lots(self._task, found)[0].schedule))

    def _legal(self, values: Array) -> Evaluation | None:
        schedule = evaluate(self._task.problem, self._formulation.read(values))
        return schedule if is_legal(self._task.problem, schedule) else None

    def _settled(self, values: Array, value: float) -> Evaluation | None:
        """The solution as it is; or with its setups and whole packs; or with the amounts that those leave exactly."""
        formulation, program = self._formulation, self._formulation.program
        best = self._legal(values)
        if best and self._attains(best, value):
            return best
        program.fix(formulation.setups, values[formulation.setups].round())
        if self.needs_rounding:
            formulation.lots.count_in_packs(
                np.ones(self._task.problem.ways, bool), near=values[formulation.lots.amount]
            )
            seconds = max(self._seconds_left, ROUNDING_SHARE * self._effort.seconds)
            rounded = self._run(replace(self._effort, seconds=seconds, nodes=ROUNDING_NODES))
            if rounded.solution is None:
                return best
            values = rounded.solution
            best = self._better(best, self._legal(values))
            if best and self._attains(best, rounded.value):
                return best
        integers = np.flatnonzero(program.is_integer)
        program.fix(integers, values[integers].round())
        exact = self._run(self._effort).solution
        return best if exact is None else self._better(best, self._legal(exact))

    def _attains(self, schedule: Evaluation, value: float) -> bool:
        task = self._task
        reached = self._objective_of(schedule)
        keeps_limits = all(task.value_of(schedule, goal) <= limit * (1 + 1e-9) for goal, limit in self._limits.items())
        return keeps_limits and reached <= max(value, 0.0) * (1 + max(0.1 * self._effort.gap, 1e-9))

    def _better(self, one: Evaluation | None, other: Evaluation | None) -> Evaluation | None:
        return other if one is None or (other and self._task.prefers(other, one)) else one


def without_needless_lots(task: Task, schedule: Evaluation) -> tuple[Evaluation, Mask | None]:
    """A schedule that makes nothing only to use up components; and, if that made it worse, the lots that did."""
    if not len(task.problem.components.way):
        return schedule, None
    may_be_cut = np.broadcast_to(task.scope.amounts.any(1, keepdims=True), task.scope.amounts.shape)
    if steadiness := task.steadiness:
        may_be_cut = may_be_cut & ~(steadiness.is_kept(schedule.schedule.lots) & (steadiness.change_cost > 0))
    trimmed, using_up = trim(schedule, may_be_cut)
    if trimmed is schedule:
        return schedule, None
    is_trimmed_legal = is_legal(task.problem, trimmed)
    if is_trimmed_legal and not task.prefers(schedule, trimmed):
        return trimmed, None
    if not using_up.any():
        return schedule, None
    return trimmed if is_trimmed_legal else task.base, using_up
