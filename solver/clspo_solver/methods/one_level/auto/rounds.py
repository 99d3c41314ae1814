"""A small plan gets many cooling runs, and HiGHS beside them in the hope of a proof."""

import numpy as np

from clspo_solver.methods.one_level.anneal.cooling_schedules import (
    BETTER_SETUPS,
    CATCH_UP,
    EXPLORE,
    NEW_SETUPS,
    OSCILLATE,
    POLISH,
    REFINE,
    WITHIN_HOURS,
)
from clspo_solver.methods.one_level.anneal.network import suits_network
from clspo_solver.methods.one_level.auto.search import Search
from clspo_solver.methods.one_level.mip.prover import Prover
from clspo_solver.methods.one_level.netted.stage import SERVICE, TINY_CELLS
from clspo_solver.model.problem import Array
from clspo_solver.runtime.budget import Budget

FEWEST_ITERATIONS_FOR_HIGHS = 1_000_000
AFRESH_UNTIL = 0.55
"""Tight plans have many local optima far apart. This share goes into fresh runs, and the rest into the best of them."""
OSCILLATIONS = 6
"""Short runs in each round, where lots are large."""


class Rounds:
    def __init__(self, search: Search, prover: Prover, random: np.random.Generator, budget: Budget) -> None:
        self._search = search
        self._prover = prover
        self._random = random
        self._budget = budget
        self._stage = search.stage
        self._cells = search.model.cells.size
        self._bound_from_prices = self._stage.bound

    def run(self, start: Array, is_linear: bool) -> None:
        search = self._search
        prover = self._prover
        budget = self._budget
        first_run = budget.part(0.05, moves=min(self._cells, 1000) * self._cells)
        search.cool(POLISH if is_linear else REFINE, [start], first_run)
        if search.has_large_lots and not is_linear:
            self._oscillate(start, 0.1)
        if budget.is_over():
            return
        self._start_highs(is_linear)
        count = 0
        while not budget.is_over() and budget.used < 0.995:
            if prover.unrounded is not None and not prover.highs.is_busy:
                found = prover.unrounded
                prover.unrounded = None
                if not self._stage.limits:
                    search.cool(POLISH, [found], self._round(0.1, 200))
            if is_linear:
                search.cool(POLISH, [self._stage.best_packs], self._round(1.0, 2000))
            else:
                self._next_round(start, count)
            count += 1
        prover.finish()

    def _start_highs(self, is_linear: bool) -> None:
        """Beside the search if it can have a core of its own and a clock steers the run, and otherwise before it."""
        iterations = self._stage.run.settings.iterations
        is_tiny = self._cells <= TINY_CELLS
        if iterations is not None and iterations < FEWEST_ITERATIONS_FOR_HIGHS and not is_tiny and not is_linear:
            return
        alone = self._search.pool.size == 1 or iterations is not None or is_linear
        turn = self._budget.part(0.3) if alone and not is_tiny else self._budget
        self._prover.start(turn)
        if alone:
            self._prover.wait(turn)

    def _next_round(self, start: Array, count: int) -> None:
        search = self._search
        afresh = self._budget.used < AFRESH_UNTIL
        heat = float(1.5 ** self._random.uniform(-1, 1))
        if search.has_large_lots:
            for _ in range(OSCILLATIONS):
                self._oscillate(start if self._random.integers(2) else self._stage.best_packs, 0.4)
        items = search.model.items
        has_packs = bool((items["pack"] * items["whole"] > 1).any())
        if suits_network(search.model) and not (has_packs and count % 2):
            self._anneal_setups(start, afresh, heat)
        else:
            self._anneal_lots(start, afresh, heat)

    def _oscillate(self, start: Array, share: float) -> None:
        heat = float(2 ** self._random.uniform(-1, 2))
        ends = self._search.cool(OSCILLATE, [start], self._round(share, 1500), self._threads, heat)
        self._search.cool(POLISH, ends, self._round(share, 50), self._threads)

    def _anneal_lots(self, start: Array, afresh: bool, heat: float) -> None:
        search = self._search
        threads = self._threads
        share = self._round(0.97, 6000)
        if self._stage.limits:
            search.within_hours(share, heat)
        elif not afresh:
            search.cool(EXPLORE, [self._stage.best_packs], share, threads, heat)
        elif self._stage.goal in SERVICE and self._random.integers(2):
            ends = search.cool(CATCH_UP, [start], share, threads, heat)
            search.cool(WITHIN_HOURS, ends, self._round(1.0, 500), threads, heat=0.1)
        else:
            search.cool(REFINE, [start], share, threads, heat)

    def _anneal_setups(self, start: Array, afresh: bool, heat: float) -> None:
        search = self._search
        threads = self._threads
        periods = start.shape[1]
        if afresh:
            ends = search.cool_setups(NEW_SETUPS, [start] * threads, self._round(0.97, 10_000), heat, (0, periods))
        else:
            width = int(self._random.integers(5, 16))
            middle = int(self._random.integers(periods))
            first = max(middle - width // 2, 0)
            end = min(middle + width // 2 + 1, periods)
            share = self._round(0.97, 3000 * (end - first) / periods)
            ends = search.cool_setups(BETTER_SETUPS, [self._stage.best_packs] * threads, share, heat, (first, end))
        if search.model.items["whole"].any():
            search.cool(POLISH, ends, self._round(1.0, 100), threads)

    @property
    def _threads(self) -> int:
        cores = self._search.pool.size
        return max(cores - 1, 1) if self._prover.highs.is_busy else cores

    def _round(self, share: float, moves_per_cell: float) -> Budget:
        return self._budget.part(share, self._attend_to_highs, moves=moves_per_cell * self._cells * self._threads)

    def _attend_to_highs(self) -> bool:
        """HiGHS keeps its core for as long as it is earning it. This never ends a round."""
        prover = self._prover
        stage = self._stage
        if prover.highs.is_busy:
            prover.listen()
            gap = stage.value - stage.bound
            is_closing_in = gap < 0.004 * stage.value or stage.bound - self._bound_from_prices > gap / 2
            if prover.has_led or self._cells <= TINY_CELLS:
                turn = 1.0
            elif is_closing_in:
                turn = 0.6
            else:
                turn = 0.17
            if self._budget.used > turn:
                prover.finish()
        return False
