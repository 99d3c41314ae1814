"""What all the experiments share: their size, their seeds, and solves that no clock steers."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

from clspo_solver.methods.paper.heuristic import MOST_ITERATIONS
from clspo_solver.model.problem import Problem
from clspo_solver.model.result import Result
from clspo_solver.runtime.paper_settings import PaperSettings
from clspo_solver.runtime.settings import Method, Settings
from clspo_solver.solve import solve

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Scope:
    """Each count of plans must be at least 2, to give a spread."""

    seed: int = 0
    class_a_plans: int = 20
    class_b_plans: int = 4
    scenario_plans: int = 12
    tuning_plans: int = 6
    held_out_plans: int = 12
    paper_iterations: int = MOST_ITERATIONS
    auto_iterations: int = 2_000_000


@dataclass(frozen=True)
class Spread:
    mean: float
    deviation: float

    @classmethod
    def of(cls, values: Sequence[float]) -> Self:
        return cls(statistics.fmean(values), statistics.stdev(values) if len(values) > 1 else 0.0)


class Experiment:
    """One experiment. Each has a stream of seeds of its own, so none sees another's plans."""

    def __init__(self, scope: Scope, stream: int, on_progress: Callable[[float], None]) -> None:
        self.scope = scope
        self._stream = stream
        self._on_progress = on_progress

    def seeds(self, count: int) -> list[tuple[int, int, int]]:
        return [(self.scope.seed, self._stream, index) for index in range(count)]

    def counted(self, steps: Sequence[T]) -> Iterator[T]:
        for done, step in enumerate(steps):
            self._on_progress(done / len(steps))
            yield step

    def solve(
        self, problem: Problem, method: Method, seed: Sequence[int], paper: PaperSettings | None = None
    ) -> Result:
        iterations = self.scope.paper_iterations if method == "paper" else self.scope.auto_iterations
        # The search has a seed for each plan, and one thread, so that the number of cores does not matter.
        settings = Settings(
            method=method,
            iterations=iterations,
            seed=1000 * seed[0] + seed[-1],
            threads=1,
            paper=paper or PaperSettings(),
        )
        return solve(problem, settings)

    def optimum(self, problem: Problem, seed: Sequence[int]) -> float:
        result = self.solve(problem, "exact", seed)
        if result.status != "optimal":
            raise RuntimeError(f"the optimum of the plan with seed {seed} was not proved: it is {result.status}")
        return result.figures.cost
