"""Inequalities that make the program's relaxation strong (Pochet and Wolsey 2006, Production Planning by MIP)."""

import numpy as np

from clspo_solver.methods.one_level.mip.program import Program, Term, shifted
from clspo_solver.model.problem import Array, Indices, Mask

MOST_ROWS = 60_000
LONGEST_REACH = 8


def strengthen(program: Program) -> "Service":
    reach = int(np.clip(MOST_ROWS // program.lot.size, 1, min(LONGEST_REACH, program.lot.shape[1])))
    cells = program.model.cells
    has_setups = cells["setup_cost"].max(1) > 0
    has_setups[program.model.steps["item"][program.model.steps["setup_time"] > 0]] = True
    may_be_late = (cells["backlog_cost"] * (program.due_level > program.floor)).max(1) > 0
    _cover_until_next_setup(program, reach, has_setups[:, None])
    service = Service(program, (has_setups & may_be_late)[:, None])
    if service.items.any():
        service.add_rows(reach)
    return service


def _cover_until_next_setup(program: Program, reach: int, items: Mask) -> None:
    """The level must already be at a later period's floor, less what the setups until then can take over.

    These are the (l, S) inequalities of Barany, Van Roy and Wolsey (1984), for each S that is a run of periods.
    """
    floor = program.floor
    periods = np.arange(program.lot.shape[1])
    floor_before, due_level_before = (
        np.where(periods > 0, shifted(table, -1), 0.0) for table in (floor, program.due_level)
    )
    for ahead in range(reach):
        target = shifted(floor, ahead)
        takeovers: list[Term] = [
            (
                np.minimum(target - shifted(floor_before, step), shifted(program.biggest, step)),
                shifted(program.setup, step),
            )
            for step in range(ahead + 1)
        ]
        rises = (periods + ahead < len(periods)) & (target > shifted(floor_before, ahead))
        program.add_rows([*program.surplus_before(), *takeovers], lower=target - due_level_before, where=items & rises)


class Service:
    """Where lateness is allowed, a period with no setup is served either early or late, from beyond the next setups."""

    def __init__(self, program: Program, items: Mask) -> None:
        self.program = program
        self.items = items
        self.reached = np.maximum.accumulate(np.maximum(program.due_level, 0), axis=1)
        self.due = np.diff(self.reached, axis=1, prepend=0)
        self.early: Indices | None = None
        self.late: Indices | None = None

    def add_rows(self, reach: int) -> None:
        program = self.program
        periods = np.arange(self.due.shape[1])
        asked = self.items & (self.due > 0)
        self.early = program.add_columns(0, asked)
        self.late = program.add_columns(0, asked)
        program.add_rows([(1, self.early), (1, program.setup), (1, self.late)], lower=1, where=asked)
        stock_before: Term = (1.0 * (periods > 0), shifted(program.stock, -1))
        for length in range(reach):
            ahead = [stock_before, *self._served(self.early, length, +1)]
            program.add_rows(ahead, lower=0, where=shifted(asked, length) & (periods + length < len(periods)))
            behind = [(1, program.backlog), *self._served(self.late, length, -1)]
            program.add_rows(
                behind, program.due_level - self.reached, where=shifted(asked, -length) & (periods >= length)
            )

    def _served(self, share: Indices, length: int, direction: int) -> list[Term]:
        """Less each period's demand that is served from across this period's edge, unless a setup between does it."""
        terms: list[Term] = []
        beyond = np.zeros_like(self.due)
        for step in range(length, -1, -1):
            due = shifted(self.due, direction * step)
            terms += [(-due, shifted(share, direction * step)), (beyond, shifted(self.program.setup, direction * step))]
            beyond = beyond + due
        return terms

    def complete(self, values: Array, packs: Array) -> None:
        """Give a start schedule its values in these columns too."""
        if self.early is not None and self.late is not None:
            open_share = (self.items & (self.due > 0) & (packs == 0)) * 1.0
            early = np.clip((packs.cumsum(1) - self.reached + self.due) / np.where(self.due > 0, self.due, 1), 0, 1)
            values[self.early] = open_share * early
            values[self.late] = open_share * (1 - early)
