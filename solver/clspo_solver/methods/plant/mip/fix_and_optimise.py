"""Fix and optimise (Helber and Sahling 2010): free a small part of the best schedule, and let HiGHS redo that part."""

from collections.abc import Callable
from dataclasses import replace

from clspo_solver.methods.highs.messages import Caller, News
from clspo_solver.methods.highs.process import HighsProcess
from clspo_solver.methods.plant.bounds import offer_under_bounds
from clspo_solver.methods.plant.mip.neighbourhoods import Neighbourhoods
from clspo_solver.methods.plant.mip.rounds import Round
from clspo_solver.methods.plant.mip.task import Steadiness
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.schedule import Schedule
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run

ROUND_WORK = 0.25
"""After this many seconds the child takes up the run's best schedule afresh."""
MOVES_PER_SECOND = 2e6
"""What HiGHS's work counts for against a budget of iterations."""

Answer = Schedule | Round


def _improve(job: Round, caller: Caller[Answer]) -> News[Answer]:
    from clspo_solver.methods.plant.mip.improving import improve  # only the child loads highspy

    return improve(job, caller)


def _polish(job: Round, caller: Caller[Answer]) -> News[Answer]:
    from clspo_solver.methods.plant.mip.improving import polish

    return polish(job, caller)


class FixAndOptimise:
    """It remembers what it has learnt from one call to the next. The calling thread only waits for the child."""

    def __init__(self, run: Run) -> None:
        self._run = run
        neighbourhoods = Neighbourhoods.of(run.problem, run.settings.seed)
        self._round = Round(run.best, Steadiness.of(run), neighbourhoods, has_clock=run.settings.iterations is None)
        self.improvements = 0
        """How many of its schedules were the run's best when they came."""

    def improve(self, budget: Budget) -> None:
        run = self._run
        with HighsProcess(run.note) as highs:
            while not budget.is_over():
                work = min(ROUND_WORK, budget.moves_left / MOVES_PER_SECOND)
                unavoidable_overload = float(run.best.overload[~run.problem.sequenced].sum())
                floors = (
                    run.best.figures[:3] if run.service_is_proved else (unavoidable_overload, run.late_bound or 0, 0)
                )
                job = replace(self._round, base=run.best, seconds_left=budget.seconds_left, work=work, floors=floors)
                done = self._ask(highs, _improve, job, budget)
                if done is None:
                    return
                self._round = done
                budget.spend(max(done.work * MOVES_PER_SECOND, 1.0))

    def polish(self, budget: Budget, schedule: Evaluation | None = None) -> None:
        """Offer the best amounts for the setups of a legal schedule, or of the run's best."""
        job = replace(self._round, base=schedule or self._run.best, seconds_left=budget.seconds_left)
        with HighsProcess(self._run.note) as highs:
            self._ask(highs, _polish, job, budget)

    def _ask(
        self, highs: HighsProcess, function: Callable[[Round, Caller[Answer]], News[Answer]], job: Round, budget: Budget
    ) -> Round | None:
        highs.start(function, job)
        while highs.is_busy and not budget.is_over():
            answer = news.solution if (news := highs.news(0.02)) else None
            if isinstance(answer, Round):
                return answer
            if answer is not None:
                self.improvements += offer_under_bounds(self._run, answer)
        return None
