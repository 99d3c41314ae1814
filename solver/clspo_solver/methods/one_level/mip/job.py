"""What HiGHS is asked about a one-level plan."""

from dataclasses import dataclass

from clspo_solver.methods.highs.messages import Effort
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.model.problem import Array


@dataclass(frozen=True, eq=False)
class Job:
    model: Model
    limits: tuple[tuple[Model, float], ...]
    """Earlier objectives, each with the value that it may not pass."""
    start: Array
    effort: Effort
