"""The Lagrange multipliers."""

from typing import NamedTuple

from clspo_solver.model.arrays import Array


class Prices(NamedTuple):
    """None is below zero. Any such prices give a bound."""

    hour: Array
    """By line and period."""
    carrying: Array
    """By line and period: for the one setup that the line can carry into it."""
    family: Array
    """By step and period: what a lot pays towards its family's changeover."""
    room: Array
    """By store and period."""
    holding_share: Array
    shortage_share: Array
    """By item and period, up to 1: how much of the price of its stock a component keeps from its parents."""
    service: Array
    """Of lateness and of shortfall."""
