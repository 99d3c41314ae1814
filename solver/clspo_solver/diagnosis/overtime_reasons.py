"""Why a resource works overtime in a period."""

from dataclasses import dataclass

import numpy as np

from clspo_solver.diagnosis.proofs.pinned import pinned_hours, spare_hours
from clspo_solver.diagnosis.proofs.shortages import hours_needed
from clspo_solver.diagnosis.quantities import units_that_fit, ways_of_item
from clspo_solver.diagnosis.trials.estimates import estimated_cost, legal_shift, spare_stock
from clspo_solver.diagnosis.trials.moves import Move
from clspo_solver.diagnosis.trials.trial import Trial, try_with_components
from clspo_solver.model.arrays import Array, Indices
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.hours import needs_setup
from clspo_solver.model.legality import chosen_lots

MOST_MOVES_TRIED = 8
MOST_ALTERNATIVES_TRIED = 4
LEAST_HOURS = 1e-6


@dataclass(frozen=True)
class OvertimeReasons:
    pinned_hours: float
    """Without their changeovers."""
    unavoidable: float
    """Proved: being on time takes this many hours past the regular ones up to this period, beside the pinned lots."""
    way_out: Trial | None
    """The cheapest move found, per paid hour avoided, to another period's regular hours or to another way.

    It makes nothing late.
    """
    barred: Trial | None
    """Without a way out: the most promising move that would have been one, but for a rule or for lateness."""


def overtime_reasons(now: Evaluation, line: int, period: int) -> OvertimeReasons:
    problem = now.problem
    regular = spare_hours(problem, problem.regular_hours)[line, : period + 1].sum()
    unavoidable = max(float(hours_needed(problem)[line, period] - regular), 0)

    runs = now.runs.span(line, period)
    ways = np.unique(now.runs.way[runs])
    ways = ways[chosen_lots(problem, now.schedule.lots)[ways, period]]
    hours = _hours_to_shed(now, line, period)
    moves = [*_to_other_periods(now, ways, line, period, hours), *_to_other_ways(now, ways, line, period, hours)]
    relieving = [
        trial for trial in (try_with_components(now, move) for move in moves) if _relieves(trial, line, period)
    ]
    allowed = [trial for trial in relieving if not trial.barriers and not trial.serves_less]
    way_out = min(allowed, key=lambda trial: trial.figures.cost / -trial.paid_overtime[line, period], default=None)
    barred = relieving[0] if relieving and not way_out else None
    return OvertimeReasons(float(pinned_hours(problem)[line, period]), unavoidable, way_out, barred)


def _relieves(trial: Trial, line: int, period: int) -> bool:
    """Less overtime is paid in this period, and no more in the line's others."""
    on_line = [change for (changed_line, _), change in trial.paid_overtime.items() if changed_line == line]
    only_passes_it_on = trial.move.other_way is not None and sum(trial.paid_overtime.values()) > -LEAST_HOURS
    return (line, period) in trial.paid_overtime and max(on_line) < 0 and not only_passes_it_on


def _hours_to_shed(now: Evaluation, line: int, period: int) -> float:
    """All the overtime, or where it is paid in blocks, what is worked of the last one."""
    worked, block = float(now.overtime[line, period]), float(now.problem.overtime_block[line, period])
    if not block or now.overload[line, period]:
        return worked
    earlier_blocks = np.ceil(now.paid_overtime[line, period] / block - 1e-9) - 1
    return worked - block * float(earlier_blocks)


def _units_in(now: Evaluation, ways: Indices, line: int, hours: float) -> Array:
    return np.asarray(hours / np.maximum(now.problem.unit_time[line, ways, None], 1e-100))


def _to_other_periods(now: Evaluation, ways: Indices, line: int, period: int, hours: float) -> list[Move]:
    """The shifts into spare regular hours with the lowest estimated cost per hour avoided."""
    problem, lots = now.problem, now.schedule.lots[ways]
    spare = problem.hours_limit - now.load
    spare[line] = problem.regular_hours[line] + now.paid_overtime[line] - now.load[line]
    spare[line] = np.minimum(spare[line], problem.hours_limit[line] - now.load[line])
    most = np.where(problem.choosable[ways], units_that_fit(problem, ways, spare + 1e-9, needs_setup(lots)), 0)
    can_wait = np.minimum.accumulate(spare_stock(now, ways)[:, period:-1], axis=1)
    most[:, period + 1 :] = np.minimum(most[:, period + 1 :], can_wait)
    most[:, period] = 0

    lot = lots[:, period, None]
    quantity = legal_shift(problem, ways, lot, lots, most, _units_in(now, ways, line, hours))
    run_hours, setup_hours = (table[ways, period, None] for table in now.hours_by_way(line))
    avoided = np.minimum(run_hours * quantity / lot + np.where(quantity >= lot, setup_hours, 0), hours)
    cost = estimated_cost(now, ways, np.array([[period]]), np.arange(problem.periods)[None], quantity)
    frees_hours = avoided > LEAST_HOURS
    if problem.overtime_block[line, period]:
        frees_hours &= avoided >= hours - LEAST_HOURS
    cost_per_hour = np.where(frees_hours, cost / np.maximum(avoided, LEAST_HOURS), np.inf)
    moves = []
    for cell in np.argsort(cost_per_hour, axis=None, kind="stable")[:MOST_MOVES_TRIED].tolist():
        row, target = divmod(cell, problem.periods)
        if frees_hours[row, target]:
            moves.append(Move(int(ways[row]), period, target, float(quantity[row, target])))
    return moves


def _to_other_ways(now: Evaluation, ways: Indices, line: int, period: int, hours: float) -> list[Move]:
    """Those whose lines have the most hours free come first."""
    problem = now.problem
    ways = ways[np.isin(problem.item_of[ways], problem.alternative_of)]
    lots = now.schedule.lots[ways, period, None]
    quantities = legal_shift(problem, ways, lots, np.zeros_like(lots), lots, _units_in(now, ways, line, hours))
    found = []
    for way, quantity in zip(ways.tolist(), quantities[:, 0].tolist(), strict=True):
        for other in ways_of_item(problem, int(problem.item_of[way])):
            target = period + int(problem.lead_time[way] - problem.lead_time[other])
            if other != way and quantity and 0 <= target < problem.periods and problem.choosable[other, target]:
                lines = problem.steps.resource[problem.steps.way == other]
                free = (problem.hours_limit[lines, target] - now.load[lines, target]).min(initial=np.inf)
                found.append((-float(free), Move(way, period, target, quantity, other)))
    return [move for _, move in sorted(found)[:MOST_ALTERNATIVES_TRIED]]
