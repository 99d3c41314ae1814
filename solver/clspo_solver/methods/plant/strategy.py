"""What `auto` spends its time and its cores on, for a whole plant."""

from functools import partial

import numpy as np

from clspo_solver.methods.plant.anneal.annealer import Annealer, Cooling
from clspo_solver.methods.plant.bound.prices import PlantPrices
from clspo_solver.methods.plant.bounds import raise_late_bound
from clspo_solver.methods.plant.mip.exact import program_size, solve_exactly
from clspo_solver.methods.plant.mip.fix_and_optimise import FixAndOptimise
from clspo_solver.methods.plant.sizes import POLISHABLE_SIZE, PROVABLE_SIZE
from clspo_solver.methods.plant.team import Search, side_by_side
from clspo_solver.methods.steady import ChangeCosts
from clspo_solver.model.evaluation import Figures, evaluate, ties
from clspo_solver.model.legality import is_legal
from clspo_solver.model.result import status_of
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.thread_pool import ThreadPool

# Shares of the time that is left.
MENDING_SHARE = 0.03
SERVICE_SHARES = 0.1, 0.35, 0.7
SCOUTING_SHARE = 0.1
PROVING_SHARE = 0.4
MAIN_SHARE = 0.9
TRIAL_SHARE = 0.1
POLISHING_SHARE = 0.05

FEW_MOVES_PER_LOT = 1000
"""With fewer than this, a plan is large: it gets one round, which is cool and never leaves the limits."""
MOST_MOVES_PER_LOT = 12_000
"""Beyond this, two rounds find more than one."""
MOST_ROUNDS = 12
POOR_AMOUNTS = 0.1
"""If the linear program saves this share on the annealer's setups, HiGHS gets a core of its own."""

WITHIN_LIMITS = Cooling(heat=0.05, fall=6.0, limits_are_hard=True, relief_margin=40.0, end_game=0.12)
ACROSS_LIMITS = Cooling(heat=0.07)
REHEATING = Cooling(heat=0.006, fall=3.0, limits_are_hard=True, first_slack=0.02, last_slack=0.01)
LARGE_PLAN = Cooling(heat=0.01, fall=5.0, limits_are_hard=True, relief_margin=2.0, end_game=0.1)


class Strategy:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._pool = ThreadPool(run.settings.threads)
        self._size = program_size(run.problem)
        self._annealers: dict[int, Annealer] = {}
        self._is_proved = False
        self._last_annealed = run.best.figures
        """Where the first core's last round ended, before its amounts were polished."""
        self._budget = Budget.whole(run).part(1.0, self._is_done)
        first = self._annealer(0, run)
        self._is_large = (
            first.moves_within(self._budget) / first.scales.lots < FEW_MOVES_PER_LOT and self._size > PROVABLE_SIZE
        )

    def solve(self) -> bool:
        """Whether the best schedule is proved optimal."""
        self._improve_service()
        if self._is_large:
            side_by_side(self._pool, [partial(self._anneal, 0, LARGE_PLAN), self._bound], self._budget)
        else:
            self._lower_cost()
        return self._is_done()

    def _is_done(self) -> bool:
        run = self._run
        if self._is_proved or run.surcharge or not run.service_is_proved or self._size <= PROVABLE_SIZE:
            return self._is_proved
        return status_of(Figures(0, 0, 0, run.best.figures.cost), run.lower_bound) == "optimal"

    def _annealer(self, core: int, run: Run) -> Annealer:
        if core not in self._annealers:
            steady = run.surcharge if isinstance(run.surcharge, ChangeCosts) else None
            self._annealers[core] = Annealer(run.best, steady, np.random.default_rng([run.settings.seed, core]))
        return self._annealers[core]

    def _on_every_core(self, first: Search, second: Search, cooling: Cooling, budget: Budget) -> None:
        """Further cores anneal on their own, unless the plan is large."""
        further_cores = range(2, 0 if self._is_large else self._pool.size)
        others = [partial(self._anneal_in_rounds, core, cooling) for core in further_cores]
        if not budget.is_over():
            side_by_side(self._pool, [first, second, *others], budget)

    def _improve_service(self) -> None:
        """Rounds of growing length, until one gains nothing on overload, lateness and shortfall."""
        run, budget = self._run, self._budget
        if not self._has_best_service():
            self._anneal(0, LARGE_PLAN if self._is_large else REHEATING, budget.part(MENDING_SHARE))
        for turn, share in enumerate(SERVICE_SHARES):
            if self._has_best_service() or budget.is_over():
                return
            before = run.best.figures
            is_late = not ties(before.late, run.late_bound or 0.0)
            cooling = LARGE_PLAN._replace(limits_are_hard=False) if self._is_large else ACROSS_LIMITS
            cooling = cooling._replace(frees_lateness=is_late, frees_shortfall=True)
            second = partial(self._anneal, 1, cooling) if turn else self._bound
            self._on_every_core(partial(self._anneal, 0, cooling), second, cooling, budget.part(share))
            if np.allclose([self._last_annealed[:3], run.best.figures[:3]], before[:3], rtol=1e-6, atol=0):
                break
        self._has_best_service()

    def _has_best_service(self) -> bool:
        run = self._run
        figures = run.best.figures
        if not figures.late:
            raise_late_bound(run, 0.0)
        least_overload = not figures.overload or not run.problem.sequenced.any()
        run.service_is_proved |= least_overload and ties(figures.late, run.late_bound or 0.0) and not figures.shortfall
        return run.service_is_proved

    def _lower_cost(self) -> None:
        budget = self._budget
        is_steady = self._run.surcharge is not None
        hard, soft = (REHEATING, REHEATING) if is_steady else (WITHIN_LIMITS, ACROSS_LIMITS)
        self._on_every_core(partial(self._anneal, 0, hard), self._bound, soft, budget.part(SCOUTING_SHARE))
        if self._size <= PROVABLE_SIZE:
            self._prove(budget.part(PROVING_SHARE), soft)
        second = partial(self._second_search, hard)
        self._on_every_core(partial(self._anneal_in_rounds, 0, soft), second, soft, budget.part(MAIN_SHARE))
        self._on_every_core(partial(self._anneal, 0, REHEATING), self._fix_and_optimise, REHEATING, budget)

    def _second_search(self, cooling: Cooling, budget: Budget) -> None:
        """HiGHS, if the annealing's amounts turn out to be far from the best for its setups; else more annealing."""
        run = budget.run
        annealed = run.best
        if self._size <= POLISHABLE_SIZE:
            FixAndOptimise(run).polish(budget.part(TRIAL_SHARE), annealed)
        # Overtime is left out, since a short round does not get rid of it anyway.
        before, after = (schedule.figures.cost - schedule.costs.overtime for schedule in (annealed, run.best))
        if after < (1 - POOR_AMOUNTS) * before:
            self._fix_and_optimise(budget)
        else:
            self._anneal_in_rounds(1, cooling, budget)

    def _prove(self, budget: Budget, cooling: Cooling) -> None:
        proofs: list[bool] = []
        until_proved = budget.part(1.0, lambda: budget.has_clock and any(proofs))

        def prove(share: Budget) -> None:
            proofs.append(solve_exactly(share.run, share))

        self._on_every_core(partial(self._anneal_in_rounds, 0, cooling), prove, cooling, until_proved)
        self._is_proved = any(proofs)

    def _fix_and_optimise(self, budget: Budget) -> None:
        if self._size <= POLISHABLE_SIZE:
            FixAndOptimise(budget.run).improve(budget)

    def _bound(self, budget: Budget) -> None:
        PlantPrices(budget.run).improve(budget)

    def _anneal_in_rounds(self, core: int, cooling: Cooling, budget: Budget) -> None:
        annealer = self._annealer(core, budget.run)
        rounds = int(np.clip(annealer.moves_within(budget) / annealer.scales.lots / MOST_MOVES_PER_LOT, 1, MOST_ROUNDS))
        for turn in range(rounds):
            self._anneal(core, cooling, budget.part(1 / (rounds - turn)), polishes=self._size <= POLISHABLE_SIZE)

    def _anneal(self, core: int, cooling: Cooling, budget: Budget, *, polishes: bool = False) -> None:
        """One round from the best schedule. With `polishes`, HiGHS then finds the best amounts for its setups."""
        run = budget.run
        if budget.is_over():
            return
        cooling_time = budget.part(1 - POLISHING_SHARE if polishes else 1.0)
        reached = evaluate(run.problem, self._annealer(core, run).cool(run.best, cooling, cooling_time, run.offer))
        run.offer(reached.schedule)
        if core == 0:
            self._last_annealed = reached.figures
        if polishes and is_legal(run.problem, reached):
            FixAndOptimise(run).polish(budget, reached)
