"""A line's order as a path through its graph. It is exact for any changeover table, and keeps a pinned order."""

from collections import Counter, defaultdict

import numpy as np

from clspo_solver.methods.plant.lines import Line, Lists, Presence
from clspo_solver.methods.plant.mip.formulation.graph import Edge, Graph, Node, Place
from clspo_solver.methods.plant.mip.formulation.hours import Hours
from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.program import Program, Rank
from clspo_solver.methods.plant.mip.task import Goal, Task
from clspo_solver.model.arrays import NONE, Array, Indices, Mask


class Paths:
    def __init__(self, program: Program, task: Task, line: Line, lots: Lots, hours: Hours) -> None:
        self._program, self._problem, self._line, self._lots = program, task.problem, line, lots
        self._graph = graph = Graph(task, line, lots.is_possible, lots.is_certain)
        edges = graph.edges
        numbers = {graph.start: 0}
        ends = [numbers.setdefault(node, len(numbers)) for edge in edges for node in edge[:2]]
        self._tail, self._head = np.reshape(ends, (-1, 2)).T
        self._nodes = list(numbers)
        self._place, self._node_period, self._which, _ = np.array(self._nodes).T
        self._period = self._node_period[self._tail]
        self._is_open = ~graph.is_kept[self._period]
        self._is_changeover = self._place[self._head] == Place.CHANGED
        runs = np.reshape([(at, way) for at, edge in enumerate(edges) for way in edge.runs], (-1, 2))
        self._running_edge, self._running_way = runs.astype(np.int64).T

        # A lot that serves as a shortcut may be changed over to once more, to be ready for its next lot.
        has_pinned_order = line.row in task.problem.pinned_order.line
        may_repeat = task.scope.is_whole and line.carries_over and (has_pinned_order or line.may_have_shortcuts)
        in_base = Counter(graph.in_base)
        start = np.array([in_base[edge[:3]] for edge in edges])
        most = np.maximum(1 + (self._is_changeover & may_repeat), start)
        self._taken = program.columns(0.0, most, integer=True, start=start, rank=Rank.ORDER)
        program.add(hours.load[line.row, self._period], [edge.hours for edge in edges], self._taken)
        program.add(Goal.COST, [edge.cost for edge in edges], self._taken)

        supply = (np.arange(len(numbers)) == 0) * 1.0
        balance = program.rows(self._node_period < task.problem.periods, supply, supply)
        program.add(balance[self._tail], 1.0, self._taken)
        program.add(balance[self._head], -1.0, self._taken)
        made = program.constrain(lots.is_possible[line.ways], (-1.0, lots.made[line.ways]), lower=0.0, upper=0.0)
        program.add(self._at_runs(made), 1.0, self._taken[self._running_edge])
        is_overloaded = hours.is_overloaded[line.row]
        not_both = program.constrain(is_overloaded != NONE, (1.0, is_overloaded), upper=1.0)
        program.add(not_both[self._period], [edge.ready_for != NONE for edge in edges], self._taken)
        self._add_gates()

    def _at_runs(self, by_way: Indices) -> Indices:
        """The entries, of a table by the line's way and period, for each lot that an edge runs."""
        way = np.searchsorted(self._line.ways, self._running_way)
        return np.asarray(by_way[way, self._period[self._running_edge]])

    @property
    def _hub_after(self) -> Indices:
        """By node: the hub that a lot leads to from it, or NONE."""
        goes_on = (self._place[self._tail] == Place.CHANGED) & (self._place[self._head] == Place.HUB)
        hub = np.full(len(self._nodes), NONE)
        hub[self._tail[goes_on]] = self._head[goes_on]
        return hub

    def forbid_loops(self) -> None:
        """Each visit to a hub uses up a unit of a flow from the period's start, which a loop on its own cannot get."""
        program, periods = self._program, self._problem.periods
        hub_after = self._hub_after
        has_loops = np.bincount(self._node_period[hub_after != NONE], minlength=periods + 1) > 0
        leads_on = (hub_after[self._head] != NONE) & (hub_after[self._head] != self._tail)
        carries = has_loops[self._period] & (leads_on | (self._place[self._head] == Place.HUB))
        visits = self._most_lots()[self._period] + 1
        flow = program.columns(0.0, visits, where=carries)
        program.constrain(carries, (1.0, flow), (-visits, self._taken), upper=0.0)
        is_inside = has_loops[self._node_period] & ((self._place == Place.HUB) | (hub_after != NONE))
        balance = program.rows(is_inside, lower=0.0)
        program.add(balance[self._head], 1.0, flow)
        program.add(balance[self._tail], -1.0, flow)
        program.add(balance[self._tail], -1.0 * self._is_changeover, self._taken)

    def _most_lots(self) -> Indices:
        """By period: how many of the smallest lots fit into the hours."""
        problem, line, lots = self._problem, self._line, self._lots
        is_possible = lots.is_possible[line.ways]
        smallest = np.where(problem.pinned_lots > 0, problem.pinned_lots, lots.least)[line.ways]
        hours = np.where(is_possible, problem.unit_time[line.row, line.ways, None] * smallest, np.inf)
        fit = (np.sort(hours, axis=0).cumsum(0) <= problem.hours_limit[line.row] * (1 + 1e-9) + 1e-6).sum(0)
        return np.asarray(np.maximum(fit, lots.is_certain[line.ways].sum(0)))

    def _add_gates(self) -> None:
        """A lot after a changeover needs the path to have come into its period's hubs, and into its family's."""
        program, periods = self._program, self._problem.periods
        hub_after = self._hub_after
        is_lot = hub_after != NONE
        from_state = (self._place[self._tail] <= Place.READY) & (self._place[self._head] == Place.HUB)
        runs_lot = np.zeros(len(self._tail), bool)
        runs_lot[self._running_edge] = True

        def require(gate_of_edge: Indices, gate_of_node: Indices, gates: Mask) -> None:
            passed = program.columns(0.0, 1.0, where=gates)
            counted = np.append(program.constrain(gates, (-1.0, passed), lower=0.0), NONE)
            program.add(counted[gate_of_edge], 1.0, self._taken)
            rows = program.constrain(is_lot & gates[gate_of_node], (-1.0, passed[gate_of_node]), upper=0.0)
            program.add(rows[self._tail], runs_lot, self._taken)

        if self._line.carries_over:
            require(np.where(from_state, self._period, NONE), self._node_period, np.arange(periods + 1) < periods)
        entered = np.where(self._is_changeover, hub_after[self._head], np.where(from_state, self._head, NONE))
        is_inside = entered == self._tail
        has_inside = np.zeros(len(self._nodes), bool)
        has_inside[self._tail[is_inside]] = True
        require(np.where(is_inside, NONE, entered), hub_after, has_inside)

    def presence(self) -> Presence:
        program, line = self._program, self._line
        cells = np.ones((len(line.ways), self._problem.periods), bool)
        is_set_up, starts = program.columns(0.0, 1.0, where=cells), program.columns(0.0, 1.0, where=cells)
        set_up_rows = program.constrain(cells, (-1.0, is_set_up), (1.0, self._lots.made[line.ways]), lower=0.0)
        start_rows = program.constrain(cells, (-1.0, starts), lower=0.0)
        running = self._running_edge
        program.add(self._at_runs(start_rows), ~self._is_open[running], self._taken[running])
        changes = np.flatnonzero(self._is_changeover)
        way = np.searchsorted(line.ways, self._which[self._head[changes]])
        program.add(start_rows[way, self._period[changes]], 1.0, self._taken[changes])

        # The edges that end a period set up for an item without running a lot of it.
        column_of_item = np.full(self._problem.items + 1, NONE)
        column_of_item[line.items] = np.arange(len(line.ways))
        edges = self._graph.edges
        idle = [at for at in np.flatnonzero(self._place[self._head] <= Place.READY).tolist() if _ends_idle(edges[at])]
        way = column_of_item[[self._graph.item_at(edges[at].head) for at in idle]]
        program.add(set_up_rows[way, self._period[idle]], way != NONE, self._taken[idle])
        program.add(start_rows[way, self._period[idle]], (way != NONE) & ~self._is_open[idle], self._taken[idle])
        return Presence(is_set_up, starts)

    def read(self, values: Array, lots: Array) -> Lists:
        """One trail through all the edges taken (Hierholzer 1873)."""
        leaving: dict[Node, list[Edge]] = defaultdict(list)
        counts = values[self._taken].round().astype(int)
        for at in np.flatnonzero(counts > 0).tolist():
            edge = self._graph.edges[at]
            leaving[edge.tail] += [edge] * counts[at]
        stack, backwards = [Edge(self._graph.start, self._graph.start)], []
        while stack:
            if onward := leaving[stack[-1].head]:
                stack.append(onward.pop())
            else:
                backwards.append(stack.pop())
        lists: Lists = defaultdict(list)
        for edge in reversed(backwards):
            made_ready = [] if edge.ready_for == NONE else [edge.ready_for]
            lists[self._line.row, edge.tail[1]] += [*edge.runs, *made_ready]
        return lists


def _ends_idle(edge: Edge) -> bool:
    return not edge.runs or edge.ready_for != NONE
