"""All the experiments, one after the other."""

from collections.abc import Callable
from dataclasses import dataclass

from clspo_solver.solve import warm_up
from clspo_solver.study.classes import ClassA, ClassB, class_a, class_b
from clspo_solver.study.experiment import Experiment, Scope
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

    def experiment(stage: int) -> Experiment:
        return Experiment(scope, stage, lambda share: on_progress(stage, share) if on_progress else None)

    warm_up()  # or compiling would count as the first plan's time
    small = class_a(experiment(0))
    large = class_b(experiment(1))
    scenarios = table_2(experiment(2))
    sweep = tune(experiment(3))
    return Study(scope, small, large, scenarios, findings(small, large, scenarios), sweep, judge(experiment(4), sweep))
