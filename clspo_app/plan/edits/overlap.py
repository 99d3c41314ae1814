"""How the periods of one calendar lie on those of another, and how each kind of value crosses over."""

from collections import Counter
from itertools import pairwise

import numpy as np

from clspo_app.plan.edits.durations import DAYS_IN, last_period_of
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import Order, Pins
from clspo_solver.model.problem import Array


class Overlap:
    def __init__(self, old: Calendar, new: Calendar) -> None:
        self.old, self.new = old, new
        self._old_edges, self._new_edges = _edges(old), _edges(new)
        self.shift = old.period_of(new.start)
        self.is_aligned = old.bucket == new.bucket and old.first_day(self.shift) == new.start
        """Whether each new period is an old one, or lies wholly outside them."""
        self.length_ratio = DAYS_IN[new.bucket] / DAYS_IN[old.bucket]
        self.covered = [
            range(
                max(0, old.period_of(new.first_day(period))), min(old.periods, old.period_of(new.last_day(period)) + 1)
            )
            for period in range(new.periods)
        ]
        """For each new period, the old ones with which it shares a day."""
        self.homes: dict[int, int] = {}
        """For each old period that is kept, the first new one with which it shares a day."""
        for period, olds in enumerate(self.covered):
            for each in olds:
                self.homes.setdefault(each, period)
        self.last_homes = [last_period_of(old.last_day(period), new) for period in range(old.periods)]
        """For each old period, the new one in which stock that was good to its end expires."""
        self._last_days = [min(max(old.period_of(new.last_day(at)), 0), old.periods - 1) for at in range(new.periods)]

    @property
    def has_new_days(self) -> bool:
        return bool(self._new_edges[0] < self._old_edges[0] or self._new_edges[-1] > self._old_edges[-1])

    def lost_shares(self) -> Array:
        """For each old period, the share of its days that lies outside the new calendar."""
        kept = np.diff(np.clip(self._old_edges, self._new_edges[0], self._new_edges[-1]))
        return 1 - kept / np.diff(self._old_edges)

    def amounts(self, values: tuple[float, ...]) -> tuple[float, ...]:
        """Spread evenly over the days. Rounding the running total keeps whole numbers whole and the total exact."""
        if self.is_aligned:
            return tuple(values[olds[0]] if olds else 0.0 for olds in self.covered)
        running = np.interp(self._new_edges, self._old_edges, np.cumsum((0.0, *values)))
        whole = all(map(float.is_integer, values))
        # Rounded up, since what is due must not move to a later day.
        return tuple((np.diff(np.ceil(running - 1e-9) if whole else running.round(9)).round(9) + 0.0).tolist())

    def hours(self, values: tuple[float, ...]) -> tuple[float, ...]:
        """Days that the old calendar lacks get the most common hours, so that a shutdown is not copied."""
        old, new = self.old, self.new
        usual = [usual_hours(values, old, weekday) for weekday in range(7)]
        spanned = range(self.shift, old.period_of(new.last_day(new.periods - 1)) + 1)
        hours = tuple(values[at] if 0 <= at < old.periods else usual[at % 7] for at in spanned)
        if self.is_aligned:
            return hours
        edges = [old.first_day(at).toordinal() for at in (*spanned, spanned.stop)]
        running = np.interp(self._new_edges, edges, np.cumsum((0.0, *hours)))
        return tuple(np.diff(running).round(9).tolist())

    def levels(self, values: tuple[float, ...]) -> tuple[float, ...]:
        """The value on each new period's last day, or the nearest one known."""
        return tuple(values[old] for old in self._last_days)

    def lots(self, values: tuple[float, ...]) -> tuple[float, ...]:
        """A lot is not split."""
        moved = [0.0] * self.new.periods
        for old, new in self.homes.items():
            moved[new] += values[old]
        return tuple(moved)

    def expiring(self, values: tuple[float, ...]) -> tuple[float, ...]:
        moved = np.bincount(self.last_homes, values, self.new.periods)[: self.new.periods]
        return tuple(moved.round(9).tolist())

    def orders(self, values: tuple[Order | None, ...]) -> tuple[Order, ...]:
        """The lots of periods that merge follow one another, and a lot that merges keeps its first place."""
        if self.is_aligned:
            return tuple(values[olds[0]] or () if olds else () for olds in self.covered)
        moved: list[Order] = [()] * self.new.periods
        for old, new in self.homes.items():
            moved[new] = tuple(dict.fromkeys(moved[new] + (values[old] or ())))
        return tuple(moved)

    def pins(self, values: Pins) -> Pins | None:
        """A period without a pinned lot stays closed only if all of its days were pinned."""
        lots, edges = self.lots(tuple(value or 0.0 for value in values)), self._old_edges
        moved = tuple(
            lot
            if lot or (edges[0] <= start and end <= edges[-1] and None not in values[olds.start : olds.stop])
            else None
            for lot, olds, (start, end) in zip(lots, self.covered, pairwise(self._new_edges.tolist()), strict=True)
        )
        return None if moved.count(None) == len(moved) else moved


def usual_hours(hours: tuple[float, ...], calendar: Calendar, period: int) -> float:
    """The most common value, on that weekday in a daily plan. A tie goes to the larger, never to the shutdown."""
    counts = Counter((hours[period % 7 :: 7] if calendar.bucket == "day" else ()) or hours)
    return max(counts, key=lambda value: (counts[value], value))


def _edges(calendar: Calendar) -> Array:
    return np.array([calendar.first_day(period).toordinal() for period in range(calendar.periods + 1)], float)
