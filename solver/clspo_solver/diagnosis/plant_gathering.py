"""Gathering for a whole plant, where an earlier lot can lack components, spoil or overfill a store: each is tried."""

from collections.abc import Callable, Iterator

import numpy as np

from clspo_solver.diagnosis.gathering import MOST_PERIODS_BACK, TOO_FEW_HOURS
from clspo_solver.diagnosis.trials.estimates import legal_shift
from clspo_solver.diagnosis.trials.moves import Move, moved
from clspo_solver.diagnosis.trials.trial import LEAST_CHANGE, Trial, try_with_components
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.schedule import Schedule

MOST_TRIALS = 60
MOST_TRIALS_PER_CELL = 4


def gathered_by_trials(now: Evaluation, allowance: float, should_stop: Callable[[], bool] | None = None) -> Schedule:
    """As `gathering.gathered`, for the evaluation of a problem in which all overtime is extra hours."""
    trials_left = MOST_TRIALS
    for period in range(now.problem.periods - 1, 0, -1):
        for line in np.flatnonzero(now.paid_overtime[:, period] > LEAST_CHANGE.overload).tolist():
            for move in list(_to_earlier_lots(now, line, period))[:MOST_TRIALS_PER_CELL]:
                if not trials_left or (should_stop and should_stop()):
                    return now.schedule
                trials_left -= 1
                trial = try_with_components(now, move)
                hours_added = sum(trial.paid_overtime.values())
                if hours_added <= allowance + 1e-9 and _saves_a_period(now, trial):
                    now = evaluate(now.problem, moved(now.problem, now.schedule, (move, *trial.along)))
                    allowance -= hours_added
                    break
    return now.schedule


def _to_earlier_lots(now: Evaluation, line: int, period: int) -> Iterator[Move]:
    """Of a bit of extra hours, to the periods that have some anyway, the latest first."""
    problem, lots, excess = now.problem, now.schedule.lots, now.paid_overtime[line, period]
    if not LEAST_CHANGE.overload < excess < TOO_FEW_HOURS or problem.overtime_block[line, period]:
        return
    is_movable = (problem.unit_time[line] > 0) & (lots[:, period] > 0) & problem.free[:, period]
    for target in range(period - 1, max(period - MOST_PERIODS_BACK, 0) - 1, -1):
        if now.paid_overtime[line, target] > LEAST_CHANGE.overload:
            ways = np.flatnonzero(is_movable & (lots[:, target] > 0) & problem.free[:, target])
            source = lots[ways, period, None]
            wanted = excess / problem.unit_time[line, ways, None]
            quantity = legal_shift(problem, ways, source, lots[ways, target, None], source, wanted)
            for way, units in zip(ways.tolist(), quantity[:, 0].tolist(), strict=True):
                if units:
                    yield Move(way, period, target, units)


def _saves_a_period(now: Evaluation, trial: Trial) -> bool:
    """It keeps every rule, ends the extra hours of one line and period, and begins none."""
    before = np.array([now.paid_overtime[cell] for cell in trial.paid_overtime])
    had_some = before > LEAST_CHANGE.overload
    has_some = before + list(trial.paid_overtime.values()) > LEAST_CHANGE.overload
    return not trial.barriers and not trial.serves_less and bool(had_some.all() and not has_some.all())
