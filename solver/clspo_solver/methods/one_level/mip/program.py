"""A model as the columns and rows of a mixed-integer program."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from clspo_solver.methods.one_level.netted.netting import Model, load_of, wanted_levels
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
        cells, hours = model.cells, model.hours
        volume = np.maximum(wanted_levels(model)[:, -1], model.items["least"])
        scale = np.where(volume > 0, volume / np.clip(volume, 1, SCALED_VOLUME), 1.0)
        self.scale = np.where(whole, 1.0, scale)[:, None]
        self.need, self.floor, most = (cells[name] / self.scale for name in ("need", "floor", "most"))
        safe, least = cells["safe"] / self.scale, model.items["least"][:, None] / self.scale

        self.lot = self.add_columns(0, most, whole[:, None])
        self.setup = self.add_columns(0, most > 0, True)
        self.stock = self.add_columns(np.maximum(self.floor - self.need, 0), np.inf)
        self.backlog = self.add_columns(0, np.maximum(self.need - self.floor, 0))
        self.dip = self.add_columns(0, np.maximum(safe - self.floor, 0))
        self.change = self.add_columns(0, cells["change_cost"] > 0, cells["change_cost"] > 0)
        self.regular = self.add_columns(0, hours["regular"])
        self.overtime = self.add_columns(0, hours["room"] - hours["regular"])

        fall = np.diff(self.need, axis=1, prepend=0)
        self.add_rows([(1, self.lot), (-1, self.stock), (1, self.backlog), *self.surplus_before()], fall, fall)
        # A lot need not take the level past the highest wanted.
        lowest_before = np.c_[np.zeros(len(most)), self.floor[:, :-1]]
        useful = np.maximum(volume[:, None] / self.scale - lowest_before, least)
        self.biggest = np.where(cells["change_cost"] > 0, most, np.minimum(most, useful))
        self.add_rows([(1, self.lot), (-self.biggest, self.setup)], upper=0)
        has_minimum = model.items["least"] > model.items["whole"]
        self.add_rows([(1, self.lot), (-least, self.setup)], lower=0, where=has_minimum[:, None])
        self.add_rows([(1, self.stock), (-1, self.backlog), (1, self.dip)], safe - self.need, where=safe > self.floor)
        anchor, steady = cells["anchor"] / self.scale, cells["change_cost"] > 0
        self.add_rows([(1, self.lot), (anchor, self.change)], lower=anchor, where=steady)
        self.add_rows([(1, self.lot), (-most, self.change)], upper=anchor, where=steady)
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
            boost = float(np.clip(1e-2 / unit_time[unit_time > 0].min(initial=1.0), 1, 1e5))
            terms: list[Term] = [(-boost, self.regular[resource]), (-boost, self.overtime[resource])]
            terms += zip(boost * unit_time, self.lot[steps["item"]], strict=True)
            terms += zip(boost * steps["setup_time"], self.setup[steps["item"]], strict=True)
            self.add_rows(terms, upper=0)

    def objective_of(self, model: Model) -> Array:
        """The cost of each column under any objective over the same rules."""
        costs, cells, hours = np.zeros(self.highs.getNumCol()), model.cells, model.hours
        for columns, name in (
            (self.lot, "unit_cost"),
            (self.stock, "holding_cost"),
            (self.backlog, "backlog_cost"),
            (self.dip, "dip_cost"),
        ):
            costs[columns] = cells[name] * self.scale
        costs[self.setup], costs[self.change] = cells["setup_cost"], cells["change_cost"]
        costs[self.regular], costs[self.overtime] = hours["regular_cost"], hours["regular_cost"] + hours["premium"]
        return costs

    def values_of(self, packs: Array) -> Array:
        values, cells, levels = np.zeros(self.highs.getNumCol()), self.model.cells, packs.cumsum(1)
        load = load_of(self.model, packs)
        values[self.lot], values[self.setup] = packs / self.scale, packs > 0
        values[self.stock] = np.maximum(levels - cells["need"], 0) / self.scale
        values[self.backlog] = np.maximum(cells["need"] - levels, 0) / self.scale
        values[self.dip] = np.maximum(cells["safe"] - levels, 0) / self.scale
        values[self.change] = (cells["change_cost"] > 0) & (packs != cells["anchor"])
        values[self.regular] = np.minimum(load, self.model.hours["regular"])
        values[self.overtime] = load - values[self.regular]
        return values

    def packs_of(self, values: ArrayLike) -> Array:
        """A setup of 1e-7 is no setup, and its lot no lot."""
        solution = np.asarray(values)
        packs = solution[self.lot] * self.scale
        return np.where((solution[self.setup] > 1e-4) & (packs > self.model.items["dust"][:, None]), packs, 0.0)

    def fix_setups(self, made: Mask) -> None:
        columns = self.setup.ravel().astype(np.int32)
        self.bound_columns(self.setup, made.astype(float), made.astype(float))
        self.highs.changeColsIntegrality(len(columns), columns, np.zeros(len(columns), np.uint8))

    def bound_columns(self, columns: Indices, lower: Array, upper: Array) -> None:
        self.highs.changeColsBounds(columns.size, columns.ravel().astype(np.int32), lower.ravel(), upper.ravel())


def shifted(table: NDArray[Any], by: int) -> NDArray[Any]:
    """Each period holds what is `by` periods later. What wraps round is for the caller to mask."""
    return np.roll(table, -by, axis=1)
