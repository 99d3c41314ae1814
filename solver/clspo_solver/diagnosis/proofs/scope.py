"""The rules under which the proofs hold."""

from clspo_solver.model.problem import Problem
from clspo_solver.model.rules import Rule

COUNTED = frozenset(
    {
        Rule.COMPONENTS,
        Rule.LEAD_TIME,
        Rule.SCRAP,
        Rule.RELEASED_ORDERS,
        Rule.ALTERNATIVES,
        Rule.SHELF_LIFE,
        Rule.EXPIRING,
    }
)
"""These enter the sums."""

RELAXED = frozenset({Rule.CHANGEOVERS, Rule.CARRY_OVER, Rule.PINNED_ORDER, Rule.STORES, Rule.OVERTIME_BLOCKS})
"""These are taken at their most lenient: changeovers take no time, and stores are never full."""

SUPPORTED = COUNTED | RELAXED
"""Listed one by one, so that a rule added later switches the proofs off until they have been checked against it."""


def proofs_hold(problem: Problem) -> bool:
    return problem.rules <= SUPPORTED
