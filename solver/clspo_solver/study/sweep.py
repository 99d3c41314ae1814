"""The annealing settings, which the paper leaves to future work: chosen on some plans, and judged on others."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from clspo_solver.runtime.paper_settings import AMOUNT_PATTERNS, PaperSettings
from clspo_solver.study.experiment import Experiment, Spread
from clspo_solver.study.plans import B1, B1_SETUPS, B2, B2_SETUPS, A, draw_plan

TEMPERATURES = (0.1, 1.0, 10.0)
COOLING_RATES = (0.99, 0.999, 0.9999)
MIX = (A, B1, B2, B1_SETUPS, B2_SETUPS, A)


@dataclass(frozen=True)
class Trial:
    settings: PaperSettings
    overloaded: int
    saving: Spread
    """In percent of the cost of lot-for-lot."""


def tune(experiment: Experiment) -> list[Trial]:
    """Best first: fewest plans left overloaded, then the largest mean saving."""
    grid = [
        PaperSettings(start_temperature=temperature, cooling_rate=rate, amount_pattern=pattern, earlier_period="any")
        for temperature, rate, pattern in itertools.product(TEMPERATURES, COOLING_RATES, AMOUNT_PATTERNS)
    ]
    trials = _try(experiment, grid, experiment.scope.tuning_plans)
    return sorted(trials, key=lambda trial: (trial.overloaded, -trial.saving.mean))


def judge(experiment: Experiment, tuned: Sequence[Trial]) -> dict[str, Trial]:
    winner = tuned[0].settings
    chosen = {
        "winner": winner,
        "median": tuned[len(tuned) // 2].settings,
        "last": tuned[-1].settings,
        "winner, previous period only": replace(winner, earlier_period="previous"),
    }
    return dict(zip(chosen, _try(experiment, list(chosen.values()), experiment.scope.held_out_plans), strict=True))


def _try(experiment: Experiment, candidates: Sequence[PaperSettings], count: int) -> list[Trial]:
    plans = [(draw_plan(kind, seed), seed) for kind, seed in zip(itertools.cycle(MIX), experiment.seeds(count))]
    starts = [experiment.solve(plan, "lot-for-lot", seed).figures.cost for plan, seed in plans]
    trials = []
    for settings in experiment.counted(candidates):
        figures = [experiment.solve(plan, "paper", seed, settings).figures for plan, seed in plans]
        savings = [100 * (1 - each.cost / start) for each, start in zip(figures, starts, strict=True)]
        trials.append(Trial(settings, sum(each.overload > 0 for each in figures), Spread.of(savings)))
    return trials
