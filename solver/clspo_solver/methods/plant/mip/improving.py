"""A round of fix and optimise, in the child process."""

import time
from dataclasses import replace

import numpy as np

from clspo_solver.methods.highs.messages import Caller, Effort, News
from clspo_solver.methods.plant.mip.rounds import Round
from clspo_solver.methods.plant.mip.solving import Approach, Solving, without_needless_lots
from clspo_solver.methods.plant.mip.task import Goal, Scope, Task
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.schedule import Schedule

GAP = 2e-5
NODES = 60
FINE_LOT = 6
"""From this many packs in a lot, it is rounded after the search."""
COST_SHARE = 1e-3
"""Beside an earlier goal the cost counts for this much, so that the next stage does not start from just anywhere."""


def improve(job: Round, caller: Caller[Schedule | Round]) -> News[Schedule | Round]:
    """Each better schedule is told at once. The last news is the round itself, with what it has learnt."""
    end, best, work_done = time.monotonic() + job.seconds_left, job.base, 0.0
    while work_done < job.work and time.monotonic() < end:
        random = job.neighbourhoods.random
        goal = _next_goal(job, best)
        kind = job.neighbourhoods.next_kind()
        task = Task(best, goal, job.neighbourhoods.scope(kind, best, goal), job.steadiness)
        seconds = min(end - time.monotonic(), 5 * job.aim) if job.has_clock else np.inf
        began = time.process_time()
        found, counted_work = _best_within(task, Effort(GAP, seconds, NODES, int(random.integers(2**31))), caller)
        work = time.process_time() - began if job.has_clock else counted_work
        gain = max(1 - task.value_of(found) / max(task.value_of(best), 1e-9), 0.0) if found is not best else 0.0
        kind.learn(gain, work, job.aim)
        job.learn(goal, gain)
        work_done += work
        if found is not best:
            best = found
            caller.tell(News(best.schedule))
    return News(replace(job, base=best, work=work_done))


def polish(job: Round, caller: Caller[Schedule | Round]) -> News[Schedule | Round]:
    """The best amounts for the setups and the order as they are."""
    best, cells = job.base, np.ones(job.base.problem.firm.shape, bool)
    end = time.monotonic() + job.seconds_left
    for goal in (Goal.LATE, Goal.SHORTFALL, Goal.COST):
        task = Task(best, goal, Scope.around(best.problem, ~cells, cells), job.steadiness)
        if task.value_of(best) > 0:
            best, _ = _best_within(task, Effort(GAP, end - time.monotonic(), 1, 0), caller)
            caller.tell(News(best.schedule))
    return News()


def _next_goal(job: Round, best: Evaluation) -> Goal:
    """The first figure above zero, but less and less often while it does not fall."""
    for goal in (Goal.OVERLOAD, Goal.LATE, Goal.SHORTFALL):
        if best.figures[goal] > job.floors[goal] * (1 + 1e-6) and job.neighbourhoods.random.random() < job.hope[goal]:
            return goal
    return Goal.COST


def _best_within(task: Task, effort: Effort, caller: Caller[Schedule | Round]) -> tuple[Evaluation, float]:
    problem, base = task.problem, task.base
    lot_count = np.count_nonzero(base.lots, axis=1).clip(1)
    usual_lot = (np.maximum(base.lots.sum(1), problem.volume) / lot_count)[problem.item_of]
    cost_weight = 0.0
    if task.goal < Goal.COST:
        cost_weight = COST_SHARE * task.value_of(base) / (task.value_of(base, Goal.COST) or 1.0)
    approach = Approach(usual_lot < FINE_LOT * problem.lot_multiple, cost_weight)
    solving = Solving(task, approach, effort, Caller(lambda _: None, caller.has_cancelled))
    if found := solving.search().schedule:
        found, _ = without_needless_lots(task, found)
        if replace(task, goal=Goal.COST).prefers(found, base):
            return found, solving.work
    return base, solving.work
