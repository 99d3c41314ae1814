"""What a cell of the schedule is marked with. Each mark has a sign as well as a colour."""

from enum import IntFlag
from functools import cache

import numpy as np
from numpy.typing import NDArray

from clspo_app.text import tr
from clspo_app.ui.core.theme import theme
from clspo_app.ui.widgets.grid import Look
from clspo_solver import Evaluation, Problem
from clspo_solver.diagnosis.quantities import uses


class Mark(IntFlag):
    LATE = 1
    OVERLOADED = 2
    DIP = 4
    PINNED = 8
    FROZEN = 16


SIGNS = {Mark.LATE: "!", Mark.OVERLOADED: "▲", Mark.DIP: "▽", Mark.PINNED: "●", Mark.FROZEN: "▪"}
NAMES = {
    Mark.LATE: "late",
    Mark.OVERLOADED: "overloads its line",
    Mark.DIP: "below safety stock",
    Mark.PINNED: "pinned",
    Mark.FROZEN: "frozen",
}
TROUBLE = Mark.LATE | Mark.OVERLOADED | Mark.DIP


def marks_of(problem: Problem, schedule: Evaluation, frozen: int) -> NDArray[np.uint8]:
    late, in_frozen = schedule.backlog > 0, np.arange(problem.periods) < frozen
    cells = {
        Mark.LATE: late,
        Mark.OVERLOADED: (uses(problem).T.astype(float) @ schedule.overload > 0) & (schedule.lots > 0),
        Mark.DIP: (schedule.dip > 0) & ~late,
        Mark.PINNED: ~problem.free & ~in_frozen,
        Mark.FROZEN: in_frozen,
    }
    marks = np.zeros(late.shape, np.uint8)
    for mark, where in cells.items():
        marks |= where * np.uint8(mark)
    return marks


def key_text() -> str:
    return "      ".join(f"{SIGNS[mark]} {tr(NAMES[mark])}" for mark in (*list(Mark)[3:], *list(Mark)[:3]))


def names_of(marks: int) -> str:
    return ", ".join(tr(NAMES[mark]) for mark in Mark(marks))


def look_of(marks: int) -> Look | None:
    return _look(marks, id(theme.colours)) if marks else None


@cache
def _look(marks: int, _theme: int) -> Look:
    colours, signs = theme.colours, "".join(SIGNS[mark] for mark in Mark(marks))
    bold = bool(marks & Mark.PINNED)
    if marks & (Mark.LATE | Mark.OVERLOADED):
        return Look(colours.bad_fill, colours.bad, bold, marker=signs)
    if marks & Mark.DIP:
        return Look(colours.warning_fill, colours.warning, bold, marker=signs)
    if marks & Mark.PINNED:
        return Look(colours.pinned_fill, colours.pinned, bold, marker=signs)
    return Look(colours.hover, colours.muted, marker=signs)
