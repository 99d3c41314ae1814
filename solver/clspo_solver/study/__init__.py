"""The experiments of Iris and Yenisey (2011), on made-up plans drawn as the paper describes its own."""

from clspo_solver.study.experiment import Scope
from clspo_solver.study.study import Study, run_study

__all__ = ["Scope", "Study", "run_study"]
