"""The child process that runs HiGHS."""

import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from clspo_solver.methods.one_level.mip.cuts import strengthen
from clspo_solver.methods.one_level.mip.job import TINY_CELLS, Job, News
from clspo_solver.methods.one_level.mip.program import Program
from clspo_solver.methods.one_level.netted.netting import has_setup_decisions, wanted_levels
from clspo_solver.model.problem import Array, Mask
from clspo_solver.runtime.child import Channel

FINE_LOT = 50
"""From this many packs a period, rounding afterwards costs next to nothing and the search is much quicker."""
LARGEST_WHOLE = 1e6
ROUNDING_REACH = 4
ROUNDING_CELLS = 2000


def serve_jobs(channel: Channel) -> None:
    while True:
        channel.send(solve_job(channel.receive(), channel.send))


def solve_job(job: Job, tell: Callable[[News], None]) -> News:
    """First with fine packs as any amount, then rounded, then whole throughout if the rounding left a gap."""
    end, model = time.monotonic() + job.seconds, job.model
    whole, volume = model.items["whole"] > 0, wanted_levels(model)[:, -1]
    countable = whole & (volume <= LARGEST_WHOLE)
    coarse = countable & ((volume < FINE_LOT * model.cells.shape[1]) | (model.cells.size <= TINY_CELLS))
    search = _Search(job, coarse, end, tell)
    first = search.run(job.start)
    if first.packs is None or (coarse == whole).all() or not first.is_complete:
        return first
    tell(News(first.packs, first.bound))
    if model.cells.size > ROUNDING_CELLS:
        return News(is_last=True)
    rounding = _Search(job, whole, end, tell, around=first.packs)
    rounded = rounding.run(None)
    if rounding.value - search.bound <= job.gap * rounding.value:
        return News(rounded.packs, first.bound, is_last=True, is_complete=True)
    if (countable == coarse).all():
        return News(rounded.packs, first.bound, is_last=True)
    tell(News(rounded.packs))
    return _Search(job, countable, end, tell).run(job.start if rounded.packs is None else rounded.packs)


class _Search:
    """One run of HiGHS. With `around`, it only rounds that schedule, and proves nothing about the plan."""

    def __init__(
        self, job: Job, whole: Mask, end: float, tell: Callable[[News], None], around: Array | None = None
    ) -> None:
        self._job, self._end, self._tell, self._proves = job, end, tell, around is None
        self._program = program = Program(job.model, whole)
        self._service = strengthen(program)
        self._setups_matter = any(has_setup_decisions(model) for model in (job.model, *(m for m, _ in job.limits)))
        self._is_linear = not whole.any() and not self._setups_matter
        self._told = time.monotonic()
        self.value, self.bound = np.inf, -np.inf
        highs, most = program.highs, job.model.cells["most"]
        for model, limit in job.limits:
            costs = program.objective_of(model)
            columns, unit = np.flatnonzero(costs).astype(np.int32), _typical(costs)
            highs.addRow(-np.inf, (limit - model.constant) / unit, len(columns), columns, costs[columns] / unit)
        if not self._setups_matter:
            program.fix_setups(most > 0)
        elif around is not None:
            program.fix_setups(around > 0)
        if around is not None:
            lowest = np.maximum(np.floor(around) - ROUNDING_REACH, 0) * whole[:, None]
            highest = np.where(whole[:, None], np.minimum(np.ceil(around) + ROUNDING_REACH, most), most)
            program.bound_columns(program.lot, np.minimum(lowest, highest), highest / program.scale)
            self._end = min(end, time.monotonic() + max((end - time.monotonic()) / 4, 0.2))
        costs = program.objective_of(job.model)
        self._unit = _typical(costs)
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs / self._unit)
        highs.changeObjectiveOffset(job.model.constant / self._unit)

    def run(self, start: Array | None) -> News:
        job, program, highs = self._job, self._program, self._program.highs
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("random_seed", job.seed % 2**31)
        highs.setOptionValue("mip_rel_gap", job.gap)
        highs.setOptionValue("mip_abs_gap", 1e-8)
        highs.setOptionValue("time_limit", max(self._end - time.monotonic(), 0.01))
        if job.model.cells.size <= TINY_CELLS:
            highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        if job.nodes is not None:
            highs.setOptionValue("mip_max_nodes", job.nodes)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: self._tell(News(program.packs_of(event.data_out.mip_solution)))
        )
        if self._proves:
            highs.cbMipInterrupt.subscribe(self._tell_bound)
        if start is not None and not self._is_linear:
            values = program.values_of(start)
            self._service.complete(values, start)
            if not self._setups_matter:
                values[program.setup] = job.model.cells["most"] > 0
            highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
        highs.run()
        info, complete = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return News(is_last=True)
        self.value = info.objective_function_value * self._unit
        self.bound = (self.value if complete else -np.inf) if self._is_linear else info.mip_dual_bound * self._unit
        packs = program.packs_of(highs.getSolution().col_value)
        return News(packs, self.bound if self._proves else None, is_last=True, is_complete=complete)

    def _tell_bound(self, event: Any) -> None:
        bound = event.data_out.mip_dual_bound * self._unit
        if self.bound < bound < np.inf and time.monotonic() - self._told > 0.05:
            self.bound, self._told = bound, time.monotonic()
            self._tell(News(bound=bound))


def _typical(costs: Array) -> float:
    """Costs are given to HiGHS in this unit, since its tolerances are absolute."""
    present = costs[costs > 0]
    return float(np.clip(np.median(present), present.max() * 1e-7, present.min() * 1e4)) if len(present) else 1.0
