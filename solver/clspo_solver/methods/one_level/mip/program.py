"""A model as the columns and rows of a mixed-integer program."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from clspo_solver.methods.one_level.netted.netting import Model, has_minimum, load_of, wanted_levels
from clspo_solver.model.problem import Array, Indices, Mask

Term = tuple[ArrayLike, Indices]
"""Coefficients, and the columns that they multiply."""

SCALED_VOLUME = 1e4


class Program:
    """Quantities are counted in `scale` packs, so that HiGHS sees no millions, and hours in the smallest step's."""

    def __init__(self, model: Model, whole: Mask) -> None:
        """`whole` says which items' lots must be whole packs."""
        self.model = model
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        cells = model.cells
        hours = model.hours
        volume = np.maximum(wanted_levels(model)[:, -1], model.items["min_lot"])
        scale = np.where(volume > 0, volume / np.clip(volume, 1, SCALED_VOLUME), 1.0)
        self.scale = np.where(whole, 1.0, scale)[:, None]
        self.due_level, self.floor, max_lot = (cells[name] / self.scale for name in ("due_level", "floor", "max_lot"))
        safety_level = cells["safety_level"] / self.scale
        min_lot = model.items["min_lot"][:, None] / self.scale

        self.lot = self.add_columns(0, max_lot, whole[:, None])
        self.setup = self.add_columns(0, max_lot > 0, True)
        self.stock = self.add_columns(np.maximum(self.floor - self.due_level, 0), np.inf)
        self.backlog = self.add_columns(0, np.maximum(self.due_level - self.floor, 0))
        self.dip = self.add_columns(0, np.maximum(safety_level - self.floor, 0))
        self.change = self.add_columns(0, cells["change_cost"] > 0, cells["change_cost"] > 0)
        self.regular = self.add_columns(0, hours["regular"])
        self.overtime = self.add_columns(0, hours["limit"] - hours["regular"])

        # The stock balance.
        net_demand = np.diff(self.due_level, axis=1, prepend=0)
        self.add_rows(
            [(1, self.lot), (-1, self.stock), (1, self.backlog), *self.surplus_before()], net_demand, net_demand
        )
        # A lot needs a setup, and need not take the level past the highest wanted.
        lowest_before = np.c_[np.zeros(len(max_lot)), self.floor[:, :-1]]
        useful = np.maximum(volume[:, None] / self.scale - lowest_before, min_lot)
        self.biggest = np.where(cells["change_cost"] > 0, max_lot, np.minimum(max_lot, useful))
        self.add_rows([(1, self.lot), (-self.biggest, self.setup)], upper=0)
        self.add_rows([(1, self.lot), (-min_lot, self.setup)], lower=0, where=has_minimum(model)[:, None])
        self.add_rows(
            [(1, self.stock), (-1, self.backlog), (1, self.dip)],
            safety_level - self.due_level,
            where=safety_level > self.floor,
        )
        steady_lots = cells["steady_lot"] / self.scale
        steady = cells["change_cost"] > 0
        self.add_rows([(1, self.lot), (steady_lots, self.change)], lower=steady_lots, where=steady)
        self.add_rows([(1, self.lot), (-max_lot, self.change)], upper=steady_lots, where=steady)
        self._add_hours()

    def add_columns(self, lower: ArrayLike, upper: ArrayLike, whole: ArrayLike = False) -> Indices:
        lows, highs, wholes = np.broadcast_arrays(lower, upper, whole)
        columns = self.highs.getNumCol() + np.arange(lows.size, dtype=np.int32)
        self.highs.addVars(lows.size, lows.ravel().astype(float), highs.ravel().astype(float))
        if wholes.any():
            self.highs.changeColsIntegrality(lows.size, columns, wholes.ravel().astype(np.uint8))
        return columns.reshape(lows.shape).astype(np.int64)

    def add_rows(
        self, terms: Sequence[Term], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf, where: ArrayLike = True
    ) -> None:
        """A row for each cell of `where`, in which the terms' sum lies between the limits."""
        wanted = np.broadcast_to(where, terms[0][1].shape)
        if not wanted.any():
            return

        def picked(values: ArrayLike) -> Array:
            return np.asarray(np.broadcast_to(values, wanted.shape)[wanted], dtype=float)

        values = np.column_stack([picked(coefficients) for coefficients, _ in terms])
        columns = np.column_stack([columns[wanted] for _, columns in terms]).astype(np.int32)
        present = values != 0
        starts = (np.cumsum(present.sum(1)) - present.sum(1)).astype(np.int32)
        limits = picked(lower), picked(upper)
        self.highs.addRows(len(values), *limits, int(present.sum()), starts, columns[present], values[present])

    def surplus_before(self) -> list[Term]:
        """Stock less backlog at the end of the period before; nothing before the first."""
        later = 1.0 * (np.arange(self.lot.shape[1]) > 0)
        return [(later, shifted(self.stock, -1)), (-later, shifted(self.backlog, -1))]

    def _add_hours(self) -> None:
        for resource in range(len(self.model.hours)):
            steps = self.model.steps[self.model.steps["resource"] == resource]
            unit_time = steps["unit_time"] * self.scale[steps["item"], 0]
            # HiGHS drops tiny coefficients, so the row is scaled up.
            row_scale = float(np.clip(1e-2 / unit_time[unit_time > 0].min(initial=1.0), 1, 1e5))
            terms: list[Term] = [(-row_scale, self.regular[resource]), (-row_scale, self.overtime[resource])]
            terms += zip(row_scale * unit_time, self.lot[steps["item"]], strict=True)
            terms += zip(row_scale * steps["setup_time"], self.setup[steps["item"]], strict=True)
            self.add_rows(terms, upper=0)

    def objective_of(self, model: Model) -> Array:
        """The cost of each column under any objective over the same rules."""
        costs = np.zeros(self.highs.getNumCol())
        cells = model.cells
        hours = model.hours
        for columns, name in (
            (self.lot, "unit_cost"),
            (self.stock, "holding_cost"),
            (self.backlog, "backlog_cost"),
            (self.dip, "dip_cost"),
        ):
            costs[columns] = cells[name] * self.scale
        costs[self.setup] = cells["setup_cost"]
        costs[self.change] = cells["change_cost"]
        costs[self.regular] = hours["regular_cost"]
        costs[self.overtime] = hours["regular_cost"] + hours["overtime_premium"]
        return costs

    def values_of(self, packs: Array) -> Array:
        values = np.zeros(self.highs.getNumCol())
        cells = self.model.cells
        levels = packs.cumsum(1)
        load = load_of(self.model, packs)
        values[self.lot] = packs / self.scale
        values[self.setup] = packs > 0
        values[self.stock] = np.maximum(levels - cells["due_level"], 0) / self.scale
        values[self.backlog] = np.maximum(cells["due_level"] - levels, 0) / self.scale
        values[self.dip] = np.maximum(cells["safety_level"] - levels, 0) / self.scale
        values[self.change] = (cells["change_cost"] > 0) & (packs != cells["steady_lot"])
        values[self.regular] = np.minimum(load, self.model.hours["regular"])
        values[self.overtime] = load - values[self.regular]
        return values

    def packs_of(self, values: ArrayLike) -> Array:
        """A setup of 1e-7 is no setup, and its lot no lot."""
        solution = np.asarray(values)
        packs = solution[self.lot] * self.scale
        return np.where((solution[self.setup] > 1e-4) & (packs > self.model.items["noise"][:, None]), packs, 0.0)

    def fix_setups(self, made: Mask) -> None:
        columns = self.setup.ravel().astype(np.int32)
        self.bound_columns(self.setup, made.astype(float), made.astype(float))
        self.highs.changeColsIntegrality(len(columns), columns, np.zeros(len(columns), np.uint8))

    def bound_columns(self, columns: Indices, lower: Array, upper: Array) -> None:
        self.highs.changeColsBounds(columns.size, columns.ravel().astype(np.int32), lower.ravel(), upper.ravel())


def shifted(table: NDArray[Any], by: int) -> NDArray[Any]:
    """Each period holds what is `by` periods later. What wraps round is for the caller to mask."""
    return np.roll(table, -by, axis=1)
