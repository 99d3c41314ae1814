"""Cooling runs on every core: a large plan is cut into windows of periods, a small one is run several times over."""

import time
from collections.abc import Callable

import numpy as np

from clspo_solver.budget import Budget
from clspo_solver.crew import Crew
from clspo_solver.netting import Model, Records, load_of
from clspo_solver.problem import Array
from clspo_solver.search.cooling import Recipe, cool
from clspo_solver.search.walk import Walk, start_walk

SLICE_SECONDS = 0.03
SLICE_MOVES = 60_000
"""Where no clock may steer the run."""
SHARED_FROM_CELLS = 1500
SHORTEST_WINDOW = 8


class Annealer:
    def __init__(self, crew: Crew, random: np.random.Generator) -> None:
        self._crew, self._random = crew, random
        self._moves_per_second = 1e6

    def windows(self, model: Model, hands: int) -> int:
        """How many threads share one run."""
        return (
            max(min(hands, model.cells.shape[1] // SHORTEST_WINDOW), 1) if model.cells.size >= SHARED_FROM_CELLS else 1
        )

    def run(
        self,
        model: Model,
        starts: list[Array],
        markets: Records,
        recipe: Recipe,
        budget: Budget,
        windows: int,
        offer: Callable[[Array], object],
    ) -> list[Array]:
        """Cool once from each start, all at once, over the whole budget. Returns where each run did best."""
        chains = [self._chain(model, start, markets, windows) for start in starts]
        progress, slices, offered = 0.0, 0, [np.inf] * len(chains)
        # Checking a schedule takes about as long as a move for each of its cells.
        offer_every = 2 + 4 * model.cells.size // SLICE_MOVES
        while progress < 1 and not budget.is_over():
            moves, reached = self._next_slice(budget, progress, len(chains) * windows)
            for chain in chains:
                self._cut(chain)
            began = time.perf_counter()
            self._crew.each(
                cool, [(model, walk, recipe, progress, reached, moves) for chain in chains for walk in chain]
            )
            if budget.has_clock and moves > 1000:
                self._moves_per_second = (self._moves_per_second + moves / (time.perf_counter() - began + 1e-6)) / 2
            budget.spend(moves * len(chains) * windows)
            progress, slices = reached, slices + 1
            for index, (walk, *_) in enumerate(chains):
                if walk.best_value[0] < offered[index] and (
                    slices % offer_every == 1 or model.cells.size < SHARED_FROM_CELLS
                ):
                    offered[index] = walk.best_value[0]
                    offer(walk.best_lots)
            if slices % offer_every == 0:
                offer(chains[0][0].lots)
        ends = [walk.best_lots if walk.best_value[0] < np.inf else walk.lots for walk, *_ in chains]
        for lots in ends:
            offer(lots)
        return ends

    def _next_slice(self, budget: Budget, progress: float, hands: int) -> tuple[int, float]:
        """The moves for each thread, and the progress after them."""
        seconds = min(SLICE_SECONDS, budget.seconds_left)
        moves = min(seconds * self._moves_per_second if budget.has_clock else SLICE_MOVES, budget.moves_left / hands)
        share = max(seconds / max(budget.seconds_left, 1e-9), moves * hands / max(budget.moves_left, 1e-9))
        return int(moves) + 1, min(progress + (1 - progress) * share + 1e-9, 1.0)

    def _chain(self, model: Model, start: Array, markets: Records, windows: int) -> list[Walk]:
        """Walks that share one schedule."""
        markets = markets.copy()
        markets["load"] = load_of(model, start)
        first = start_walk(model, start.copy(), markets, self._random)
        others = [start_walk(model, first.lots, markets, self._random) for _ in range(windows - 1)]
        return [first, *(walk._replace(levels=first.levels) for walk in others)]

    def _cut(self, chain: list[Walk]) -> None:
        """The cuts move each time, so that no lot stays astride one."""
        periods = chain[0].lots.shape[1]
        cuts = (np.arange(1, len(chain)) + self._random.uniform(-0.45, 0.45)) * periods / len(chain)
        edges = [0, *cuts.round().astype(int), periods]
        for index, walk in enumerate(chain):
            walk.window[:] = edges[index : index + 2]
