"""One immutable planning problem, as arrays."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.int64]


def _axes(*axes: str, default: float = 0.0) -> Any:
    return field(metadata={"axes": axes, "default": default})


@dataclass(frozen=True, eq=False)
class Problem:
    """The fields of docs/plan-file.md. What a plan leaves null is NaN here, except `max_lot`, which is infinite."""

    demand: Array = _axes("item", "period")
    orders: Array = _axes("item", "period")
    receipts: Array = _axes("item", "period")
    safety_stock: Array = _axes("item", "period")
    unit_cost: Array = _axes("item", "period")
    holding_cost: Array = _axes("item", "period")
    setup_cost: Array = _axes("item", "period")
    firm: Array = _axes("item", "period", default=np.nan)
    opening_stock: Array = _axes("item")
    priority: Array = _axes("item", default=1.0)
    late_cost: Array = _axes("item", default=np.nan)
    shortfall_cost: Array = _axes("item", default=np.nan)
    min_lot: Array = _axes("item")
    max_lot: Array = _axes("item", default=np.inf)
    lot_multiple: Array = _axes("item", default=1.0)
    regular_hours: Array = _axes("resource", "period")
    overtime_limit: Array = _axes("resource", "period")
    regular_cost: Array = _axes("resource", "period")
    overtime_cost: Array = _axes("resource", "period", default=np.nan)
    unit_time: Array = _axes("resource", "item")
    setup_time: Array = _axes("resource", "item")

    @classmethod
    def create(cls, items: int, periods: int, resources: int, **given: ArrayLike) -> Self:
        """Build a problem from the fields given, each broadcast to its shape; the rest take their defaults."""
        sizes = {"item": items, "period": periods, "resource": resources}
        arrays = {}
        for spec in fields(cls):
            values = np.asarray(given.pop(spec.name, spec.metadata["default"]), dtype=float)
            arrays[spec.name] = np.broadcast_to(values, [sizes[axis] for axis in spec.metadata["axes"]])
        if given:
            raise TypeError(f"unknown fields: {', '.join(given)}")
        overtime_cost = arrays["overtime_cost"]
        arrays["overtime_cost"] = np.where(np.isnan(overtime_cost), arrays["regular_cost"], overtime_cost)
        return cls(**arrays)

    def replace(self, **changes: ArrayLike) -> Self:
        """A copy with these fields changed, each broadcast to its shape."""
        shaped = {
            name: np.broadcast_to(np.asarray(values, dtype=float), getattr(self, name).shape)
            for name, values in changes.items()
        }
        return replace(self, **shaped)

    def part(self, items: Indices, resources: Indices) -> Self:
        """The problem of these items and resources alone."""
        chosen = {"item": items, "resource": resources, "period": np.arange(self.periods)}
        return type(self)(
            **{
                spec.name: getattr(self, spec.name)[np.ix_(*(chosen[axis] for axis in spec.metadata["axes"]))]
                for spec in fields(self)
            }
        )

    @property
    def items(self) -> int:
        return len(self.demand)

    @property
    def periods(self) -> int:
        return int(self.demand.shape[1])

    @property
    def resources(self) -> int:
        return len(self.regular_hours)

    @cached_property
    def due(self) -> Array:
        """Orders consume the forecast."""
        return np.maximum(self.demand, self.orders)

    @cached_property
    def volume(self) -> Array:
        """All that an item needs over the horizon: its size times the number of periods."""
        return np.asarray(self.due.sum(1) + np.maximum(-self.opening_stock, 0) + self.safety_stock.max(1))

    @cached_property
    def weight(self) -> Array:
        """Makes a period's demand late count the same for washers and gearboxes."""
        return self.priority * self.periods / np.where(self.volume > 0, self.volume, 1)

    @cached_property
    def noise(self) -> Array:
        """A backlog or dip below this is rounding."""
        return 1e-6 + 1e-9 * self.volume

    @cached_property
    def hours_limit(self) -> Array:
        return self.regular_hours + self.overtime_limit

    @cached_property
    def free(self) -> Mask:
        """The cells whose lot is ours to choose."""
        return np.isnan(self.firm)

    @cached_property
    def firm_lots(self) -> Array:
        return np.where(self.free, 0.0, self.firm)

    @cached_property
    def room(self) -> Array:
        """The most hours that a legal schedule uses: only firm lots may pass the limit."""
        return np.maximum(self.hours_limit, self.load(self.firm_lots))

    @cached_property
    def smallest_lot(self) -> Array:
        """The smallest lot above zero that the rules allow; 0 where any amount will do."""
        step = np.where(self.lot_multiple > 0, self.lot_multiple, 1)
        packs = np.maximum(np.ceil(self.min_lot / step - 1e-9), 1)
        return np.where(self.lot_multiple > 0, packs * step, self.min_lot)

    @cached_property
    def largest_lot(self) -> Array:
        step = np.where(self.lot_multiple > 0, self.lot_multiple, 1)
        return np.where(self.lot_multiple > 0, np.floor(self.max_lot / step + 1e-9) * step, self.max_lot)

    def load(self, lots: Array) -> Array:
        """Hours used, by resource and period."""
        return self.unit_time @ lots + self.setup_time @ (lots > 0)

    def stock(self, lots: Array) -> Array:
        """Stock at each period's end; below zero it is backlog."""
        return np.asarray(self.opening_stock[:, None] + (lots + self.receipts - self.due).cumsum(axis=1))
