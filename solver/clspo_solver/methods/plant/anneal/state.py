"""Putting a schedule into the kernels' tables, and reading it back."""

import numpy as np

from clspo_solver.methods.construct.lot_rules import tidy
from clspo_solver.methods.plant.anneal.building import build_tables, way_order
from clspo_solver.methods.plant.anneal.listing import list_order
from clspo_solver.model.arrays import NONE, Array, Indices, Mask, sum_by
from clspo_solver.model.changeovers import is_made_ready
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import Order


class State:
    def __init__(self, problem: Problem, seed: np.random.Generator, kind_shares: Array) -> None:
        self.problem = problem
        self.tables = build_tables(problem, seed, kind_shares)
        self.rows = way_order(problem)
        """The problem's row of each of the tables' ways."""
        pinned = problem.pinned_order
        nodes = self._nodes_of(pinned)
        self.tables.nodes["pinned_place"][nodes[nodes != NONE]] = 1 + np.flatnonzero(nodes != NONE)

    def load(self, start: Evaluation) -> None:
        """Every chosen lot must have its components. Any overload is taken for the pins' own."""
        problem, tables = self.problem, self.tables
        tables.lots["lot"] = np.where(self._is_chosen(start), start.schedule.lots, problem.pinned_lots)[self.rows]
        tables.lots["pinned"] = problem.pinned_lots[self.rows]
        tables.lots["is_held"] = False
        tables.stocks["supply"] = start.arrivals + problem.receipts
        tables.stocks["taken"] = start.taken
        tables.stocks["stock"] = start.stock
        tables.stocks["expired"] = start.expired
        tables.slots["load"] = np.concatenate([start.load, start.fill])
        tables.walk["late"] = start.figures.late
        tables.walk["shortfall"] = start.figures.shortfall
        tables.walk["cost"] = start.figures.cost - start.costs.regular_hours - start.costs.overtime
        self._link(start.schedule)

    def _is_chosen(self, start: Evaluation) -> Mask:
        return self.problem.choosable & (start.schedule.lots > self.problem.pinned_lots)

    def bar_overloaded(self, is_overloaded: Mask) -> None:
        """Nothing may be added where pinned lots pass the limit, by line and period."""
        problem, tables = self.problem, self.tables
        tables.slots["is_overloaded_by_pins"][: problem.resources] = is_overloaded
        way, line = problem.steps
        takes_hours = ((problem.unit_time[line, way] > 0) | problem.sequenced[line])[:, None]
        adds_setup = (problem.setup_time[line, way, None] > 0) & (problem.pinned_lots[way] == 0)
        is_barred = sum_by(way, (is_overloaded[line] & (takes_hours | adds_setup)).astype(float), problem.ways) > 0
        tables.lots["is_choosable"] = (problem.choosable & ~is_barred)[self.rows]

    def keep_to(self, window: range) -> None:
        """Let only the lots of these periods change. Call this last."""
        tables = self.tables
        tables.walk["first_period"] = window.start
        tables.walk["end_period"] = window.stop
        for outside in (tables.lots[:, : window.start], tables.lots[:, window.stop :]):
            outside["is_held"] = outside["lot"] > outside["pinned"]
            outside["pinned"] = outside["lot"]
            outside["is_choosable"] = False

    def schedule(self) -> Schedule:
        tables = self.tables
        lots = np.empty(self.problem.firm.shape)
        lots[self.rows] = tables.lots["lot"]
        entries = np.empty((int(tables.nodes["is_linked"].sum()), 3), np.int64)
        line, period, way = entries[: list_order(tables, entries)].T
        return Schedule(tidy(self.problem, lots), Order(line.copy(), period.copy(), self.rows[way]))

    def _nodes_of(self, order: Order) -> Indices:
        """NONE for a way that does not run on that line, or a line that is not sequenced."""
        steps = self.tables.steps
        if not len(steps):
            return np.full(len(order.way), NONE)
        keys = self.rows[steps["way"]] * self.problem.resources + steps["line"]
        by_key = np.argsort(keys)
        wanted = order.way * self.problem.resources + order.line
        step = by_key[np.minimum(np.searchsorted(keys[by_key], wanted), len(keys) - 1)]
        first_node = steps["first_node"][step]
        return np.where((keys[step] == wanted) & (first_node != NONE), first_node + order.period, NONE)

    def _link(self, schedule: Schedule) -> None:
        tables, order, periods = self.tables, schedule.order, self.problem.periods
        is_ready = is_made_ready(order, schedule.lots)
        ready = np.flatnonzero(is_ready)
        tables.slots["early"] = 0
        tables.slots["early"][order.line[ready], order.period[ready + 1]] = (
            order.period[ready + 1] - order.period[ready]
        )

        runs = order.rows(~is_ready)
        sequenced = np.flatnonzero(tables.lines["is_sequenced"])
        divider_line = np.repeat(sequenced, periods + 1)
        divider_period = np.tile(np.arange(periods + 1), len(sequenced))
        line = np.concatenate([divider_line, runs.line])
        chain = np.concatenate([tables.lines["first_divider"][divider_line] + divider_period, self._nodes_of(runs)])
        in_order = np.lexsort((np.concatenate([divider_period, runs.period]), line))
        chain, line = chain[in_order], line[in_order]
        is_first = np.diff(line, prepend=NONE) != 0
        tables.nodes["is_linked"] = False
        tables.nodes["is_linked"][chain] = True
        tables.nodes["previous"][chain] = np.where(is_first, NONE, np.roll(chain, 1))
        tables.nodes["next"][chain] = np.where(np.roll(is_first, -1), NONE, np.roll(chain, -1))
