"""All the experiments, one after the other."""

from collections.abc import Callable
from dataclasses import dataclass

from clspo_solver.solve import warm_up
from clspo_solver.study.bench import Bench, Scope
from clspo_solver.study.classes import ClassA, ClassB, class_a, class_b
from clspo_solver.study.findings import Finding, findings
from clspo_solver.study.robustness import Robustness, table_2
from clspo_solver.study.sweep import Trial, judge, tune

STAGES = ("Class A", "Class B", "Robustness", "Sweep", "Held-out plans")


@dataclass(frozen=True)
class Study:
    """A scope gives the same study every time, but for the seconds."""

    scope: Scope
    class_a: ClassA
    class_b: list[ClassB]
    robustness: list[Robustness]
    findings: list[Finding]
    sweep: list[Trial]
    held_out: dict[str, Trial]


def run_study(scope: Scope, on_progress: Callable[[int, float], None] | None = None) -> Study:
    """`on_progress` gets the stage's place in STAGES, and the share of it that is done."""

    def bench(stage: int) -> Bench:
        return Bench(scope, stage, lambda share: on_progress(stage, share) if on_progress else None)

    warm_up()  # or compiling would count as the first plan's time
    small, large, scenarios, sweep = class_a(bench(0)), class_b(bench(1)), table_2(bench(2)), tune(bench(3))
    return Study(scope, small, large, scenarios, findings(small, large, scenarios), sweep, judge(bench(4), sweep))
