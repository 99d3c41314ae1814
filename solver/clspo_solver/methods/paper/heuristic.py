"""The heuristic of Iris and Yenisey, "An Efficient Heuristic Algorithm for Capacitated Lot Sizing Problem with
Overtime Decisions" (APMS 2011). Steps, properties and equations carry the paper's numbers; docs/paper.md lists each
departure from its text.
"""

import math
import random
from collections.abc import Iterator

import numpy as np

from clspo_solver.methods.construct.first_schedule import first_schedule
from clspo_solver.methods.construct.lot_for_lot import lot_for_lot
from clspo_solver.methods.construct.lot_rules import tidy
from clspo_solver.methods.negligible import negligible
from clspo_solver.methods.paper.shifts import Change, Shift, ShiftingSchedule
from clspo_solver.model.evaluation import evaluate
from clspo_solver.model.problem import Array, Indices, Problem
from clspo_solver.model.rules import ONE_LEVEL, UnsupportedRules
from clspo_solver.runtime.paper_settings import PaperSettings
from clspo_solver.runtime.run import Run

SUPPORTED_RULES = ONE_LEVEL
MOST_ITERATIONS = 5000
PATIENCE = 200
"""No move is left when this many iterations in a row could shift nothing, backward or forward."""
BATCH = 100
"""Iterations between two looks at the clock. Counted, not timed, so that a seed repeats."""


def run_paper(run: Run) -> None:
    problem = run.problem
    if unsupported := problem.rules - SUPPORTED_RULES:
        raise UnsupportedRules("paper", unsupported)
    run.offer(lot_for_lot(problem), may_overload=True)
    run.report()
    start = _step_0(problem, run.best.lots)
    if not problem.items or problem.periods == 1:
        run.stop_reason = "no move"
        return
    search = Search(problem, start, run.settings.paper, run.settings.seed)
    left = run.settings.iterations or MOST_ITERATIONS
    offered = None
    while not run.must_end():
        for _ in range(min(BATCH, left)):
            search.iterate()
        left -= BATCH
        if search.improvements != offered:
            offered = search.improvements
            run.offer(tidy(problem, search.best_lots), may_overload=True)
        run.report(search.cost)
        if search.idle >= PATIENCE:
            run.stop_reason = "no move"
        elif left <= 0:
            run.stop_reason = "iterations"


def _step_0(problem: Problem, plain: Array) -> Array:
    """Lot-for-lot. No shift adds to an item's total, so what a maximum lot or a pin keeps out is made ahead now."""
    short = (problem.stock(plain) < problem.safety_stock - negligible(problem)[:, None]).any(1)
    if not short.any():
        return plain
    lots = plain.copy()
    lots[short] = first_schedule(problem.part(np.flatnonzero(short), np.arange(0)))
    return lots


class Search:
    """Steps 1 to 5, one iteration at a time."""

    def __init__(self, problem: Problem, start: Array, settings: PaperSettings, seed: int) -> None:
        self.schedule = ShiftingSchedule(problem, start)
        self.best_lots = start.copy()
        self.improvements = 0
        self.idle = 0
        rank = evaluate(problem, start).rank
        self.cost = rank[3]
        self.temperature = settings.start_temperature * self.cost / start.size
        self._problem = problem
        self._settings = settings
        self._random = random.Random(seed).random
        self._periods = problem.periods
        self._rounding = [1e-10 * max(term, 1) for term in rank]
        self._above_best = [0.0] * len(rank)
        self._changed_since_best: set[int] = set()
        self._blocked = False
        self._unit_and_holding_cost = problem.unit_cost + problem.holding_cost
        self._users: dict[int | None, Indices] = {None: np.arange(problem.items)}
        for resource, uses in enumerate(problem.unit_time + problem.setup_time > 0):
            self._users[resource] = np.flatnonzero(uses) if uses.any() else self._users[None]
        self._hours_per_unit: dict[int | None, Array] = {None: problem.unit_time.sum(0)}
        self._hours_per_unit.update(enumerate(problem.unit_time))
        self._best_gaps: dict[tuple[int | None, int, int], Indices] = {}

    def iterate(self) -> None:
        """The paper calls the loaded period t2, and the earlier one t1."""
        resource, loaded = self._most_loaded_period()  # step 1
        earlier = loaded - 1 if self._settings.earlier_period == "previous" else self._draw(loaded)
        backward = self._choose_shift(resource, loaded, earlier)  # steps 2 and 3
        self._blocked = backward is None
        self.idle = self.idle + 1 if backward is None else 0
        if backward and self._accepts(change := self.schedule.change(backward)):  # step 4
            self._apply(backward, change)
        else:  # step 5
            later = earlier + 1 + self._draw(self._periods - 1 - earlier)
            if forward := self._choose_shift(resource, earlier, later):
                self.idle = 0
                self._apply(forward, self.schedule.change(forward))
        self.temperature *= self._settings.cooling_rate

    def _most_loaded_period(self) -> tuple[int | None, int]:
        """Property 1.1, with the resource that is loaded. Drawn at random if it is the first, or just gave no move."""
        past_room = self.schedule.past_room
        if past_room.size and not self._blocked:
            cell = past_room.argmax()
            if past_room.item(cell) < 1e-6:
                cell = self.schedule.past_regular.argmax()
            resource, period = divmod(int(cell), self._periods)
            if period:
                return resource, period
        return None, 1 + self._draw(self._periods - 1)

    def _choose_shift(self, resource: int | None, source: int, target: int) -> Shift | None:
        share = self._draw_share(backward=target < source)
        for item in self._items_in_turn(resource, source, target):
            if shift := self.schedule.shift(item, source, target, share):
                return shift
        return None

    def _items_in_turn(self, resource: int | None, source: int, target: int) -> Iterator[int]:
        """Property 1.2: the least (c + h in the target) - (c + h in the source) (7), else most hours, else any (8)."""
        users = self._users[resource]
        key = (resource, source, target)
        if key not in self._best_gaps:
            gap = self._unit_and_holding_cost[users, target] - self._unit_and_holding_cost[users, source]
            best = users[gap == gap.min()]
            self._best_gaps[key] = users if len(best) == len(users) else best
        yield self._best_gaps[key].item(self._draw(len(self._best_gaps[key])))
        yield int((self.schedule.lots[:, source] * self._hours_per_unit[resource]).argmax())
        yield users.item(self._draw(len(users)))

    def _draw_share(self, *, backward: bool) -> float:
        """The root of a uniform number has a triangular density that rises towards 1."""
        pattern = self._settings.amount_pattern
        uniform = self._random()
        if pattern == "uniform":
            return uniform
        is_large = pattern == "large" or (pattern == "mixed" and backward)
        return math.sqrt(uniform) if is_large else 1 - math.sqrt(uniform)

    def _accepts(self, change: Change) -> bool:
        """Metropolis: a loss passes with probability exp(-loss / temperature). Overload and lateness come first."""
        for term, rounding in zip(change[:3], self._rounding, strict=False):
            if abs(term) > rounding:
                return term < 0
        return change.cost <= -self.temperature * math.log(1 - self._random())

    def _apply(self, shift: Shift, change: Change) -> None:
        self.schedule.apply(shift)
        self.cost += change.cost
        self._changed_since_best.add(shift.item)
        self._above_best = [above + term for above, term in zip(self._above_best, change, strict=True)]
        for above, rounding in zip(self._above_best, self._rounding, strict=True):
            if abs(above) > rounding:
                if above < 0:
                    self._keep_as_best()
                break

    def _keep_as_best(self) -> None:
        while self._changed_since_best:
            item = self._changed_since_best.pop()
            self.best_lots[item] = self.schedule.lots[item]
        self._above_best = [0.0] * len(self._above_best)
        self.improvements += 1

    def _draw(self, count: int) -> int:
        return int(self._random() * count)
