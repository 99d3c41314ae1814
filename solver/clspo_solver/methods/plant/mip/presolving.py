"""HiGHS's presolve on its own, so that the many linear programs of a search are all of the smaller size."""

import highspy
import numpy as np

from clspo_solver.methods.highs.search import new_highs
from clspo_solver.methods.plant.mip.program import Loaded
from clspo_solver.model.arrays import Array

PROBING = 1 << 15
"""HiGHS's number for the rule that takes half the time of a presolve, and removes little more."""


class Presolved:
    """The relaxation of what presolve leaves of a program."""

    def __init__(self, loaded: Loaded) -> None:
        self._loaded = loaded
        original = loaded.highs
        # Presolve keeps the names of the columns, but does not tell their new places.
        rank_of = {}
        for column, rank in zip(loaded.integer_columns.tolist(), loaded.integer_rank.tolist(), strict=True):
            rank_of[f"i{column}"] = rank
            original.passColName(column, f"i{column}")
        original.setOptionValue("presolve_rule_off", PROBING)
        original.presolve()
        status = original.getModelPresolveStatus()
        self._is_reduced = status in (highspy.HighsPresolveStatus.kReduced, highspy.HighsPresolveStatus.kReducedToEmpty)
        self.is_feasible = self._is_reduced or status == highspy.HighsPresolveStatus.kNotReduced
        program = original.getPresolvedLp() if self._is_reduced else original.getLp()
        ranks = np.array([rank_of.get(name, np.nan) for name in program.col_names_], dtype=float)
        if len(program.integrality_):
            # Presolve also finds columns that are whole once the others are, and merges parallel ones.
            is_integer = np.array([kind == highspy.HighsVarType.kInteger for kind in program.integrality_])
            ranks = np.where(is_integer, np.nan_to_num(ranks, nan=np.inf), np.nan)
        self.integer_columns = np.flatnonzero(~np.isnan(ranks)).astype(np.int32)
        self.integer_rank = ranks[self.integer_columns]
        self.lower = np.array(program.col_lower_)[self.integer_columns]
        self.upper = np.array(program.col_upper_)[self.integer_columns]
        self.offset = program.offset_
        program.integrality_ = []
        self.highs = new_highs()
        self.highs.setOptionValue("presolve", "off")
        self.highs.passModel(program)

    def values_of(self, solution: Array) -> Array:
        """The value of every column of the whole program."""
        if self._is_reduced:
            reduced = highspy.HighsSolution()
            reduced.col_value = solution.tolist()
            self._loaded.highs.postsolve(reduced)
            solution = np.array(self._loaded.highs.getSolution().col_value)
        return self._loaded.values_of(solution)
