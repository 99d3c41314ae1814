"""`auto` on awkward one-level shapes, and on copies of plans whose optimum is proved.

python tests/benchmarks/awkward.py [SECONDS] [SEED]
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from awkward_plants import copies, costs_far_apart, fixed_batches, long_horizon, priced_lateness
from clspo_solver import Settings, solve
from clspo_solver.solve import warm_up
from made_up_plants import plant

COPIES = 33


def against_optimum(name, small, settings):
    exact = solve(small, Settings(method="exact", seconds=120))
    if exact.stop_reason != "finished":
        print(f"{name}: the optimum was not proved")
        return
    factors = np.resize([0.01, 1, 100], COPIES)
    best = np.array([COPIES * exact.figures.late, COPIES * exact.figures.shortfall, factors.sum() * exact.figures.cost])
    for linked in (False, True):
        found = solve(copies(small, COPIES, factors, linked=linked), settings).figures[1:]
        pairs = ", ".join(f"{figure:.6g} of {least:.6g}" for figure, least in zip(found, best, strict=True))
        print(f"{COPIES} {'linked ' if linked else ''}copies of {name}: late, shortfall and cost {pairs}")


def main(seconds=10.0, seed=1):
    warm_up()
    settings = Settings(seconds=seconds)
    against_optimum("an on-time plan", plant("full", 4, 10, seed), settings)
    against_optimum("fixed batches", fixed_batches(4, 10, seed), settings)
    against_optimum("priced lateness", priced_lateness(4, 10, seed), settings)
    shapes = [(long_horizon, 3, 730), (fixed_batches, 50, 365), (costs_far_apart, 100, 26), (priced_lateness, 200, 12)]
    for shape, items, periods in shapes:
        result = solve(shape(items, periods, seed), settings)
        print(f"{shape.__name__} {items}x{periods}: {result.figures}, bounds {result.late_bound}, {result.lower_bound}")


if __name__ == "__main__":
    main(*(kind(text) for kind, text in zip((float, int), sys.argv[1:], strict=False)))
