"""A small plan gets many cooling runs, and HiGHS beside them in the hope of a proof."""

import numpy as np

from clspo_solver.budget import Budget
from clspo_solver.exact.job import TINY_CELLS
from clspo_solver.exact.prover import Prover
from clspo_solver.netting import objective
from clspo_solver.problem import Array
from clspo_solver.search.network import suits_network
from clspo_solver.search.search import Search
from clspo_solver.tune import P


class Rounds:
    def __init__(self, search: Search, prover: Prover, random: np.random.Generator) -> None:
        self._search, self._prover, self._random = search, prover, random
        self._stage, self._cells = search.stage, search.model.cells.size

    def run(self, start: Array, budget: Budget, is_linear: bool) -> None:
        search, prover, stage, cells = self._search, self._prover, self._stage, self._cells
        search.cool("polish" if is_linear else "refine", [start], budget.part(0.05, moves=min(cells, 1000) * cells))
        if budget.is_over():
            return
        turn = budget.part(1.0 if cells <= TINY_CELLS else P("highs", 0.3))
        iterations = stage.run.settings.iterations
        if P("highs", 1) and (iterations is None or iterations >= 1_000_000 or cells <= TINY_CELLS or is_linear):
            prover.start(turn)
        if search.crew.size == 1 or iterations or is_linear:
            prover.wait(turn)

        def listen() -> bool:
            prover.listen()
            if turn.used >= 1:
                prover.finish()
            return False

        while not budget.is_over() and budget.used < 0.995:
            if prover.unrounded is not None and not prover.highs.is_busy:
                found, prover.unrounded = prover.unrounded, None
                if not stage.limits:
                    search.cool("polish", [found], budget.part(0.1, moves=200 * cells))
            hands = search.crew.size - prover.highs.is_busy
            round_ = budget.part(0.97, listen, moves=P("round", 15000) * cells * hands)
            if is_linear:
                search.cool("polish", [stage.best_packs], round_, hands)
                continue
            if suits_network(search.model) and P("flow", 1):
                ends = search.cool_setups([stage.best_packs] * hands, round_)
                ends = search.cool("polish", ends, budget.part(1.0, listen, moves=200 * cells * hands), hands)
            else:
                ends = search.cool("explore", [stage.best_packs], round_, hands)
            if P("trace", 0):
                print(
                    round(stage.run.seconds, 2),
                    [round(objective(search.model, e), 1) for e in ends],
                    stage.value,
                    stage.bound,
                )
        prover.finish()
