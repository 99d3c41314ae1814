"""A share of a solve's time, or of its iterations where no clock may steer it."""

from collections.abc import Callable
from math import inf

from clspo_solver.runtime.run import Run

CLOSING_SHARE = 0.01


class Budget:
    def __init__(
        self,
        run: Run,
        end: float,
        moves: float,
        parent: "Budget | None" = None,
        is_done: Callable[[], bool] | None = None,
    ) -> None:
        self.run = run
        self._start = run.seconds
        self._end = end
        self._moves = moves
        self._spent = 0.0
        self._parent = parent
        self._is_done = is_done

    @classmethod
    def whole(cls, run: Run) -> "Budget":
        return cls(run, run.deadline * (1 - CLOSING_SHARE), run.settings.iterations or inf)

    def part(
        self, share: float, is_done: Callable[[], bool] | None = None, *, seconds: float = inf, moves: float = inf
    ) -> "Budget":
        """This share of what is left, and at most these seconds and moves. It is over early once `is_done` says so."""
        seconds = min(share * self.seconds_left, seconds) if self.has_clock else inf
        return Budget(self.run, self.run.seconds + seconds, min(share * self.moves_left, moves), self, is_done)

    @property
    def has_clock(self) -> bool:
        return self._end < inf

    @property
    def seconds_left(self) -> float:
        return max(self._end - self.run.seconds, 0.0)

    @property
    def moves_left(self) -> float:
        return max(self._moves - self._spent, 0.0)

    @property
    def used(self) -> float:
        """From 0 to 1."""
        by_clock = (self.run.seconds - self._start) / max(self._end - self._start, 1e-9)
        return min(max(by_clock, self._spent / max(self._moves, 1e-9)), 1.0)

    def spend(self, moves: float) -> None:
        self._spent += moves
        if self._parent:
            self._parent.spend(moves)

    def is_over(self) -> bool:
        """Also where progress is reported, since every loop asks this often."""
        self.run.report()
        return self.run.must_end() or self.used >= 1 or self._is_cut_short()

    def _is_cut_short(self) -> bool:
        return bool(self._is_done and self._is_done()) or bool(self._parent and self._parent._is_cut_short())
