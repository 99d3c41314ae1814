"""What follows from the inputs alone, before any lot is chosen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clspo_solver.model.arrays import NONE, Array, Indices, Mask, sum_by
from clspo_solver.model.forecast import quantities_due
from clspo_solver.model.inputs import Inputs
from clspo_solver.model.structures import Steps


@dataclass(frozen=True, eq=False)
class Plant(Inputs):
    @cached_property
    def due(self) -> Array:
        """What customers take: the orders, the forecast that they leave, and what is overdue."""
        return quantities_due(self.demand, self.orders, self.overdue, self.forecast)

    @cached_property
    def level(self) -> Indices:
        """By item: 0 for what no other item takes, and each component deeper than all its parents."""
        level = np.zeros(self.items, np.int64)
        if not len(self.components.way):
            return level
        parts_of: list[list[int]] = [[] for _ in range(self.items)]
        for parent, part in zip(self.item_of[self.components.way].tolist(), self.components.item.tolist(), strict=True):
            parts_of[parent].append(part)
        parents_left = np.bincount(self.components.item, minlength=self.items).tolist()
        settled = [item for item, count in enumerate(parents_left) if not count]
        for parent in settled:  # Kahn's topological sort: the list grows as it is read
            for part in parts_of[parent]:
                parents_left[part] -= 1
                if not parents_left[part]:
                    level[part] = level[parent] + 1
                    settled.append(part)
        if len(settled) < self.items:
            raise ValueError("an item is its own component")
        return level

    @cached_property
    def volume(self) -> Array:
        """All that customers and parents need of an item over the horizon: its size times the number of periods."""
        own = self.due.sum(1) + np.maximum(-self.opening_stock, 0) + self.safety_stock.max(1)
        uses = self.components
        if not len(uses.way):
            return np.asarray(own)
        per_good_unit = uses.quantity / (1 - self.scrap[uses.way])
        parents = self.item_of[uses.way]
        top_down = np.argsort(self.level[parents], kind="stable")
        largest: dict[tuple[int, int], float] = {}
        columns = (column[top_down].tolist() for column in (parents, uses.item, per_good_unit))
        for parent, part, quantity in zip(*columns, strict=True):
            largest[parent, part] = max(quantity, largest.get((parent, part), 0.0))
        volume = own.tolist()
        for (parent, part), quantity in largest.items():
            volume[part] += quantity * volume[parent]
        return np.array(volume)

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
        """The cells that are not firm, by way and period."""
        return np.isnan(self.firm)

    @cached_property
    def firm_lots(self) -> Array:
        return np.where(self.free, 0.0, self.firm)

    @cached_property
    def pinned_lots(self) -> Array:
        """The firm lots and the released orders."""
        return np.where(self.free, self.at_least, self.firm)

    @cached_property
    def choosable(self) -> Mask:
        """The cells where a solve may add to the pinned lots: not firm, and in time to arrive within the horizon."""
        return self.free & (np.arange(self.periods) + self.lead_time[:, None] < self.periods)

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

    @cached_property
    def steps(self) -> Steps:
        """Every way's routing, sorted by way."""
        if self.routing is None:
            way, resource = np.nonzero((self.unit_time.T != 0) | (self.setup_time.T != 0))
            return Steps(way, resource)
        by_way = np.argsort(self.routing.way, kind="stable")
        return Steps(self.routing.way[by_way], self.routing.resource[by_way])

    @cached_property
    def first_line(self) -> Indices:
        """By way: the line that bears its setup cost, or NONE."""
        first = np.full(self.ways, NONE)
        ways, first_steps = np.unique(self.steps.way, return_index=True)
        first[ways] = self.steps.resource[first_steps]
        return first

    @cached_property
    def sequenced(self) -> Mask:
        """The lines on which the order of the lots matters."""
        sequenced = self.carry_over.copy()
        sequenced[self.changeovers.resource] = True
        return sequenced

    @cached_property
    def sequenced_steps(self) -> Steps:
        on_sequenced = self.sequenced[self.steps.resource]
        return Steps(self.steps.way[on_sequenced], self.steps.resource[on_sequenced])

    @cached_property
    def pays_per_lot(self) -> Mask:
        """The ways whose setup cost no sequenced line bears, so that every lot pays it."""
        if not self.sequenced.any():
            return np.ones(self.ways, bool)
        return np.asarray((self.first_line == NONE) | ~self.sequenced[self.first_line])

    @cached_property
    def perishable(self) -> Mask:
        return np.asarray(np.isfinite(self.shelf_life) | self.expiring.any(1))

    @cached_property
    def opening_left(self) -> Array:
        """How much of the opening stock is still good after each period, if none is used."""
        not_expired = np.maximum(np.maximum(self.opening_stock, 0)[:, None] - self.expiring.cumsum(1), 0)
        within_shelf_life = np.arange(1, self.periods + 1) < self.shelf_life[:, None]
        return np.where(within_shelf_life, not_expired, 0.0)

    def by_item(self, by_way: Array) -> Array:
        """Each item's rows, summed over its ways."""
        return sum_by(self.item_of, by_way, self.items) if len(self.alternative_of) else by_way
