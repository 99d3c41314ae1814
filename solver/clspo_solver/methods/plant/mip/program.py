"""A mixed-integer program that is written table by table, in the plan's own units, and scaled for HiGHS afterwards."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from clspo_solver.methods.highs.search import new_highs, typical_cost
from clspo_solver.methods.plant.mip.task import Goal
from clspo_solver.model.arrays import NONE, Array, Indices, Mask

START_NODES = 20
LIMIT_IN_UNITS = 100.0
"""A goal's limit is scaled to this, so that HiGHS's tolerance on it stays below what counts as a tie."""


class Rank(IntEnum):
    """The order in which to branch on columns."""

    SETUP = 0
    ORDER = 1
    DETAIL = 2


class Program:
    """Each goal is a row, with the goal's number. A row or column of NONE is left out wherever it appears."""

    def __init__(self) -> None:
        self.lower = np.zeros(0)
        self.upper = np.zeros(0)
        self.is_integer: Mask = np.zeros(0, bool)
        self.start = np.zeros(0)
        """The base schedule's value, or NaN where HiGHS is left to work it out."""
        self._unit = np.zeros(0)
        self._rank = np.zeros(0)
        self._row_tables: list[tuple[Array, ...]] = []
        self._row_count = 0
        self._entries: list[tuple[Indices, Indices, Array]] = []
        self.rows(np.ones(len(Goal), bool))
        self.one = self.columns(1.0, 1.0)
        """The column that constants multiply."""

    def columns(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        where: ArrayLike = True,
        integer: ArrayLike = False,
        unit: ArrayLike = 1.0,
        start: ArrayLike = np.nan,
        rank: Rank = Rank.DETAIL,
    ) -> Indices:
        """A table of new columns. HiGHS counts each in its `unit`."""
        wanted, *tables = np.broadcast_arrays(where, lower, upper, integer, unit, start, rank)
        numbers = _numbered(wanted, len(self.lower))
        present = self.lower, self.upper, self.is_integer, self._unit, self.start, self._rank
        grown: list[Any] = [np.concatenate([old, new[wanted]]) for old, new in zip(present, tables, strict=True)]
        self.lower, self.upper, self.is_integer, self._unit, self.start, self._rank = grown
        return numbers

    def flags(self, where: ArrayLike, start: ArrayLike = np.nan) -> Indices:
        return self.columns(0.0, 1.0, where=where, integer=True, start=start)

    def rows(
        self, where: ArrayLike, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf, unit: ArrayLike = 1.0
    ) -> Indices:
        """A table of new rows, still empty."""
        wanted, *tables = np.broadcast_arrays(where, lower, upper, unit)
        numbers = _numbered(wanted, self._row_count)
        self._row_tables.append(tuple(table[wanted].astype(float) for table in tables))
        self._row_count += int(np.count_nonzero(wanted))
        return numbers

    def add(self, rows: ArrayLike, coefficients: ArrayLike, columns: ArrayLike) -> None:
        """Add each column, times its coefficient, to its row. The three tables are broadcast."""
        row, value, column = np.asarray(rows), np.asarray(coefficients, dtype=float), np.asarray(columns)
        present = (row != NONE) & (column != NONE) & (value != 0)
        if present.any():
            self._entries.append((_picked(row, present), _picked(column, present), _picked(value, present)))

    def constrain(
        self,
        where: ArrayLike,
        *terms: tuple[ArrayLike, ArrayLike],
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
        unit: ArrayLike = 1.0,
    ) -> Indices:
        """New rows, each with the sum of these (coefficient, column) terms between its limits."""
        rows = self.rows(where, lower, upper, unit)
        if np.any(where):
            for coefficients, columns in terms:
                self.add(rows, coefficients, columns)
        return rows

    def fix(self, columns: Indices, values: Array) -> None:
        self.lower[columns] = self.upper[columns] = values

    def loaded(self, weights: Mapping[Goal, float], limits: Mapping[Goal, float], relaxed: bool = False) -> "Loaded":
        """HiGHS with the weighted goals to minimise. Fixed columns, and rows that have no others, are left out."""
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        lower, upper, row_unit = map(np.concatenate, zip(*self._row_tables, strict=True))
        for goal, limit in limits.items():
            upper[goal] = limit
            row_unit[goal] = limit / LIMIT_IN_UNITS if limit else 1.0
        is_open = self.lower < self.upper
        constant = np.bincount(row, value * np.where(is_open, 0.0, self.lower)[column], self._row_count)
        of_open = is_open[column]
        row = row[of_open]
        value = value[of_open] * self._unit[column[of_open]]
        column = (is_open.cumsum() - 1)[column[of_open]]
        unit = self._unit[is_open]

        weight = np.zeros(self._row_count)
        weight[list(weights)] = list(weights.values())
        costs: Array = np.bincount(column, weight[row] * value, len(unit)).astype(float)
        cost_unit = typical_cost(abs(costs))
        highs = new_highs()
        highs.addVars(len(unit), self.lower[is_open] / unit, self.upper[is_open] / unit)
        every_column = np.arange(len(unit), dtype=np.int32)
        highs.changeColsCost(len(unit), every_column, costs / cost_unit)
        highs.changeObjectiveOffset(float(weight @ constant) / cost_unit)
        is_integer = self.is_integer[is_open]
        if is_integer.any() and not relaxed:
            highs.changeColsIntegrality(len(unit), every_column, is_integer.astype(np.uint8))

        is_needed = (np.bincount(row, minlength=self._row_count) > 0) & (np.isfinite(lower) | np.isfinite(upper))
        kept = is_needed[row]
        starts, columns, values = _by_row(
            (is_needed.cumsum() - 1)[row[kept]], column[kept], (value / row_unit[row])[kept], len(unit)
        )
        lower, upper = (((side - constant) / row_unit)[is_needed] for side in (lower, upper))
        highs.addRows(int(is_needed.sum()), lower, upper, len(columns), starts, columns, values)
        integers = is_open & self.is_integer
        decisions = every_column[is_integer], self._rank[integers], self.start[integers]
        return Loaded(highs, cost_unit, *decisions, is_open, unit, self.lower.copy())


@dataclass(frozen=True, eq=False)
class Loaded:
    highs: highspy.Highs
    cost_unit: float
    integer_columns: NDArray[np.int32]
    integer_rank: Array
    _start: Array
    _is_open: Mask
    _unit: Array
    _fixed: Array

    def complete_start(self, seconds: float) -> Array | None:
        """Every column's value with the base schedule's decisions, if that can be found.

        HiGHS would do this itself, but meanwhile report that small program's bounds as if they were the whole one's.
        """
        known = ~np.isnan(self._start)
        if not known.any():
            return None
        highs = new_highs()
        highs.passModel(self.highs.getLp())
        highs.changeColsBounds(int(known.sum()), self.integer_columns[known], self._start[known], self._start[known])
        highs.setOptionValue("mip_max_nodes", START_NODES)
        highs.setOptionValue("time_limit", max(seconds, 0.01))
        highs.run()
        is_found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        return np.array(highs.getSolution().col_value) if is_found else None

    def values_of(self, solution: Array) -> Array:
        """The value of every column of the program, in its own units. The last entry is a zero, for NONE."""
        values = self._fixed.copy()
        values[self._is_open] = solution * self._unit
        return np.append(values, 0.0)


def moved(table: np.ndarray, later: ArrayLike, outside: float = NONE) -> np.ndarray:
    """Each row of a table by period, moved so many periods later."""
    periods = table.shape[1]
    if isinstance(later, int) or not np.any(later):
        shift = max(min(later, periods), -periods) if isinstance(later, int) else 0
        result = np.full_like(table, outside)
        result[:, max(shift, 0) : periods + min(shift, 0)] = table[:, max(-shift, 0) : periods - max(shift, 0)]
        return result
    source = np.broadcast_to(np.arange(periods) - np.reshape(later, (-1, 1)), table.shape)
    within = (source >= 0) & (source < periods)
    return np.where(within, np.take_along_axis(table, source.clip(0, periods - 1), axis=1), outside)


def _picked(table: np.ndarray, cells: Mask) -> np.ndarray:
    if table.shape != cells.shape:
        table = np.full(cells.shape, table)
    return np.asarray(table[cells])


def _numbered(wanted: Mask, first: int) -> Indices:
    numbers = np.full(wanted.shape, NONE)
    numbers[wanted] = np.arange(first, first + np.count_nonzero(wanted))
    return numbers


def _by_row(row: Indices, column: Indices, value: Array, width: int) -> tuple[np.ndarray, np.ndarray, Array]:
    """The compressed rows that HiGHS takes, in which no column may appear twice."""
    cells, cell_of = np.unique(row * width + column, return_inverse=True)
    rows, columns = np.divmod(cells, max(width, 1))
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    return starts.astype(np.int32), columns.astype(np.int32), np.bincount(cell_of, value, len(cells)).astype(float)
