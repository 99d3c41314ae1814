"""What HiGHS is asked, and what it answers."""

from dataclasses import dataclass

from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.model.problem import Array

TINY_CELLS = 64
"""Up to this many item-periods a plan is solved to the last cent and pack, ties included."""


@dataclass(frozen=True, eq=False)
class Job:
    model: Model
    limits: tuple[tuple[Model, float], ...]
    """Earlier objectives, each with the value that it may not pass."""
    start: Array
    gap: float
    seconds: float
    nodes: int | None
    seed: int


@dataclass(frozen=True, eq=False)
class News:
    packs: Array | None = None
    """Perhaps not whole, and not yet checked."""
    bound: float | None = None
    is_last: bool = False
    is_complete: bool = False
    """The search ended by itself, not at a limit."""
