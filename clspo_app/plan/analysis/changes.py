"""How the schedule differs from the released one, lot by lot."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import Literal, NamedTuple

from clspo_app.plan.analysis.arrays import per_plan, read_schedule, schedule_of
from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.ways import way_label, way_rows, ways_by_item, ways_of
from clspo_app.text import number, tr
from clspo_solver import Schedule

Kind = Literal["new", "moved", "resized", "dropped", "switched", "reordered"]


class Change(NamedTuple):
    """A new lot has no old period, and a dropped one no period. Their quantity there is 0."""

    kind: Kind
    item: str
    period: int | None
    quantity: float
    old_period: int | None
    old_quantity: float
    alternative: str = ""
    """Empty for the item's own way."""
    other: WayName = ""
    """The way that a switched lot had, or the lot that a reordered one now runs before."""
    line: str = ""
    """Where it is reordered."""

    @property
    def way(self) -> WayName:
        return (self.item, self.alternative) if self.alternative else self.item

    @property
    def first_period(self) -> int:
        """When the shop floor first feels it."""
        return min(period for period in (self.period, self.old_period) if period is not None)

    @property
    def kind_label(self) -> str:
        return {
            "new": tr("New"),
            "moved": tr("Moved"),
            "resized": tr("Resized"),
            "dropped": tr("Dropped"),
            "switched": tr("Switched"),
            "reordered": tr("Reordered"),
        }[self.kind]

    def sentence(self, plan: Plan) -> str:
        text = {
            "new": tr("{item}: a new lot of {quantity} {when}."),
            "dropped": tr("{item}: the lot of {old_quantity} {old_when} is dropped."),
            "resized": tr("{item}: the lot {when} is now {quantity} instead of {old_quantity}."),
            "switched": tr("{other}: the lot of {old_quantity} {when} becomes a lot of {quantity} of {item}."),
            "reordered": tr("{item} now runs before {other} on {line} {when}."),
            "moved": tr("{item}: the lot of {old_quantity} moves from {old_period} to {period}.")
            if _same(self.quantity, self.old_quantity)
            else tr("{item}: the lot of {old_quantity} moves from {old_period} to {period}, and is now {quantity}."),
        }[self.kind]
        return text.format(
            item=way_label(self.way),
            other=way_label(self.other),
            line=self.line,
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
    new = schedule_of(plan)
    if plan.released is None or new is None:
        return ()
    old = read_schedule(plan, plan.released)
    changed_items = {ways_of(plan)[way].item_row for way in (old.lots != new.lots).any(1).nonzero()[0].tolist()}
    changes = [change for row in sorted(changed_items) for change in _changes_of_ways(plan, row, old, new)]
    # A file that was edited by hand may have released lots of an item that is gone.
    none = (0.0,) * plan.calendar.periods
    for code, lots in plan.released.production.items():
        if code not in way_rows(plan):
            changes += _changes_of_item(code, lots, none)
    changes += _changes_of_order(plan, old, new)
    return tuple(sorted(changes, key=lambda change: change.first_period))


def _changes_of_ways(plan: Plan, row: int, old: Schedule, new: Schedule) -> Iterator[Change]:
    """A lot has switched when one way lost its lot and another gained one in the same period."""
    rows, code = list(ways_by_item(plan)[row]), plan.items[row].code
    ways = [ways_of(plan)[way] for way in rows]
    before, after = old.lots[rows], new.lots[rows]
    lost, gained = (before > 0) & (after == 0), (before == 0) & (after > 0)
    for period in (lost.any(0) & gained.any(0)).nonzero()[0].tolist():
        for source, target in zip(lost[:, period].nonzero()[0], gained[:, period].nonzero()[0], strict=False):
            quantity, old_quantity = float(after[target, period]), float(before[source, period])
            yield Change(
                "switched", code, period, quantity, period, old_quantity, ways[target].alternative, ways[source].name
            )
            before[source, period] = after[target, period] = 0
    for way, old_lots, new_lots in zip(ways, before.tolist(), after.tolist(), strict=True):
        for change in _changes_of_item(code, old_lots, new_lots):
            yield change._replace(alternative=way.alternative)


def _changes_of_order(plan: Plan, old: Schedule, new: Schedule) -> Iterator[Change]:
    """For each line and period, the first lot that has passed another. Lots that are new or gone do not count."""
    assert plan.released is not None
    ways, old_orders = ways_of(plan), old.order.as_lists()
    for (line, period), order in new.order.as_lists().items():
        code, old_order = plan.resources[line].code, old_orders.get((line, period), [])
        if order == old_order or code not in plan.released.sequence:
            continue
        now, before = (
            [way for way in dict.fromkeys(listed) if old.lots[way, period] and new.lots[way, period]]
            for listed in (order, old_order)
        )
        for way, passed in islice(((one, other) for one, other in zip(now, before, strict=True) if one != other), 1):
            quantity, old_quantity = float(new.lots[way, period]), float(old.lots[way, period])
            item, alternative = ways[way].item.code, ways[way].alternative
            yield Change(
                "reordered", item, period, quantity, period, old_quantity, alternative, ways[passed].name, code
            )


def count_by_kind(changes: Sequence[Change]) -> str:
    """Such as "2 new, 1 moved"."""
    counts = Counter(change.kind for change in changes)
    names: dict[Kind, str] = {
        "new": tr("{count} new"),
        "moved": tr("{count} moved"),
        "resized": tr("{count} resized"),
        "dropped": tr("{count} dropped"),
        "switched": tr("{count} switched"),
        "reordered": tr("{count} reordered"),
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
