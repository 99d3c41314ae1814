"""What exactly follows from a move, alone or with the lots of the components that it needs."""

from dataclasses import dataclass, replace

import numpy as np

from clspo_solver.diagnosis.quantities import legal_lot, ways_of_item
from clspo_solver.diagnosis.trials.barriers import Barrier, Lack, LotBarrier, barriers_of
from clspo_solver.diagnosis.trials.moves import Move
from clspo_solver.diagnosis.trials.surroundings import Surroundings
from clspo_solver.model.arrays import Array, beyond_noise
from clspo_solver.model.evaluation import Costs, Evaluation, Figures
from clspo_solver.model.legality import LOT_TOLERANCE

LEAST_CHANGE = Figures(overload=1e-6, late=1e-9, shortfall=1e-9, cost=0.005)
"""Below this, a figure is taken to stay as it is."""
MOST_ROUNDS = 5
"""Of moving components' lots after their parent's. Each round reaches a level deeper."""


@dataclass(frozen=True)
class Trial:
    """A move, and by how much it changes the whole schedule."""

    move: Move
    along: tuple[Move, ...]
    """Of its components."""
    barriers: tuple[Barrier, ...]
    figures: Figures
    costs: Costs
    cost_of_waste: float
    """A part of `costs.holding`."""
    setup_hours: float
    expired: dict[int, float]
    """By item, where more expires."""
    paid_overtime: dict[tuple[int, int], float]
    """By line and period, where it changes."""

    @property
    def barrier(self) -> Barrier | None:
        return self.barriers[0] if self.barriers else None

    @property
    def improves(self) -> bool:
        """Whether the move is allowed, and ranks higher than the schedule."""
        changes = [change for change, least in zip(self.figures, LEAST_CHANGE, strict=True) if abs(change) > least]
        return not self.barriers and bool(changes) and changes[0] < 0

    @property
    def serves_less(self) -> bool:
        return self.figures.late > LEAST_CHANGE.late or self.figures.shortfall > LEAST_CHANGE.shortfall

    @property
    def rank(self) -> tuple[bool, bool, bool, float]:
        """Lowest for the choice that is nearest to being better than the schedule."""
        return not self.improves, bool(self.barriers), self.serves_less, self.figures.cost


def try_move(
    now: Evaluation, move: Move, along: tuple[Move, ...] = (), extra_hour: tuple[int, int] | None = None
) -> Trial:
    """With `extra_hour`, that line and period has one more regular hour, both before the move and after it."""
    moves = (move, *along)
    part = Surroundings(now, [way for each in moves for way in (each.way, each.target_way)], extra_hour)
    before, after = part.before, part.after(moves)
    more_expired = beyond_noise(after.expired.sum(1) - before.expired.sum(1), part.problem.noise)
    paid = after.paid_overtime - before.paid_overtime
    return Trial(
        move,
        along,
        barriers_of(now, part, after),
        figures=Figures(*np.subtract(after.figures, before.figures).tolist()),
        costs=Costs(*np.subtract(after.costs, before.costs).tolist()),
        cost_of_waste=after.cost_of_waste - before.cost_of_waste,
        setup_hours=float(after.setup_hours.sum() - before.setup_hours.sum()),
        expired={int(part.items[row]): float(more_expired[row]) for row in np.flatnonzero(more_expired)},
        paid_overtime={
            (int(part.lines[row]), period): float(paid[row, period])
            for row, period in np.argwhere(abs(paid) > LEAST_CHANGE.overload).tolist()
        },
    )


def try_with_components(now: Evaluation, move: Move, extra_hour: tuple[int, int] | None = None) -> Trial:
    """Where the move lacks a component, that is made or bought in time too, as a planner would."""
    trial = try_move(now, move, (), extra_hour)
    own_item = now.problem.item_of[move.way]
    for _ in range(MOST_ROUNDS):
        lacks = [barrier for barrier in trial.barriers if isinstance(barrier, Lack)]
        if not lacks or isinstance(trial.barrier, LotBarrier) or any(lack.item == own_item for lack in lacks):
            break
        supplies = [_supply_for(now, trial, lack) for lack in lacks]
        if not all(supplies):
            hopeless = [lack for lack, supply in zip(lacks, supplies, strict=True) if supply is None]
            return _led_by(trial, hopeless[0])
        followed = try_move(now, move, (*trial.along, *filter(None, supplies)), extra_hour)
        if isinstance(followed.barrier, LotBarrier):
            break
        trial = followed
    return trial


def _led_by(trial: Trial, first: Barrier) -> Trial:
    """A component that cannot be had says more than a full line."""
    others = (barrier for barrier in trial.barriers if barrier != first)
    return replace(trial, barriers=(first, *others))


def _supply_for(now: Evaluation, trial: Trial, lack: Lack) -> Move | None:
    """By the way that makes most of the item, among those that can deliver in time."""
    problem = now.problem
    in_time = [
        way
        for way in ways_of_item(problem, lack.item)
        if problem.lead_time[way] <= lack.period and problem.choosable[way, lack.period - problem.lead_time[way]]
    ]
    if not in_time:
        return None
    way = max(in_time, key=lambda way: now.schedule.lots[way].sum())
    lots = _lots_after(now, trial.along, way)
    target = lack.period - int(problem.lead_time[way])
    quantity = legal_lot(problem, way, lots[target] + lack.quantity / (1 - problem.scrap[way])) - float(lots[target])
    source = _lot_that_served(now, trial, way, lots, target)
    if source is None:
        return Move(way, None, target, quantity)
    leaves_a_lot = lots[source] - quantity >= max(problem.smallest_lot[way], LOT_TOLERANCE)
    return Move(way, source, target, quantity if leaves_a_lot else float(lots[source]))


def _lots_after(now: Evaluation, moves: tuple[Move, ...], way: int) -> Array:
    lots: Array = now.schedule.lots[way].copy()
    for move in moves:
        if move.way == way:
            lots[move.target] += move.quantity
            if move.source is not None:
                lots[move.source] -= move.quantity
    return lots


def _lot_that_served(now: Evaluation, trial: Trial, way: int, lots: Array, target: int) -> int | None:
    """The component's last lot that was in time for the parent's old period, if the parent's move sets it free."""
    move = trial.move
    if move.source is None or move.source == move.target:
        return None
    last_in_time = target + move.source - move.target
    first = target + 1 if move.source > move.target else 0
    is_movable = (lots > LOT_TOLERANCE) & (now.problem.pinned_lots[way] == 0)
    candidates = first + np.flatnonzero(is_movable[first : max(last_in_time + 1, 0)])
    return int(candidates[-1]) if len(candidates) else None
