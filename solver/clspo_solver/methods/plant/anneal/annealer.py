"""One round of annealing: find the temperature, cool, and then tighten the limits until the schedule is legal."""

import time
from collections.abc import Callable

import numpy as np

from clspo_solver.methods.plant.anneal.cooling import Cooling, Phase, Thermostat
from clspo_solver.methods.plant.anneal.focus import is_overloaded, set_focus
from clspo_solver.methods.plant.anneal.odds import shares_of_kinds
from clspo_solver.methods.plant.anneal.scales import scales_of
from clspo_solver.methods.plant.anneal.state import State
from clspo_solver.methods.plant.anneal.walk import anneal
from clspo_solver.methods.steady import ChangeCosts
from clspo_solver.model.arrays import Array
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule
from clspo_solver.runtime.budget import Budget

PRICE_STEPS = 35.0
"""The sum of a round's steps: a short round has to learn its prices faster."""
SHORTEST_PRICE_STEP = 0.02
LONGEST_PRICE_STEP = 0.12
END_GAME_PRICE_STEP = 0.05
PRICED_SLACK = 10.0
"""A spring doubles a line's mean price over this many times its slack."""
LATE_WEIGHT = 300.0
"""A period's demand a period late counts as much as this many lots' cost."""
SHORTFALL_WEIGHT = 30.0
WALL = 1e11
"""What a lot's hours past a limit count, in lots' costs."""
TIE_SHARE = 1e-4
"""Of a lot's cost, for a lot's hours in overtime. Waste counts ten times that, and stock a hundredth."""
SLICE_SECONDS = 0.01
LOOK_SECONDS = 0.05
"""Between looks at the clock and at Stop, where a slice takes far longer than was expected."""
FIRST_MOVES_PER_LOOK = 20
LEAST_SLICES = 150
ITERATIONS_PER_MOVE = 8
"""A move here is this much work, in moves on one level."""
SHOWING_SHARE = 0.04
"""Of the time, at most, for offering schedules in mid-round."""


class Annealer:
    """It keeps the prices of hours from one round to the next."""

    def __init__(self, start: Evaluation, steady: ChangeCosts | None, seed: np.random.Generator) -> None:
        problem = start.problem
        self.scales = scales_of(start)
        self._state = State(problem, seed, shares_of_kinds(problem, is_steady=steady is not None))
        self._tables = self._state.tables
        self._walk = self._tables.walk[0]
        self._tables.lines["lot_hours"] = self.scales.lot_hours
        self._break_ties(problem)
        if steady:
            self._tables.lots["steady_lot"] = steady.steady_lots[self._state.rows]
            self._tables.lots["change_cost"] = steady.by_cell[self._state.rows]
        self.moves_per_second = 2e5
        self._moves_per_look = FIRST_MOVES_PER_LOOK
        self._next_showing = 0.0
        self._unit_of_service = 0.0
        self._highest_wall = 0.0
        self._price_step = 0.0
        self._first_temperatures: dict[float, float] = {}

    def _break_ties(self, problem: Problem) -> None:
        tie = TIE_SHARE * self.scales.lot_cost
        size = np.where(problem.volume > 0, problem.volume / problem.periods, 1.0)
        self._tables.slots["premium"] += tie / self.scales.lot_hours[:, None]
        self._tables.items["waste_cost"] += 10 * tie / size
        self._tables.stocks["holding_cost"] += tie / 100 / size[:, None]

    def moves_within(self, budget: Budget) -> float:
        by_clock = budget.seconds_left * self.moves_per_second if budget.has_clock else np.inf
        return min(by_clock, budget.moves_left / ITERATIONS_PER_MOVE)

    def cool(self, start: Evaluation, cooling: Cooling, budget: Budget, show: Callable[[Schedule], object]) -> Schedule:
        """The schedule that the round ends at, which may be overloaded. Good ones on the way go to `show`."""
        self._begin(start, cooling, budget)
        slice_moves = self.moves_within(budget) / LEAST_SLICES
        first = self._first_temperatures.get(cooling.heat) or 0.5 * self._setup_worth() * np.sqrt(cooling.heat)
        thermostat = Thermostat(cooling, first)
        learnt = None
        while not budget.is_over():
            phase = Phase.at(budget.used, cooling)
            if phase.ended and learnt is None:
                learnt = self._tables.slots.copy()
            self._set_for(phase, cooling, thermostat)
            is_ending = phase.ended > 0
            set_focus(self._tables, at_limits=is_ending, at_service=phase.is_calibrating or is_ending)
            self._walk_on(budget, slice_moves)
            if budget.has_clock and not phase.is_calibrating and time.perf_counter() > self._next_showing:
                self._show(show)
        self._trim()
        self._first_temperatures[cooling.heat] = thermostat.first
        if learnt is not None:  # the prices that the springs reach as they turn into walls would mislead the next round
            self._tables.slots["overtime_price"] = learnt["overtime_price"]
            self._tables.slots["limit_price"] = learnt["limit_price"]
        return self._state.schedule()

    def _begin(self, start: Evaluation, cooling: Cooling, budget: Budget) -> None:
        self._state.load(start)
        self._state.bar_overloaded(start.overload > 0)
        window = cooling.window or range(start.problem.periods)
        self._state.keep_to(window)
        walk, figures, scales = self._walk, start.figures, self.scales
        walk["late_limit"] = np.inf if cooling.frees_lateness else figures.late * (1 + 1e-9)
        walk["shortfall_limit"] = np.inf if cooling.frees_shortfall else figures.shortfall * (1 + 1e-9)
        self._unit_of_service = scales.lot_cost / start.problem.priority.min()
        self._highest_wall = WALL * self._unit_of_service * start.problem.priority.max()
        walk["wall"] = self._highest_wall
        walk["limits_are_hard"] = cooling.limits_are_hard
        walk["relief_margin"] = cooling.relief_margin
        walk["counts_all"] = not (scales.setup_cost or scales.setup_hours.any())
        all_moves = max(self.moves_within(budget), 1)
        walk["moves_per_pricing"] = max(
            min(2 * scales.lots * len(window) / start.problem.periods, all_moves / 250), 100
        )
        pricings = all_moves / walk["moves_per_pricing"]
        self._price_step = float(np.clip(PRICE_STEPS / pricings, SHORTEST_PRICE_STEP, LONGEST_PRICE_STEP))
        walk["trials"] = walk["heat"] = 0
        walk["temperature"] = TIE_SHARE * scales.lot_cost
        if cooling.limits_are_hard:
            self._tables.slots["limit_price"] = 0

    def _mean_prices(self) -> Array:
        slots = self._tables.slots
        return np.asarray((slots["overtime_price"] + slots["limit_price"]).mean(1))

    def _setup_worth(self) -> float:
        """A usual setup's cost, with its hours at their prices. Without setups, a little of a lot's cost."""
        scales = self.scales
        worth_of_hours = scales.setup_hours * self._mean_prices()[: len(scales.setup_hours)]
        return float(max(scales.setup_cost + worth_of_hours.max(initial=0), 0.05 * scales.lot_cost))

    def _set_for(self, phase: Phase, cooling: Cooling, thermostat: Thermostat) -> None:
        walk, lot_hours, prices = self._walk, self.scales.lot_hours, self._mean_prices()
        temperature = thermostat.temperature(phase, walk, self._setup_worth())
        slack_hours = phase.slack(cooling) * lot_hours
        self._tables.lines["stiffness"] = temperature / slack_hours**2 + prices / (PRICED_SLACK * slack_hours)
        walk["temperature"] = temperature
        walk["price_step"] = max(self._price_step, END_GAME_PRICE_STEP) if phase.ended else self._price_step
        walk["block_share"] = np.clip(1.4 * phase.cooled - 0.2, 0, 1)
        walk["is_exact"] = phase.exact > 0

        # The wall rises gradually, so that the last overload goes in the cheapest way and not in the first.
        walk["wall"] = self._highest_wall
        if not cooling.limits_are_hard and phase.exact < 0.5:
            lowest_wall = 10 * (thermostat.before_end_game + (prices * lot_hours).max(initial=0))
            walk["wall"] = lowest_wall * 1e6**phase.exact
        # After that, no saving is worth any shortfall, and no shortfall any lateness.
        strictness = max(2 * phase.exact - 1, 0)
        late_weight = LATE_WEIGHT * self._unit_of_service * 1e5**strictness
        shortfall_weight = SHORTFALL_WEIGHT * self._unit_of_service * 1e3**strictness
        walk["late_weight"] = late_weight if walk["late_limit"] else 0.0
        walk["shortfall_weight"] = shortfall_weight if walk["shortfall_limit"] else 0.0

    def _walk_on(self, budget: Budget, most_moves: float) -> None:
        moves = int(max(min(most_moves, SLICE_SECONDS * self.moves_per_second), 20))
        began = time.perf_counter()
        moves = self._anneal_until_over(budget, moves)
        budget.spend(moves * ITERATIONS_PER_MOVE)
        if budget.has_clock:
            self.moves_per_second = moves / (0.9 * moves / self.moves_per_second + 0.1 * (time.perf_counter() - began))

    def _anneal_until_over(self, budget: Budget, moves: int) -> int:
        """Returns how many were made. Slow moves are made a few at a time, which leads to the same schedule."""
        made = 0
        while not made or (made < moves and not budget.is_over()):
            count, began = min(self._moves_per_look, moves - made), time.perf_counter()
            anneal(self._tables, count)
            made += count
            fitting = int(count * LOOK_SECONDS / max(time.perf_counter() - began, 1e-6))
            self._moves_per_look = max(min(fitting, 4 * self._moves_per_look), 1)
        return made

    def _show(self, show: Callable[[Schedule], object]) -> None:
        began = time.perf_counter()
        if not is_overloaded(self._tables):
            self._trim()
            show(self._state.schedule())
        now = time.perf_counter()
        self._next_showing = now + (now - began) / SHOWING_SHARE

    def _trim(self) -> None:
        """Cut what is made only to use up components."""
        walk = self._walk
        if len(self._tables.uses):
            settings = walk["is_exact"], walk["moves_to_pricing"]
            walk["is_trimming"] = walk["is_exact"] = True
            walk["trim_cell"] = 0
            walk["moves_to_pricing"] = self._tables.lots.size + 1
            anneal(self._tables, self._tables.lots.size)
            walk["is_trimming"] = False
            walk["is_exact"], walk["moves_to_pricing"] = settings
