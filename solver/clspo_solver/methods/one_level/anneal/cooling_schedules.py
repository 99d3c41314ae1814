"""The cooling runs that the search uses. Temperatures are shares of what a typical lot's timing is worth."""

from clspo_solver.methods.one_level.anneal.cooling import Cooling
from clspo_solver.methods.one_level.netted.scales import Scales

REFINE = Cooling(hot=0.03, cold=0.001, smooth_until=0.6, penalty=1.0, steps=500.0, counter_share=1.0)
"""The main run, from the schedule that the prices suggest."""
EXPLORE = REFINE._replace(hot=0.08, cold=0.005, smooth_until=0.0)
"""Reheats the best schedule."""
POLISH = REFINE._replace(hot=1e-3, cold=1e-5, smooth_until=0.0, penalty=1e4, steps=50.0)
"""Clears overload, and takes the small gains that are left."""
DESCEND = REFINE._replace(hot=1e-14, cold=1e-14, smooth_until=0.0, penalty=1e4, steps=10.0)
"""Accepts no loss."""
NEW_SETUPS = REFINE._replace(hot=0.07, cold=0.025, penalty=0.2, counter_share=0.5)
"""Overload starts cheap, so that setups can get past each other while hours are tight."""
BETTER_SETUPS = REFINE._replace(hot=0.08, cold=0.02, penalty=1.0, counter_share=0.5, steps=150.0)
"""Reheats a window of the best schedule's setups."""


def scaled(cooling: Cooling, scales: Scales, heat: float = 1.0) -> Cooling:
    """With its temperatures in the objective's unit, and the first one `heat` times as high."""
    return cooling._replace(hot=cooling.hot * heat * scales.lot_value, cold=cooling.cold * scales.lot_value)
