"""One goal of the whole plan, taken as far as a proof. This runs in the child process."""

import time
from dataclasses import replace

import numpy as np

from clspo_solver.methods.highs.messages import Caller, Effort, News
from clspo_solver.methods.highs.search import search
from clspo_solver.methods.plant.mip.formulation.whole import LONGEST_REACH, Formulation
from clspo_solver.methods.plant.mip.solving import Approach, Solving, without_needless_lots
from clspo_solver.methods.plant.mip.task import Goal, Task, Watch, is_tiny
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.schedule import Schedule

REACHES = 3, 6, LONGEST_REACH
INTERIOR_POINT_ERROR = 1e-6
FINE_LOT = 50
"""From this many packs a period, rounding afterwards costs next to nothing and the search is much quicker."""
MOST_PACKS = 1e6
"""HiGHS cannot tell whole numbers apart much beyond this."""


def prove(task: Task, effort: Effort, caller: Caller[Schedule]) -> News[Schedule]:
    """First a relaxation: fine packs as any amount, and no watch on using up. Each is made strict where it shows."""
    problem, end = task.problem, time.monotonic() + effort.seconds
    packs = problem.volume[problem.item_of] / np.where(problem.lot_multiple > 0, problem.lot_multiple, np.inf)
    countable = packs <= MOST_PACKS
    coarse = countable & (is_tiny(problem) | (packs < FINE_LOT * problem.periods))
    approach = Approach(coarse)
    bound = -np.inf
    while True:
        solving = Solving(task, approach, replace(effort, seconds=end - time.monotonic()), caller)
        found, using_up = solving.search(), None
        bound = max(bound, found.bound)
        if found.schedule:
            schedule, using_up = without_needless_lots(task, found.schedule)
            if task.prefers(schedule, task.base):
                task = replace(task, base=schedule)
        value = task.value_of(task.base)
        is_proved = value - bound <= max(2 * effort.gap, 1e-7) * value + 1e-7
        news = News(task.base.schedule, bound if bound > -np.inf else None, is_complete=is_proved)
        if is_proved or not found.is_complete:
            return news
        caller.tell(news)
        if using_up is not None and (watch := _wider(approach.watch or Watch.nothing(problem), task, using_up)):
            approach = replace(approach, watch=watch)
        elif solving.needs_rounding and (approach.in_packs != countable).any():
            approach = replace(approach, in_packs=countable)
        else:
            return news


def relax(task: Task, effort: Effort, caller: Caller[Schedule]) -> News[Schedule]:
    """The linear program's bound alone, first with short inequalities, since the long ones take much longer."""
    end, bound = time.monotonic() + effort.seconds, -np.inf
    limits = {goal: task.allowance(goal) for goal in list(Goal)[: task.goal]}
    for reach in REACHES:
        began = time.monotonic()
        loaded = Formulation(task, reach=reach, for_a_bound=True).program.loaded({task.goal: 1.0}, limits, relaxed=True)
        loaded.highs.setOptionValue("solver", "ipm")
        loaded.highs.setOptionValue("run_crossover", "off")
        listener: Caller[Array] = Caller(lambda _: None, caller.has_cancelled)
        left = replace(effort, seconds=end - time.monotonic())
        found = search(loaded.highs, left, listener, loaded.values_of, cost_unit=loaded.cost_unit).bound
        found -= INTERIOR_POINT_ERROR * (abs(found) + loaded.cost_unit)
        if found <= bound:
            break
        bound = found
        caller.tell(News(bound=bound))
        if reach >= task.problem.periods or 2 * (time.monotonic() - began) > end - time.monotonic():
            break
    return News(bound=bound if bound > -np.inf else None)


def _wider(watch: Watch, task: Task, using_up: Mask) -> Watch | None:
    """Watch these lots' items. If they were watched already, the lots were passed off as shortcuts."""
    item_of = task.problem.item_of
    items = watch.items.copy()
    items[item_of[using_up.any(1)]] = True
    no_bridges = watch.no_bridges | (using_up & watch.items[item_of, None])
    is_same = (items == watch.items).all() and (no_bridges == watch.no_bridges).all()
    return None if is_same else Watch(items, no_bridges)
