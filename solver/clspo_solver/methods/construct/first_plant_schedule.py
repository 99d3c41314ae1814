"""A legal schedule for a whole plant at once, with nothing to compile."""

import numpy as np

from clspo_solver.methods.construct.levelling import Levelling
from clspo_solver.methods.construct.release import release
from clspo_solver.methods.construct.requirements import economic_cycles, planned_lots
from clspo_solver.model.arrays import Array
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.flows import arrivals
from clspo_solver.model.legality import stores_over
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import NO_ORDER, Order

STORE_ROUNDS = 3


def first_plant_schedule(problem: Problem) -> Schedule:
    """Economic lots, level by level and backwards from the due dates, and then forwards for what is missing."""
    wanted = planned_lots(problem, economic_cycles(problem), Levelling(problem, problem.hours_limit))
    most_made = None
    if problem.stores:
        # A release takes long on a large plant, so the first one already makes way where these lots overfill a store.
        as_wanted = evaluate(problem, wanted)
        most_made = _most_that_stores_take(problem, as_wanted, stores_over(problem, as_wanted))
    return made_legal(problem, wanted, most_made=most_made)


def made_legal(problem: Problem, wanted: Array, like: Order = NO_ORDER, *, most_made: Array | None = None) -> Schedule:
    """As much of these lots, by way, as the rules allow, and the rest as soon after as they allow."""
    schedule = release(problem, wanted, like=like, most_made=most_made)
    if most_made is None:
        most_made = np.full(problem.demand.shape, np.inf)
    rounds = 0
    while problem.stores and (over := stores_over(problem, evaluation := evaluate(problem, schedule))).any():
        rounds += 1
        if rounds <= STORE_ROUNDS:
            most_made = np.minimum(most_made, _most_that_stores_take(problem, evaluation, over * rounds))
        else:
            # With no chosen lot of its items, a store holds at most what the pinned lots put there, which is allowed.
            most_made[np.isin(problem.store, np.flatnonzero(over.any(1)))] = 0
        schedule = release(problem, wanted, like=like, most_made=most_made)
    return schedule


def _most_that_stores_take(problem: Problem, schedule: Evaluation, over: Array) -> Array:
    """By item, the good units that chosen lots may bring up to each period, if all in a full store give way alike."""
    made = (schedule.arrivals - arrivals(problem, problem.pinned_lots)).cumsum(1)
    avoidable = np.clip(schedule.stock, 0, np.maximum(made, 0))
    most = np.full(made.shape, np.inf)
    for store in np.flatnonzero(over.any(1)):
        items = (problem.store == store) & (problem.space > 0)
        share = over[store] / np.maximum(problem.space[items] @ avoidable[items], 1e-12)
        most[items] = np.where(over[store] > 0, made[items] - np.minimum(share, 1) * avoidable[items], np.inf)
    return np.minimum.accumulate(most[:, ::-1], axis=1)[:, ::-1]
