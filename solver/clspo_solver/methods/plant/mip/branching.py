"""A plain branch and bound on HiGHS's dual simplex, for the small programs of fix and optimise.

HiGHS's own search spends most of a second on cuts and heuristics before it branches. These programs are tight as they
are written, and come with a good solution, so that many can be searched in that time.
"""

import heapq
import time
from itertools import count
from typing import NamedTuple

import highspy
import numpy as np

from clspo_solver.methods.highs.messages import Effort
from clspo_solver.methods.highs.search import Outcome
from clspo_solver.methods.plant.mip.presolving import Presolved
from clspo_solver.methods.plant.mip.program import Loaded
from clspo_solver.model.arrays import Array

WHOLE_WITHIN = 1e-6
ROUND_UP_FROM = 0.3
DOWN, UP = 0, 1


class _Node(NamedTuple):
    bound: float
    number: int
    lower: Array
    upper: Array
    branch: tuple[int, int, float] | None = None
    """The column that was branched on last, the direction, and how far its value had to move."""


class Branching:
    """It dives from the open node with the lowest bound, and picks its branches by pseudo-costs."""

    def __init__(self, loaded: Loaded, effort: Effort, to_beat: float) -> None:
        self._program = program = Presolved(loaded)
        self._unit, self._effort, self._highs = loaded.cost_unit, effort, program.highs
        self.rows = program.highs.getNumRow()
        self._end = time.monotonic() + effort.seconds
        self._columns = program.integer_columns
        self._value = to_beat / loaded.cost_unit
        self._solution: Array | None = None
        self._rise = np.zeros((2, len(self._columns)))
        self._branches = np.zeros((2, len(self._columns)))
        self._numbers = count()
        self._open = [_Node(-np.inf, next(self._numbers), program.lower, program.upper)] if program.is_feasible else []
        self._lower, self._upper = program.lower, program.upper
        self.nodes = 0
        self.pivots = 0

    @property
    def _cutoff(self) -> float:
        return self._value * (1 - max(self._effort.gap, 1e-9))

    def search(self) -> Outcome[Array]:
        most_nodes = self._effort.nodes or np.inf
        while self._open and self._open[0].bound < self._cutoff and self.nodes < most_nodes:
            node: _Node | None = heapq.heappop(self._open)
            # A dive is worth finishing, since that is where solutions come from.
            while node and self.nodes < 2 * most_nodes and time.monotonic() < self._end:
                node = self._visit(node)
            if node:
                heapq.heappush(self._open, node)
                break
        bound = min(self._open[0].bound if self._open else np.inf, self._value)
        unit = self._unit
        solution = None if self._solution is None else self._program.values_of(self._solution)
        return Outcome(
            solution, np.inf if solution is None else self._value * unit, bound * unit, bound >= self._cutoff
        )

    def _solve(self, node: _Node) -> float:
        """The node's bound, which is infinite if it holds nothing better."""
        highs = self._highs
        if not highs.getNumCol():
            return float(self._program.offset)
        changed = np.flatnonzero((node.lower != self._lower) | (node.upper != self._upper))
        highs.changeColsBounds(len(changed), self._columns[changed], node.lower[changed], node.upper[changed])
        self._lower, self._upper = node.lower, node.upper
        highs.setOptionValue("objective_bound", self._cutoff)
        highs.run()
        self.nodes += 1
        self.pivots += int(highs.getInfoValue("simplex_iteration_count")[1])
        return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else np.inf

    def _visit(self, node: _Node) -> _Node | None:
        """Returns the child to dive into."""
        bound = self._solve(node)
        if node.branch and (reached := min(bound, self._cutoff)) < np.inf:
            column, direction, distance = node.branch
            self._rise[direction, column] += max(reached - node.bound, 0.0) / max(distance, 0.05)
            self._branches[direction, column] += 1
        if bound >= self._cutoff:
            return None
        solution = self._highs.getSolution()
        every_value = np.array(solution.col_value)
        values = every_value[self._columns]
        fraction = values - np.floor(values)
        is_fractional = (fraction > WHOLE_WITHIN) & (fraction < 1 - WHOLE_WITHIN)
        if not is_fractional.any():
            self._value, self._solution = bound, every_value
            return None

        # A column stays at its bound if one step away would cost more than there is to gain.
        reduced_cost = np.array(solution.col_dual)[self._columns]
        lower = np.where(-reduced_cost > self._cutoff - bound, node.upper, node.lower)
        upper = np.where(reduced_cost > self._cutoff - bound, node.lower, node.upper)
        column, first = self._choose(fraction, is_fractional)
        below, above = upper.copy(), lower.copy()
        below[column], above[column] = np.floor(values[column]), np.ceil(values[column])
        children = (
            _Node(bound, next(self._numbers), lower, below, (column, DOWN, fraction[column])),
            _Node(bound, next(self._numbers), above, upper, (column, UP, 1 - fraction[column])),
        )
        heapq.heappush(self._open, children[1 - first])
        return children[first]

    def _choose(self, fraction: Array, is_fractional: np.ndarray) -> tuple[int, int]:
        """The column to branch on, and the direction to take first."""
        average = (self._rise.sum(1, keepdims=True) + 1e-9) / (self._branches.sum(1, keepdims=True) + 1e-9)
        rate = np.where(self._branches > 0, self._rise / self._branches.clip(1), average) + 1e-6 * average.sum()
        rise = rate * np.array([fraction, 1 - fraction])
        rank = self._program.integer_rank
        candidates = is_fractional & (rank == rank[is_fractional].min())
        column = int(np.argmax(np.where(candidates, rise[DOWN] * rise[UP], -1.0)))
        return column, UP if fraction[column] > ROUND_UP_FROM else DOWN
