"""When each lot starts and ends on its line, in working hours from the start of its period."""

from dataclasses import dataclass

import numpy as np

from clspo_solver import Evaluation
from clspo_solver.model.arrays import Array
from clspo_solver.model.hours import Runs, hours_over


@dataclass(frozen=True, eq=False)
class Timeline:
    """Each array has an entry for each of `runs`. A period's runs follow each other with no gap.

    On a line that is not sequenced the order is that of the ways, and any other would do as well.
    """

    runs: Runs
    changeover_start: Array
    start: Array
    """When the changeover is done, and the making begins."""
    end: Array
    overtime_start: Array
    """The regular hours of the run's line and period."""
    overtime: Array
    """The hours of the run and its changeover that lie past the regular ones."""
    overload: Array
    """The part of those that lies past the overtime limit too."""


def timeline_of(evaluation: Evaluation) -> Timeline:
    problem, runs = evaluation.problem, evaluation.runs
    hours = runs.setup_hours + runs.run_hours
    changeover_start = _hours_before(runs, hours, problem.periods)
    end = changeover_start + hours
    regular = problem.regular_hours[runs.line, runs.period]
    limit = problem.hours_limit[runs.line, runs.period]
    return Timeline(
        runs,
        changeover_start,
        start=changeover_start + runs.setup_hours,
        end=end,
        overtime_start=regular,
        overtime=np.minimum(hours_over(end, regular), hours),
        overload=np.minimum(hours_over(end, limit), hours),
    )


def _hours_before(runs: Runs, hours: Array, periods: int) -> Array:
    """Added up place by place: one running sum over all lines would let a huge lot blur the hours of the others."""
    line_periods = runs.line * periods + runs.period
    firsts = np.flatnonzero(np.diff(line_periods, prepend=-1))
    ends = np.append(firsts[1:], len(hours))[: len(firsts)]
    before = np.zeros(len(hours))
    rows = firsts + 1
    while (goes_on := rows < ends).any():
        rows, ends = rows[goes_on], ends[goes_on]
        before[rows] = before[rows - 1] + hours[rows - 1]
        rows += 1
    return before
