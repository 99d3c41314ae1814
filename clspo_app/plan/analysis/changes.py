"""How the schedule differs from the released one, lot by lot."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from clspo_app.plan.analysis.arrays import per_plan
from clspo_app.plan.model.plan import Plan
from clspo_app.text import number, tr

Kind = Literal["new", "moved", "resized", "dropped"]


class Change(NamedTuple):
    """A new lot has no old period, and a dropped one no period. Their quantity there is 0."""

    kind: Kind
    item: str
    period: int | None
    quantity: float
    old_period: int | None
    old_quantity: float

    @property
    def first_period(self) -> int:
        """When the shop floor first feels it."""
        return min(period for period in (self.period, self.old_period) if period is not None)

    @property
    def kind_label(self) -> str:
        return {"new": tr("New"), "moved": tr("Moved"), "resized": tr("Resized"), "dropped": tr("Dropped")}[self.kind]

    def sentence(self, plan: Plan) -> str:
        text = {
            "new": tr("{item}: a new lot of {quantity} {when}."),
            "dropped": tr("{item}: the lot of {old_quantity} {old_when} is dropped."),
            "resized": tr("{item}: the lot {when} is now {quantity} instead of {old_quantity}."),
            "moved": tr("{item}: the lot of {old_quantity} moves from {old_period} to {period}.")
            if _same(self.quantity, self.old_quantity)
            else tr("{item}: the lot of {old_quantity} moves from {old_period} to {period}, and is now {quantity}."),
        }[self.kind]
        return text.format(
            item=self.item,
            quantity=number(self.quantity, 3),
            old_quantity=number(self.old_quantity, 3),
            when=plan.calendar.when(self.period or 0),
            old_when=plan.calendar.when(self.old_period or 0),
            period=plan.calendar.label(self.period or 0),
            old_period=plan.calendar.label(self.old_period or 0),
        )


@per_plan
def changes_since_release(plan: Plan) -> tuple[Change, ...]:
    """Nearest first, then in the order of the items. There are none without a release and a schedule."""
    if plan.released is None or plan.schedule is None:
        return ()
    old, none = plan.released.production, (0.0,) * plan.calendar.periods
    new = {item.code: plan.schedule.production.get(item.code, none) for item in plan.items}
    changes = [
        change
        for code in new | old
        if old.get(code, none) != new.get(code, none)
        for change in _changes_of_item(code, old.get(code, none), new.get(code, none))
    ]
    return tuple(sorted(changes, key=lambda change: change.first_period))


def count_by_kind(changes: Sequence[Change]) -> str:
    """Such as "2 new, 1 moved"."""
    counts = Counter(change.kind for change in changes)
    names: dict[Kind, str] = {
        "new": tr("{count} new"),
        "moved": tr("{count} moved"),
        "resized": tr("{count} resized"),
        "dropped": tr("{count} dropped"),
    }
    parts = [text.format(count=number(counts[kind])) for kind, text in names.items() if counts[kind]]
    return ", ".join(parts) or tr("no changes")


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-6)


def _changes_of_item(code: str, old: Sequence[float], new: Sequence[float]) -> Iterator[Change]:
    """A lot has moved when one period lost its lot and another gained one, with no lot that stayed between them."""
    loose: list[int] = []
    for period, (was, now) in enumerate(zip(old, new, strict=True)):
        if was and now:
            yield from _pair_up(code, old, new, loose)
            loose = []
            if not _same(was, now):
                yield Change("resized", code, period, now, period, was)
        elif not _same(was, now):
            loose.append(period)
    yield from _pair_up(code, old, new, loose)


def _pair_up(code: str, old: Sequence[float], new: Sequence[float], periods: list[int]) -> Iterator[Change]:
    """Lots of the same size pair first, then neighbours; the nearest first in each case."""
    lost, gained = [period for period in periods if old[period]], [period for period in periods if new[period]]
    for same_size in (True, False):
        if not (lost and gained):
            break
        order = sorted(lost + gained, key=lambda period: ((old[period] or new[period]) * same_size, period))
        pairs = [
            (one, other) if old[one] else (other, one)
            for one, other in pairwise(order)
            if bool(old[one]) != bool(old[other])
        ]
        for source, target in sorted(pairs, key=lambda pair: abs(pair[0] - pair[1])):
            if source in lost and target in gained and (not same_size or _same(old[source], new[target])):
                lost.remove(source)
                gained.remove(target)
                yield Change("moved", code, target, new[target], source, old[source])
    yield from (Change("dropped", code, None, 0.0, period, old[period]) for period in lost)
    yield from (Change("new", code, period, new[period], None, 0.0) for period in gained)
