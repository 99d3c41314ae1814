"""The annealing over setups, as a solve uses it."""

import numpy as np

from clspo_solver.methods.plant.bounds import offer_under_bounds
from clspo_solver.methods.plant.lines import sequenced_lines
from clspo_solver.methods.plant.routes import walk
from clspo_solver.methods.plant.routes.network import Network, longest_route, network_of
from clspo_solver.methods.plant.routes.pricing import Routes, Setups
from clspo_solver.methods.plant.routes.simplex import Basis, Work
from clspo_solver.model.arrays import Array, Mask, sum_by
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule, ordered_like
from clspo_solver.model.structures import Order
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.random_numbers import random_state

FIRST_HEAT = 1.0
LAST_HEAT = 0.05
"""The temperatures, as shares of the cost for each setup."""
ROUTE_SURCHARGE = 0.2
LIMIT_SURCHARGE = 2.0
"""In the same unit."""
PROMISE = 1.0
"""Times the temperature: about the gain that the bound must leave open for a move to be tried."""
ROUGHLY, EXACTLY = 1e-3, 1e-8
"""A column enters if it saves this share of the cost: during the walk, and at its end."""
STEPS_PER_SLICE = 1500
MOVES_PER_STEP = 20
"""What a step counts for against a budget of iterations."""
SMALLEST_SHARE = 1e-11
"""Of an item's volume. Less than this is the simplex method's rounding, and no lot."""


class SetupAnnealer:
    """For a plant that `network.suits`. The routes' kernels must be loaded."""

    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem = problem
        self._network = network_of(problem)
        self._walk = _walk_with_no_setups(problem, self._network, random)
        self._family_order = Order.of(
            (line.row, period, way)
            for line in sequenced_lines(problem)
            for period in range(problem.periods)
            for way in line.ways[np.argsort(np.asarray(line.groups), kind="stable")].tolist()
        )

    @property
    def cost(self) -> float:
        """Of the best setups, as the linear program counts it."""
        return float(self._walk.cost[1])

    def begin_at(self, lots: Array) -> Schedule:
        """Take the setups of these lots, by way. Returns the best schedule so far."""
        walk.switch_to(self._network, self._walk, self._needed_by(lots))
        return self.best()

    def cool(self, budget: Budget) -> Schedule:
        """Returns the best setups with their amounts, which know nothing of multiples."""
        self.begin_at(budget.run.best.schedule.lots)
        offered = np.inf
        while self.cost < np.inf and not budget.is_over():
            per_setup = abs(self.cost) / max(int(np.count_nonzero(self._walk.best_is_on)), 1)
            temperature = per_setup * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** budget.used
            self._walk.surcharges[:] = ROUTE_SURCHARGE * per_setup + 1e-9, LIMIT_SURCHARGE * per_setup + 1e-9
            walk.anneal(self._network, self._walk, temperature, PROMISE * temperature, STEPS_PER_SLICE)
            budget.spend(STEPS_PER_SLICE * MOVES_PER_STEP)
            if self.cost < offered:
                offered = self.cost
                offer_under_bounds(budget.run, self.best())
        if not budget.run.is_stopped():
            self._walk.work.optimal_within[0] = EXACTLY
            walk.switch_to(self._network, self._walk, self._walk.best_is_on.copy())
            self._walk.work.optimal_within[0] = ROUGHLY
            offer_under_bounds(budget.run, self.best())
        return self.best()

    def best(self) -> Schedule:
        problem, lots = self._problem, self._walk.best_lots
        is_lot = lots > SMALLEST_SHARE * problem.volume[problem.item_of, None]
        return ordered_like(problem, problem.pinned_lots + lots * is_lot, self._family_order)

    def _needed_by(self, lots: Array) -> Mask:
        ways = self._network.switches.ways
        switch = np.repeat(np.arange(len(ways.starts) - 1), np.diff(ways.starts))
        return sum_by(switch, lots[ways.entries], len(ways.starts) - 1) > 0


def _walk_with_no_setups(problem: Problem, network: Network, random: np.random.Generator) -> walk.Walk:
    rows, lots = len(network.rows.limit), longest_route(problem)
    cells, switches = problem.due.shape, network.switches.cost.shape
    blocks = np.repeat(np.bincount(network.switches.ways.entries, minlength=problem.ways)[:, None], problem.periods, 1)

    def whole_numbers(*shape: int) -> np.ndarray:
        return np.zeros(shape, np.int64)

    def basis() -> Basis:
        by_place = (
            np.zeros((rows, rows)),
            np.zeros(rows),
            np.zeros(rows),
            np.zeros(rows),
            np.zeros(rows),
            np.zeros(rows),
        )
        return Basis(*by_place, whole_numbers(rows + 1), whole_numbers(rows + 1, lots), np.zeros((rows + 1, lots)))

    hour_price = np.zeros(problem.regular_hours.shape)
    routes = Routes(hour_price, np.zeros(cells), whole_numbers(*cells), np.zeros(cells), whole_numbers(*cells))
    return walk.Walk(
        Setups(np.zeros(switches, bool), blocks.astype(np.int64), network.rows.limit.copy(), np.zeros(1)),
        basis(),
        basis(),
        Work(
            routes,
            np.zeros(rows),
            np.zeros(rows),
            whole_numbers(lots),
            np.zeros(lots),
            np.full(1, ROUGHLY),
            whole_numbers(1),
        ),
        np.full(2, np.inf),
        np.zeros(rows),
        whole_numbers(2 * walk.LARGEST_MOVE),
        np.zeros((walk.REMEMBERED_MOVES, rows)),
        np.ones(2),
        whole_numbers(2),
        whole_numbers(1),
        np.zeros(switches, bool),
        np.zeros(problem.firm.shape),
        random_state(random),
    )
