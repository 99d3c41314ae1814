"""The components to bring to each line: what `Evaluation.taken` is made of."""

from typing import NamedTuple

import numpy as np

from clspo_solver import Evaluation
from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.model.legality import missing_components


class Picks(NamedTuple):
    """A row for each component of each lot, sorted by line and period, and then as the lots run."""

    line: Indices
    """The first of the lot's routing. Lots without one have NONE, and come last."""
    period: Indices
    way: Indices
    item: Indices
    quantity: Array
    missing: Array
    """What all lines together lack of this component in this period."""


def picks_of(evaluation: Evaluation) -> Picks:
    problem, lots = evaluation.problem, evaluation.schedule.lots
    uses = problem.components
    use, period = np.nonzero((lots[uses.way] > 0) & (uses.quantity[:, None] > 0))
    way, item = uses.way[use], uses.item[use]
    quantity = uses.quantity[use] * lots[way, period]
    missing = missing_components(problem, evaluation)[item, period]
    line = problem.first_line[way]
    order = np.lexsort((_places(evaluation)[way, period], period, line, line == NONE))
    return Picks(line[order], period[order], way[order], item[order], quantity[order], missing[order])


def _places(evaluation: Evaluation) -> Indices:
    """By way and period: a number that rises with the lot's place on its first line."""
    problem, runs = evaluation.problem, evaluation.runs
    rows = np.flatnonzero(~runs.made_ready & (problem.first_line[runs.way] == runs.line))
    places = np.zeros(evaluation.schedule.lots.shape, np.int64)
    places[runs.way[rows], runs.period[rows]] = rows
    return places
