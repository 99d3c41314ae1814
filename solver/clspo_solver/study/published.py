"""The figures that the paper prints. They are shown beside ours, and nothing is fitted to them."""

from typing import NamedTuple

from clspo_solver.runtime.paper_settings import AmountPattern

TABLE_1 = {
    "GAP1": (3.58, 2.85),
    "GAP2": (18.09, 17.16),
    "GAP3": (47.43, 26.3),
    "GAP4": (54.80, 44.44),
    "GAP5": (4494.0, 3707.0),
}
"""Mean and standard deviation."""
OPTIMAL_OF_20 = 1
NO_IMPROVEMENT_BELOW_GAP2 = 8.0


class Scenario(NamedTuple):
    demand_spread: float
    cost_ratio: tuple[float, float]
    """The mean and standard deviation of c/h."""
    pattern: AmountPattern
    cost: float


TABLE_2 = {
    1: Scenario(70, (7, 3), "uniform", 114_628),
    2: Scenario(140, (7, 3), "uniform", 122_992),
    3: Scenario(210, (7, 3), "uniform", 140_390),
    4: Scenario(70, (1, 2), "uniform", 42_486),
    5: Scenario(70, (7, 7), "uniform", 84_513),
    6: Scenario(70, (7, 4), "uniform", 99_732),
    7: Scenario(70, (7, 1), "uniform", 155_347),
    8: Scenario(70, (7, 3), "uniform", 114_628),
    9: Scenario(210, (7, 3), "large", 140_774),
    10: Scenario(70, (7, 3), "small", 116_956),
    11: Scenario(210, (7, 3), "mixed", 140_771),
}
