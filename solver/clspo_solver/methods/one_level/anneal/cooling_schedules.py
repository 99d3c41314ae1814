"""The cooling runs that the search uses. Temperatures are shares of what a typical lot's timing is worth."""

from clspo_solver.methods.one_level.anneal.cooling import Cooling
from clspo_solver.methods.one_level.netted.scales import FAR_APART, Scales

FORBIDDING = 1e4
"""A penalty that is to outweigh any gain."""

REFINE = Cooling(
    hot=0.03,
    cold=0.001,
    smooth_until=0.6,
    first_slope=1.0,
    last_slope=30.0,
    penalty=1.0,
    focus_from=0.85,
    steps=500.0,
    counter_share=1.0,
)
"""The main run, from the schedule that the prices suggest."""
CATCH_UP = REFINE._replace(hot=0.08, cold=0.01, smooth_until=0.85, first_slope=0.2)
"""The main run for lateness or dips. Nearly every period is full then, so lots need longer to slip past each other."""
EXPLORE = REFINE._replace(hot=0.08, cold=0.005, smooth_until=0.0)
"""Reheats the best schedule."""
OSCILLATE = EXPLORE._replace(hot=0.3, cold=0.03, focus_from=0.0, steps=3000.0)
"""For a few large lots: quickly changing penalties swing the schedule in and out of overload (Glover and Hao 2011)."""
WITHIN_HOURS = REFINE._replace(hot=0.08, cold=0.001, smooth_until=0.0, penalty=FORBIDDING, focus_from=0.0, steps=50.0)
"""For a schedule so tight that, once overloaded, it would not be made to fit again."""
POLISH = WITHIN_HOURS._replace(hot=1e-3, cold=1e-5)
"""Takes the small gains that are left."""
DESCEND = WITHIN_HOURS._replace(hot=1e-14, cold=1e-14, steps=10.0)
"""Accepts no loss."""
NEW_SETUPS = REFINE._replace(hot=0.07, cold=0.025, penalty=0.2, counter_share=0.5)
"""Overload starts cheap, so that setups can get past each other while hours are tight."""
BETTER_SETUPS = REFINE._replace(hot=0.08, cold=0.02, penalty=1.0, counter_share=0.5, steps=150.0)
"""Reheats a window of the best schedule's setups."""


def scaled(cooling: Cooling, scales: Scales, heat: float = 1.0) -> Cooling:
    """With its temperatures in the objective's unit, and the first one `heat` times as high."""
    penalty = cooling.penalty
    if penalty >= FORBIDDING:
        penalty = max(penalty, FAR_APART * scales.dearest_hour * scales.lot_hours.max(initial=0.0) / scales.lot_value)
    hot = cooling.hot * heat * scales.lot_value
    return cooling._replace(hot=hot, cold=min(cooling.cold * scales.small_lot_value, hot), penalty=float(penalty))
