"""What fix and optimise hands to the child process for a fraction of a second, and gets back."""

from dataclasses import dataclass, field

from clspo_solver.methods.plant.mip.neighbourhoods import Neighbourhoods
from clspo_solver.methods.plant.mip.task import Goal, Steadiness
from clspo_solver.model.evaluation import Evaluation

FIRST_AIM = 0.08
LEAST_HOPE = 0.15


@dataclass(eq=False)
class Round:
    """*Work* is in seconds of CPU time. Where no clock may steer the search, it is estimated from HiGHS's counts."""

    base: Evaluation
    steadiness: Steadiness | None
    neighbourhoods: Neighbourhoods
    has_clock: bool
    seconds_left: float = 0.0
    work: float = 0.0
    """How much to do; and on the way back, how much was done."""
    aim: float = FIRST_AIM
    """The work for one neighbourhood. It grows while they gain nothing."""
    floors: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """The overload, lateness and shortfall that are known to be unavoidable."""
    hope: list[float] = field(default_factory=lambda: [1.0, 1.0, 1.0])
    """For each of those, the chance that it is the next goal."""

    def learn(self, goal: Goal, gain: float) -> None:
        has_gained = gain > 1e-5
        if goal < Goal.COST:
            self.hope[goal] = 1.0 if has_gained else max(0.85 * self.hope[goal], LEAST_HOPE)
        self.aim = max(self.aim * 0.9, FIRST_AIM) if has_gained else self.aim * 1.06
