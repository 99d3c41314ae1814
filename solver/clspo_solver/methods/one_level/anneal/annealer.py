"""Cooling runs on every core: a large plan is cut into windows of periods, a small one is run several times over."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from clspo_solver.methods.one_level.anneal.cooling import Cooling, cool
from clspo_solver.methods.one_level.anneal.network import Network, start_network
from clspo_solver.methods.one_level.anneal.setups import cool_setups
from clspo_solver.methods.one_level.anneal.walk import Walk, start_walk
from clspo_solver.methods.one_level.netted.netting import Model, Records, load_of
from clspo_solver.model.problem import Array
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.thread_pool import ThreadPool

SLICE_SECONDS = 0.03
SLICE_MOVES = 60_000
"""Where no clock may steer the run."""
SETUP_MOVE = 8
"""A change of setups counts as this many moves of lots, since it takes about that much longer."""
SHARED_FROM_CELLS = 1500
SHORTEST_WINDOW = 8

Replica = Sequence[Walk | Network]
"""One schedule under search, as each of the threads that share it sees it."""


class Annealer:
    def __init__(self, pool: ThreadPool, random: np.random.Generator) -> None:
        self._pool = pool
        self._random = random
        self._moves_per_second = {False: 1e6, True: 5e5}

    def over_lots(
        self, model: Model, starts: list[Array], usage: Records, threads: int, may_share: bool = True
    ) -> list[Replica]:
        is_large = may_share and model.cells.size >= SHARED_FROM_CELLS
        windows = max(min(threads, model.cells.shape[1] // SHORTEST_WINDOW), 1) if is_large else 1
        replicas: list[Replica] = []
        for index in range(threads // windows):
            lots = starts[index % len(starts)].copy()
            own_usage = usage.copy()
            own_usage["load"] = load_of(model, lots)
            walks = [start_walk(model, lots, own_usage, self._random) for _ in range(windows)]
            replicas.append([walk._replace(levels=walks[0].levels) for walk in walks])
        return replicas

    def over_setups(self, model: Model, starts: list[Array], usage: Records) -> list[Replica]:
        return [[start_network(model, start, usage.copy(), self._random)] for start in starts]

    def cool(
        self, model: Model, replicas: list[Replica], cooling: Cooling, budget: Budget, offer: Callable[[Array], object]
    ) -> list[Array]:
        """Cool every replica at once, over the whole budget. Returns where each did best, or else where it ended."""
        progress = 0.0
        slices = 0
        offered = [np.inf] * len(replicas)
        # Checking a schedule takes about as long as a move for each of its cells.
        offer_every = 2 + 4 * model.cells.size // SLICE_MOVES
        while progress < 1 and not budget.is_over():
            progress = self._slice(model, replicas, cooling, budget, progress)
            slices += 1
            if slices % offer_every == 0:
                for index, (walk, *_) in enumerate(replicas):
                    if walk.best_value[0] < offered[index]:
                        offered[index] = walk.best_value[0]
                        offer(walk.best_lots)
                offer(replicas[0][0].lots)
        ends = [walk.best_lots if walk.best_value[0] < np.inf else walk.lots for walk, *_ in replicas]
        for lots in ends:
            offer(lots)
        return ends

    def _slice(self, model: Model, replicas: list[Replica], cooling: Cooling, budget: Budget, progress: float) -> float:
        """A moment's work for every thread. Returns the progress after it."""
        walks = [walk for replica in replicas for walk in replica]
        over_setups = isinstance(replicas[0][0], Network)
        seconds = min(SLICE_SECONDS, budget.seconds_left)
        speed = self._moves_per_second[over_setups]
        moves = seconds * speed if budget.has_clock and budget.run.settings.iterations is None else SLICE_MOVES
        moves = min(moves, budget.moves_left / len(walks))
        share = max(seconds / max(budget.seconds_left, 1e-9), moves * len(walks) / max(budget.moves_left, 1e-9))
        # The last slice must start before the time is up, or the run never gets cold.
        reached = 1.0 if share > 0.6 else progress + (1 - progress) * share
        for replica in replicas:
            if len(replica) > 1:
                self._cut(replica)
        kernel: Any = cool_setups if over_setups else cool
        began = time.perf_counter()
        count = int(moves / (SETUP_MOVE if over_setups else 1))
        self._pool.each(kernel, [(model, walk, cooling, progress, reached, count) for walk in walks])
        if moves > 1000:
            self._moves_per_second[over_setups] = (speed + moves / (time.perf_counter() - began + 1e-6)) / 2
        budget.spend(moves * len(walks))
        return reached

    def _cut(self, replica: Replica) -> None:
        """The cuts move each time, so that no lot stays astride one."""
        periods = replica[0].lots.shape[1]
        cuts = (np.arange(1, len(replica)) + self._random.uniform(-0.45, 0.45)) * periods / len(replica)
        edges = [0, *cuts.round().astype(int), periods]
        for index, walk in enumerate(replica):
            walk.window[:] = edges[index : index + 2]
