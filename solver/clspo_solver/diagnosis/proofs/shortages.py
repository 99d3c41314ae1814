"""What several items compete for and cannot all have: a line's hours, or a component."""

from dataclasses import dataclass

import numpy as np

from clspo_solver.diagnosis.proofs.needs import Needs, needs_of
from clspo_solver.diagnosis.proofs.pinned import per_problem, spare_hours
from clspo_solver.diagnosis.proofs.scope import proofs_hold
from clspo_solver.diagnosis.proofs.supply import within_components, within_lot_rules
from clspo_solver.model.arrays import Array, beyond_noise
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Problem

Lines = tuple[int, ...]

MOST_GROUPS = 200
"""Each takes a row as long as the ways. With more than this, only the largest groups are counted."""


@dataclass(frozen=True)
class Shortage:
    """Up to the end of a period, the lots still to choose need more hours than the pinned lots leave."""

    lines: Lines
    """One line, or several that stand in for each other, with their hours added up."""
    period: int
    needed: float
    available: float
    first_period: int
    """`period` is where the gap is widest, and this is where it opens."""

    @property
    def hours(self) -> float:
        return self.needed - self.available


@dataclass(frozen=True)
class MaterialShortage:
    """With any number of hours, less of an item can arrive by the end of a period than being on time takes."""

    item: int
    period: int
    needed: float
    """Beside its stock, receipts and pinned lots."""
    possible: float
    first_period: int
    """`period` is where the gap is widest, and this is where it opens."""
    last_period: int
    first_arrival: int | None
    """Of a lot that is not pinned. None if none arrives within the horizon."""

    @property
    def quantity(self) -> float:
        return self.needed - self.possible


@per_problem
def hours_needed(problem: Problem, *, safety: bool = False) -> Array:
    """By resource, the fewest hours beside the pinned lots up to each period's end, to make all that hours can make."""
    if not proofs_hold(problem):
        return np.zeros(problem.regular_hours.shape)
    return _hours_for(problem, _needs(problem, safety), problem.unit_time, _setup_times(problem))


@per_problem
def shortages(problem: Problem, *, safety: bool = False) -> list[Shortage]:
    """The widest proved gap of each line that has one, and of each group of lines where it is wider than theirs."""
    if not proofs_hold(problem):
        return []
    needs, setup_times = _needs(problem, safety), _setup_times(problem)
    available = spare_hours(problem, problem.hours_limit).cumsum(1)
    needed = _hours_for(problem, needs, problem.unit_time, setup_times)
    found = _gaps([(line,) for line in range(problem.resources)], needed, available)
    if groups := _lines_that_stand_in(problem):

        def summed(by_line: Array) -> Array:
            return np.array([by_line[list(group)].sum(0) for group in groups])

        needed = _hours_for(problem, needs, summed(problem.unit_time), summed(setup_times))
        for shortage in _gaps(groups, needed, summed(available)):
            known = sum(other.hours for other in found if set(other.lines) <= set(shortage.lines))
            if shortage.hours > known + 0.005:
                found.append(shortage)
    return found


@per_problem
def material_shortages(problem: Problem, *, safety: bool = False) -> list[MaterialShortage]:
    """The components, and the items with a lead time, that their own lead time, pins or maximum lot leave short."""
    is_material = (problem.level > 0) | (problem.lead_time[: problem.items] > 0)
    if not is_material.any() or not proofs_hold(problem):
        return []
    supply = within_lot_rules(problem)
    needed = needs_of(problem, supply, safety=safety).arrived
    gap = beyond_noise(needed - supply.so_far, problem.noise[:, None])
    found = []
    for item in np.flatnonzero(is_material & gap.any(1)).tolist():
        period = int(gap[item].argmax())
        arrivals = np.flatnonzero(supply.per_period[item])
        shortage = MaterialShortage(
            item,
            period,
            needed=float(needed[item, period]),
            possible=float(supply.so_far[item, period]),
            first_period=int(np.flatnonzero(gap[item])[0]),
            last_period=int(np.flatnonzero(gap[item])[-1]),
            first_arrival=int(arrivals[0]) if len(arrivals) else None,
        )
        found.append(shortage)
    return found


@per_problem
def _needs(problem: Problem, safety: bool) -> Needs:
    return needs_of(problem, within_components(problem), safety=safety)


def _setup_times(problem: Problem) -> Array:
    return np.where(problem.sequenced[:, None], 0.0, problem.setup_time)


def _hours_for(problem: Problem, needs: Needs, unit_times: Array, setup_times: Array) -> Array:
    """The times have a row for each line or group. On each, an item counts with its quickest way, which may be none."""
    per_good_unit = unit_times / (1 - problem.scrap)
    quickest = per_good_unit[:, : problem.items].copy()
    for way, item in enumerate(problem.alternative_of.tolist(), problem.items):
        quickest[:, item] = np.minimum(quickest[:, item], per_good_unit[:, way])
    return np.asarray(quickest @ needs.started + setup_times[:, : problem.items] @ needs.lots)


def _gaps(groups: list[Lines], needed: Array, available: Array) -> list[Shortage]:
    # Each line and period may hide its own rounding noise.
    cells = np.outer([len(group) for group in groups], np.arange(1, needed.shape[1] + 1))
    gap = hours_over(needed - 1e-6 * (cells - 1), available)
    found = []
    for row in np.flatnonzero(gap.any(1)).tolist():
        period = int(gap[row].argmax())
        first = int(np.flatnonzero(gap[row])[0])
        found.append(Shortage(groups[row], period, float(needed[row, period]), float(available[row, period]), first))
    return found


def _lines_that_stand_in(problem: Problem) -> list[Lines]:
    """The lines of each item's ways, and the larger groups in which these overlap. The smallest come first."""
    has_alternatives = np.isin(problem.item_of[problem.steps.way], problem.alternative_of)
    lines_of: dict[int, set[int]] = {}
    for way, line in zip(*(column[has_alternatives].tolist() for column in problem.steps), strict=True):
        lines_of.setdefault(int(problem.item_of[way]), set()).add(line)
    groups = {frozenset(lines) for lines in lines_of.values() if len(lines) > 1}
    joined: list[frozenset[int]] = []
    for group in groups:
        apart = [other for other in joined if not other & group]
        joined = [*apart, group.union(*(other for other in joined if other & group))]
    in_order = sorted((tuple(sorted(group)) for group in groups.union(joined)), key=lambda lines: (len(lines), lines))
    return in_order[-MOST_GROUPS:]
