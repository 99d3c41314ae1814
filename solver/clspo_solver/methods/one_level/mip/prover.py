"""HiGHS at work on a stage: its schedules are checked and offered, and its bounds taken."""

from clspo_solver.methods.highs.messages import Caller, Effort, News
from clspo_solver.methods.highs.process import HighsProcess
from clspo_solver.methods.one_level.mip.job import Job
from clspo_solver.methods.one_level.netted.objectives import GOALS
from clspo_solver.methods.one_level.netted.repair import cut_to_fit, nearest_legal
from clspo_solver.methods.one_level.netted.stage import TINY_CELLS, Stage
from clspo_solver.model.problem import Array
from clspo_solver.model.result import OPTIMAL_GAP
from clspo_solver.runtime.budget import Budget

MOVES_PER_NODE = 50_000
TINY_PLAN_NODES = 2000
WHOLE_UP_TO_CELLS = 1200
LARGE_FROM_CELLS = 20_000


def _solve_job(job: Job, caller: Caller[Array]) -> News[Array]:
    from clspo_solver.methods.one_level.mip.worker import solve_job  # only the child loads highspy

    return solve_job(job, caller)


class Prover:
    def __init__(self, highs: HighsProcess, stage: Stage) -> None:
        self.highs = highs
        self._stage = stage
        self._model = stage.steadied(stage.model)
        self.has_led = False
        """Whether HiGHS has found a schedule better than any before."""
        self.unrounded: Array | None = None
        """HiGHS's latest schedule with each item's rules met, which may have cost it the hours' limits."""

    def start(self, budget: Budget) -> None:
        stage = self._stage
        settings = self._stage.run.settings
        is_tiny = self._model.cells.size <= TINY_CELLS
        nodes = None
        if settings.iterations is not None:
            nodes = settings.iterations if settings.method == "exact" else settings.iterations // MOVES_PER_NODE
            nodes = max(nodes, TINY_PLAN_NODES if is_tiny else 1)
        gap = 0.5 * OPTIMAL_GAP if stage.goal == "cost" and not is_tiny else 0.0
        job = Job(self._model, stage.limits, stage.best_packs, Effort(gap, budget.seconds_left, nodes, settings.seed))
        self.highs.start(_solve_job, job, is_large=self._model.cells.size > LARGE_FROM_CELLS)

    def listen(self, timeout: float = 0.0) -> None:
        stage = self._stage
        while news := self.highs.news(timeout):
            timeout = 0.0
            if news.solution is not None:
                self.unrounded = nearest_legal(self._model, news.solution)
                self.has_led |= stage.offer(self.unrounded)
                if stage.goal == "late":
                    stage.offer(cut_to_fit(self._model, self.unrounded))
            if news.bound is not None and self._model is stage.model:
                stage.raise_bound(news.bound)
            stage.is_settled |= news.is_complete

    def wait(self, budget: Budget) -> None:
        while self.highs.is_busy and not budget.is_over():
            self.listen(0.02)
        self.finish()

    def finish(self) -> None:
        self.listen()
        self.highs.cancel()


def prove(highs: HighsProcess, stage: Stage, budget: Budget) -> None:
    prover = Prover(highs, stage)
    prover.start(budget)
    prover.wait(budget)


def prove_ties(highs: HighsProcess, stage: Stage, budget: Budget) -> None:
    """Among the schedules that cost the same: the least overtime, and then the least stock."""
    for goal in GOALS[GOALS.index("cost") + 1 :]:
        if not stage.is_done() or budget.is_over():
            return
        stage = stage.then(goal)
        if not stage.is_done():
            prove(highs, stage, budget.part(0.6, stage.is_done))
