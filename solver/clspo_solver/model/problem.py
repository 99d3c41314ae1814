"""One immutable planning problem: its inputs, what follows from them, and what its pinned lots leave."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from clspo_solver.model.arrays import Array as Array
from clspo_solver.model.arrays import Indices as Indices
from clspo_solver.model.arrays import Mask as Mask
from clspo_solver.model.flows import flows, store_fill
from clspo_solver.model.hours import hours_of
from clspo_solver.model.plant import Plant
from clspo_solver.model.rules import Rule, rules_of
from clspo_solver.model.schedule import Schedule, as_schedule
from clspo_solver.model.structures import Order

_UNPINNED = (
    Plant.due,
    Plant.level,
    Plant.volume,
    Plant.steps,
    Plant.first_line,
    Plant.sequenced_steps,
    Plant.perishable,
    Plant.opening_left,
)
"""The properties that take long to work out, and that no pin changes."""


@dataclass(frozen=True, eq=False)
class Problem(Plant):
    """`Inputs` declares the fields."""

    @cached_property
    def rules(self) -> frozenset[Rule]:
        """The rules beyond one level of items that this problem uses."""
        return rules_of(self)

    def repinned(self, firm: Array, pinned_order: Order) -> Self:
        """A copy with other pins. It keeps what has been worked out and does not depend on them."""
        copy = self.replace(firm=firm, pinned_order=pinned_order)
        vars(copy).update({name: known for name, known in vars(self).items() if vars(Plant).get(name) in _UNPINNED})
        return copy

    def load(self, lots: Schedule | Array) -> Array:
        """Hours used, by resource and period."""
        hours = hours_of(self, as_schedule(self, lots))
        return hours.run_hours + hours.setup_hours

    def stock(self, lots: Schedule | Array) -> Array:
        """Stock at each period's end; below zero it is backlog."""
        return flows(self, as_schedule(self, lots).lots).stock

    @cached_property
    def room(self) -> Array:
        """The most hours that a legal schedule uses on an unsequenced line: only pinned lots may pass the limit."""
        return np.maximum(self.hours_limit, self.load(self.pinned_lots))

    @cached_property
    def store_room(self) -> Array:
        """Each store's limit, or what the opening stock, receipts and pinned lots alone put there, if that is more."""
        return np.maximum(self.store_space, store_fill(self, self.stock(self.pinned_lots)))
