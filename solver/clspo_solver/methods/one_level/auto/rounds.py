"""A small plan gets many cooling runs, and HiGHS beside them in the hope of a proof."""

import numpy as np

from clspo_solver.methods.one_level.anneal.network import suits_network
from clspo_solver.methods.one_level.auto.search import Search
from clspo_solver.methods.one_level.mip.prover import Prover
from clspo_solver.methods.one_level.netted.stage import TINY_CELLS
from clspo_solver.model.problem import Array
from clspo_solver.runtime.budget import Budget

FEWEST_ITERATIONS_FOR_HIGHS = 1_000_000
AFRESH_UNTIL = 0.55
"""Tight plans have many deep valleys: this share goes into finding a good one, and the rest into its floor."""


class Rounds:
    def __init__(self, search: Search, prover: Prover, random: np.random.Generator, budget: Budget) -> None:
        self._search, self._prover, self._random, self._budget = search, prover, random, budget
        self._stage, self._cells = search.stage, search.model.cells.size
        self._bound_from_prices = self._stage.bound

    def run(self, start: Array, is_linear: bool) -> None:
        search, prover, budget, cells = self._search, self._prover, self._budget, self._cells
        search.cool("polish" if is_linear else "refine", [start], budget.part(0.05, moves=min(cells, 1000) * cells))
        iterations = self._stage.run.settings.iterations
        if budget.is_over():
            return
        if iterations is None or iterations >= FEWEST_ITERATIONS_FOR_HIGHS or cells <= TINY_CELLS or is_linear:
            alone = search.pool.size == 1 or iterations is not None or is_linear
            turn = budget.part(0.3) if alone and cells > TINY_CELLS else budget
            prover.start(turn)
            if alone:
                prover.wait(turn)
        count = 0
        while not budget.is_over() and budget.used < 0.995:
            if prover.unrounded is not None and not prover.highs.is_busy:
                found, prover.unrounded = prover.unrounded, None
                if not self._stage.limits:
                    search.cool("polish", [found], self._round(0.1, 200))
            if is_linear:
                search.cool("polish", [self._stage.best_packs], self._round(1.0, 2000))
            else:
                self._next_round(start, count)
            count += 1
        prover.finish()

    def _next_round(self, start: Array, count: int) -> None:
        search, best, threads = self._search, self._stage.best_packs, self._threads
        afresh, heat = self._budget.used < AFRESH_UNTIL, float(1.5 ** self._random.uniform(-1, 1))
        items, periods = search.model.items, best.shape[1]
        has_packs = bool((items["pack"] * items["whole"] > 1).any())
        if not suits_network(search.model) or (has_packs and count % 2):
            search.cool(
                "refine" if afresh else "explore", [start if afresh else best], self._round(0.97, 6000), threads, heat
            )
            return
        if afresh:
            ends = search.cool_setups("new setups", [start] * threads, self._round(0.97, 10_000), heat, (0, periods))
        else:
            width = int(self._random.integers(5, 16))
            middle = int(self._random.integers(periods))
            first, end = max(middle - width // 2, 0), min(middle + width // 2 + 1, periods)
            share = self._round(0.97, 3000 * (end - first) / periods)
            ends = search.cool_setups("better setups", [best] * threads, share, heat, (first, end))
        if items["whole"].any():
            search.cool("polish", ends, self._round(1.0, 100), threads)

    @property
    def _threads(self) -> int:
        return max(self._search.pool.size - self._prover.highs.is_busy, 1)

    def _round(self, share: float, moves_per_cell: float) -> Budget:
        return self._budget.part(share, self._attend_to_highs, moves=moves_per_cell * self._cells * self._threads)

    def _attend_to_highs(self) -> bool:
        """HiGHS keeps its core for as long as it is earning it. This never ends a round."""
        prover, stage = self._prover, self._stage
        if prover.highs.is_busy:
            prover.listen()
            gap = stage.value - stage.bound
            is_closing_in = gap < 0.004 * stage.value or stage.bound - self._bound_from_prices > gap / 2
            turn = 1.0 if prover.has_led or self._cells <= TINY_CELLS else 0.6 if is_closing_in else 0.17
            if self._budget.used > turn:
                prover.finish()
        return False
