"""Cooling runs on every core: a large plan is cut into windows of periods, a small one is run several times over."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from clspo_solver.methods.one_level.anneal.cooling import Recipe, cool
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

Chain = Sequence[Walk | Network]
"""The threads' views of one schedule."""


class Annealer:
    def __init__(self, pool: ThreadPool, random: np.random.Generator) -> None:
        self._pool, self._random = pool, random
        self._moves_per_second = {False: 1e6, True: 5e5}

    def over_lots(self, model: Model, starts: list[Array], markets: Records, threads: int) -> list[Chain]:
        is_large = model.cells.size >= SHARED_FROM_CELLS
        windows = max(min(threads, model.cells.shape[1] // SHORTEST_WINDOW), 1) if is_large else 1
        chains: list[Chain] = []
        for index in range(threads // windows):
            lots, own_markets = starts[index % len(starts)].copy(), markets.copy()
            own_markets["load"] = load_of(model, lots)
            walks = [start_walk(model, lots, own_markets, self._random) for _ in range(windows)]
            chains.append([walk._replace(levels=walks[0].levels) for walk in walks])
        return chains

    def over_setups(self, model: Model, starts: list[Array], markets: Records) -> list[Chain]:
        return [[start_network(model, start, markets.copy(), self._random)] for start in starts]

    def cool(
        self, model: Model, chains: list[Chain], recipe: Recipe, budget: Budget, offer: Callable[[Array], object]
    ) -> list[Array]:
        """Cool every chain at once, over the whole budget. Returns where each did best, or else where it ended."""
        progress, slices, offered = 0.0, 0, [np.inf] * len(chains)
        # Checking a schedule takes about as long as a move for each of its cells.
        offer_every = 2 + 4 * model.cells.size // SLICE_MOVES
        while progress < 1 and not budget.is_over():
            progress, slices = self._slice(model, chains, recipe, budget, progress), slices + 1
            if slices % offer_every == 0:
                for index, (walk, *_) in enumerate(chains):
                    if walk.best_value[0] < offered[index]:
                        offered[index] = walk.best_value[0]
                        offer(walk.best_lots)
                offer(chains[0][0].lots)
        ends = [walk.best_lots if walk.best_value[0] < np.inf else walk.lots for walk, *_ in chains]
        for lots in ends:
            offer(lots)
        return ends

    def _slice(self, model: Model, chains: list[Chain], recipe: Recipe, budget: Budget, progress: float) -> float:
        """A moment's work for every thread. Returns the progress after it."""
        walks, over_setups = [walk for chain in chains for walk in chain], isinstance(chains[0][0], Network)
        seconds, speed = min(SLICE_SECONDS, budget.seconds_left), self._moves_per_second[over_setups]
        moves = seconds * speed if budget.has_clock and budget.run.settings.iterations is None else SLICE_MOVES
        moves = min(moves, budget.moves_left / len(walks))
        share = max(seconds / max(budget.seconds_left, 1e-9), moves * len(walks) / max(budget.moves_left, 1e-9))
        # The last slice must start before the time is up, or the run never gets cold.
        reached = 1.0 if share > 0.6 else progress + (1 - progress) * share
        for chain in chains:
            if len(chain) > 1:
                self._cut(chain)
        kernel: Any = cool_setups if over_setups else cool
        began, count = time.perf_counter(), int(moves / (SETUP_MOVE if over_setups else 1))
        self._pool.each(kernel, [(model, walk, recipe, progress, reached, count) for walk in walks])
        if moves > 1000:
            self._moves_per_second[over_setups] = (speed + moves / (time.perf_counter() - began + 1e-6)) / 2
        budget.spend(moves * len(walks))
        return reached

    def _cut(self, chain: Chain) -> None:
        """The cuts move each time, so that no lot stays astride one."""
        periods = chain[0].lots.shape[1]
        cuts = (np.arange(1, len(chain)) + self._random.uniform(-0.45, 0.45)) * periods / len(chain)
        edges = [0, *cuts.round().astype(int), periods]
        for index, walk in enumerate(chain):
            walk.window[:] = edges[index : index + 2]
