"""From a table's period labels to the days that they stand for. They are read together, as a person would."""

from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.import_mapping import DateOrder, Numbered
from clspo_app.sheets.importing.cells.numbers import is_number
from clspo_app.sheets.importing.cells.period_labels import Kind, Label, label_of
from clspo_app.sheets.importing.cells.words import cleaned
from clspo_app.sheets.importing.files.sheet import Cell

EARLIEST_YEAR = 1950
"""ERP systems write 1900 or 1753 for "no date"."""


SUNDAY = 6
WeekDate = Literal["", "start", "end"]
"""Which of its days a week is dated by, where the table says so."""


class Span(NamedTuple):
    first: date
    last: date
    is_date: bool = False
    """A week that was written as a single date. It stays whole, in the week or month of its `anchor`."""
    anchor_offset: int = 0

    @property
    def anchor(self) -> date:
        return self.first + timedelta(days=self.anchor_offset)

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


class AmbiguousError(Exception):
    def __init__(self, topic: Literal["dates", "numbered", "year"], position: int) -> None:
        self.topic, self.position = topic, position


@dataclass
class PeriodReader:
    """What it settles from the labels, it keeps in `dates` and `numbered`."""

    calendar: Calendar | None = None
    """Labels without a year are put near it."""
    year: int = 0
    """Of the first label that has none."""
    title_year: int = 0
    dates: DateOrder = ""
    numbered: Numbered = ""
    usual_dates: DateOrder = ""
    usual_numbered: Numbered = ""
    """These two count only where the labels leave it open."""
    in_order: bool = False
    """The labels are the heads of a table's columns or rows, rather than the dates of a list."""
    guessed_year: bool = False
    guessed_months: bool = False

    def spans(self, labels: Sequence[Label]) -> list[Span | None]:
        """None for a day or a week that does not exist. Raises AmbiguousError."""
        settled = self._with_years(self._settle_days(self._settle_numbers(_settle_names(labels))))
        return [self._span(label) for label in settled]

    def _settle_numbers(self, labels: list[Label]) -> list[Label]:
        numbered = [label for label in labels if label.kind == "numbered"]
        if numbered and not self.numbered:
            follows = {(one.first, other.first) for one, other in pairwise(numbered) if other.year == one.year + 1}
            if any(label.first > 12 for label in numbered):
                self.numbered = "week"
            elif self.in_order and (12, 1) in follows:
                self.numbered = "month"
            else:
                self.numbered = self.usual_numbered or ("month" if numbered[0].second else "")
                self.guessed_months = not self.usual_numbered
            if not self.numbered:
                raise AmbiguousError("numbered", labels.index(numbered[0]))
        bare = [label.first for label in labels if label.kind == "bare"]
        counts = self.numbered or self.usual_numbered
        if not counts and bare and bare[0] > 1:
            counts = "week"
        kinds = {"numbered": self.numbered, "bare": counts or "index", "serial": "day"}
        return [label._replace(kind=kinds.get(label.kind, label.kind)) for label in labels]  # type: ignore[arg-type]

    def _settle_days(self, labels: list[Label]) -> list[Label]:
        unsure = [label for label in labels if label.kind in ("digits", "dotted")]
        if unsure and not self.dates:
            self.dates = self._order(unsure)
            differing = next((label for label in unsure if label.first != label.second), None)
            if differing and not self.dates:
                raise AmbiguousError("dates", labels.index(differing))
        return [_as_day(label, self.dates) if label.kind in ("digits", "dotted") else label for label in labels]

    def _order(self, labels: list[Label]) -> DateOrder:
        day_first = sum(label.first > 12 >= label.second for label in labels)
        month_first = sum(label.second > 12 >= label.first for label in labels)
        if day_first or month_first:
            return "dmy" if day_first >= month_first else "mdy"
        if self.usual_dates or labels[0].kind == "dotted":
            return self.usual_dates or "dmy"
        orders: tuple[DateOrder, ...] = ("dmy", "mdy")
        regular = [order for order in orders if self.in_order and len(labels) > 1 and self._is_regular(labels, order)]
        return regular[0] if len(regular) == 1 else ""

    def _is_regular(self, labels: list[Label], order: DateOrder) -> bool:
        """Whether they are then days, weeks or months in a row."""
        spans = [self._span(_as_day(label._replace(year=label.year or 2001), order)) for label in labels]
        steps = {(other.first - one.first).days if one and other else 0 for one, other in pairwise(spans)}
        return any(steps <= usual for usual in ({1, 2, 3}, {7}, {28, 29, 30, 31}))

    def _with_years(self, labels: list[Label]) -> list[Label]:
        yearless = [at for at, label in enumerate(labels) if not label.year and label.kind != "index"]
        if not yearless:
            return labels
        turns = self._new_years(labels) if self.in_order else [0] * len(labels)
        stated = next((at for at, label in enumerate(labels) if label.year), None)
        if self.year:
            year = self.year - turns[yearless[0]]
        elif stated is not None and self.in_order:
            year = labels[stated].year - turns[stated]
        elif self.title_year and not turns[-1] and (self.in_order or not self.calendar):
            year = self.title_year
        elif self.calendar is None:
            raise AmbiguousError("year", yearless[0])
        else:
            self.guessed_year = True
            if not self.in_order:
                return [label if label.year else label._replace(year=self._best_year([label], [0])) for label in labels]
            year = self._best_year(labels, turns)
        if not self.in_order:
            weeks = [labels[at].first for at in yearless if labels[at].kind == "week"]
            # Weeks 51 and 2 with none in the middle of the year lie around a new year.
            if weeks and max(weeks) > 39 and not any(20 <= week <= 32 for week in weeks):
                turns = [label.kind == "week" and label.first < 20 for label in labels]
        return [label._replace(year=label.year or year + turn) for label, turn in zip(labels, turns, strict=True)]

    def _new_years(self, labels: list[Label]) -> list[int]:
        """How many times the year has turned before each label."""
        share = {"week": 53, "quarter": 4}
        turns = [0]
        for one, other in pairwise(label.first / share.get(label.kind, 12) for label in labels):
            turns.append(turns[-1] + (other < one - 0.4))
        return turns

    def _best_year(self, labels: list[Label], turns: list[int]) -> int:
        assert self.calendar
        start, end = self.calendar.start, self.calendar.last_day(self.calendar.periods - 1)

        def misfit(year: int) -> tuple[int, int]:
            spans = [self._span(label._replace(year=year + turn)) for label, turn in zip(labels, turns, strict=True)]
            # The nearest year comes first even if it has no such week: 53 is then a fault, and not years away.
            first = spans[0].first if spans[0] else date(year, 12, 31)
            inside = sum(span is not None and span.last >= start and span.first <= end for span in spans)
            return -inside, (first - start).days if first >= start else 2 * (start - first).days

        return min(range(start.year - 2, start.year + 2), key=misfit)

    def _span(self, label: Label) -> Span | None:
        kind, year, first, second = label
        try:
            if kind == "index":
                if self.calendar is None or first < 1:
                    return None
                return Span(self.calendar.first_day(first - 1), self.calendar.last_day(first - 1))
            if year < EARLIEST_YEAR:
                return None
            if kind == "week":
                return Span(date.fromisocalendar(year, first, 1), date.fromisocalendar(year, first, 7))
            if kind == "day":
                return Span(date(year, first, second), date(year, first, second))
            months = (3 * first - 2, 3 * first) if kind == "quarter" else (first, first)
            return Span(date(year, months[0], 1), month_of(date(year, months[1], 1)).last)
        except (ValueError, OverflowError):
            return None


def _settle_names(labels: Sequence[Label]) -> list[Label]:
    """Jan 27, Feb 27 are months of 2027, and Jan 20, Jan 27 are days."""
    slashed = {label[2:4] for label in labels if label.kind == "digits" and not label.year}
    kind: Kind = "week" if any(count > 12 for count, _ in slashed) else "month"
    if len(slashed) > 1 and _follow_closely(slashed, 53 if kind == "week" else 12):
        return [Label(kind, 2000 + label.second, label.first) if label[2:4] in slashed else label for label in labels]
    are_years = _follow_closely({label[2:4] for label in labels if label.kind == "named"}, 12)
    return [
        (Label("month", 2000 + label.second, label.first) if are_years else label._replace(kind="day"))
        if label.kind == "named"
        else label
        for label in labels
    ]


def _follow_closely(pairs: set[tuple[int, int]], in_a_year: int) -> bool:
    """Whether they do, with each pair read as a month or week and its year."""
    counts = sorted(in_a_year * year + count for count, year in pairs)
    return bool(counts) and counts[0] > in_a_year * 18 and all(other - one <= 3 for one, other in pairwise(counts))


def _as_day(label: Label, order: DateOrder) -> Label:
    month, day = (label.second, label.first) if order == "dmy" else (label.first, label.second)
    return label._replace(kind="day", first=month, second=day)


def month_of(day: date) -> Span:
    return Span(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))


def week_of(day: date, dated_by: WeekDate) -> Span:
    """A week that is known to start or end on this day goes where most of its days lie. Sunday starts a week."""
    first = day - timedelta(days=6) if dated_by == "end" else day
    is_known = dated_by or day.weekday() == SUNDAY
    return Span(first, first + timedelta(days=6), is_date=True, anchor_offset=3 if is_known else 0)


def widened(spans: Sequence[Span], dated_by: WeekDate = "") -> dict[Span, Span]:
    """The month or week that each of a table's single dates stands for, told from the steps between them."""
    days = sorted({span.first for span in spans if span.days == 1 and span.first.year < 9999})
    months: set[date] = set()
    for one, other in pairwise(days if not dated_by else ()):
        this, following = month_of(one), month_of(other)
        are_neighbours = (following.first - this.last).days == 1
        if are_neighbours and (one, other) in ((this.first, following.first), (this.last, following.last)):
            months |= {one, other}
    rest = [day for day in days if day not in months]
    is_weekly = (len(rest) > 1 or dated_by) and all((other - one).days % 7 == 0 for one, other in pairwise(rest))
    weeks = {Span(day, day): week_of(day, dated_by) for day in rest if is_weekly}
    return weeks | {Span(day, day): month_of(day) for day in months}


def as_months(spans: Sequence[Span]) -> dict[Span, Span]:
    """The months or quarters of a forecast whose dates are all the first, or all the last, of a month."""
    days = sorted({span.first for span in spans if span.first.year < 9999})
    are_firsts = all(day.day == 1 for day in days)
    are_lasts = all(day == month_of(day).last for day in days)
    if len(days) < 2 or any(span.days > 1 for span in spans) or not (are_firsts or are_lasts):
        return {}
    if are_firsts and len(days) > 2 and all(day.month % 3 == 1 for day in days):
        return {Span(day, day): Span(day, month_of(day.replace(month=day.month + 2)).last) for day in days}
    return {Span(day, day): month_of(day) for day in days}


def is_date(cell: Cell) -> bool:
    """Beyond doubt, which a plain number is not."""
    label = label_of(cell)
    return label is not None and label.kind not in ("bare", "serial", "index") and not is_number(cell)


def is_no_date(cell: Cell) -> bool:
    """Empty, or one of the ways in which ERP systems write that."""
    label = label_of(cell)
    return not cleaned(cell).strip("0./-") or (label is not None and 0 < label.year < EARLIEST_YEAR)
