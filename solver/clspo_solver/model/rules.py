"""The rules beyond one level of items. A method, a bound or a proof names those that it supports."""

from enum import Enum

import numpy as np

from clspo_solver.model.arrays import NONE
from clspo_solver.model.plant import Plant


class Rule(Enum):
    """Each value is the key of the plan file that brings the rule in."""

    COMPONENTS = "components"
    LEAD_TIME = "lead_time"
    SCRAP = "scrap"
    RELEASED_ORDERS = "at_least"
    ALTERNATIVES = "alternatives"
    CHANGEOVERS = "changeovers"
    CARRY_OVER = "carry_over"
    PINNED_ORDER = "pinned_order"
    SHELF_LIFE = "shelf_life"
    EXPIRING = "expiring"
    STORES = "stores"
    OVERTIME_BLOCKS = "overtime_block"


ONE_LEVEL: frozenset[Rule] = frozenset()
EVERY_RULE = frozenset(Rule)


class UnsupportedRules(ValueError):
    """A method was asked for on a plan with rules that it does not know."""

    def __init__(self, method: str, rules: frozenset[Rule]) -> None:
        super().__init__(method, rules)
        self.method = method
        self.keys = [rule.value for rule in Rule if rule in rules]

    def __str__(self) -> str:
        return f"The method {self.method} cannot plan with these keys: {', '.join(self.keys)}."


def rules_of(plant: Plant) -> frozenset[Rule]:
    is_used = {
        Rule.COMPONENTS: len(plant.components.way),
        Rule.LEAD_TIME: plant.lead_time.any(),
        Rule.SCRAP: plant.scrap.any(),
        Rule.RELEASED_ORDERS: plant.at_least.any() and plant.at_least[plant.free].any(),
        Rule.ALTERNATIVES: len(plant.alternative_of),
        Rule.CHANGEOVERS: len(plant.changeovers.resource),
        Rule.CARRY_OVER: plant.carry_over.any(),
        Rule.PINNED_ORDER: plant.sequenced[plant.pinned_order.line].any(),
        Rule.SHELF_LIFE: np.isfinite(plant.shelf_life).any(),
        Rule.EXPIRING: plant.expiring.any(),
        Rule.STORES: (plant.store != NONE).any(),
        Rule.OVERTIME_BLOCKS: plant.overtime_block.any(),
    }
    return frozenset(rule for rule, used in is_used.items() if used)
