"""One solve at a time for the open plan, and how its result gets into the document without harming an edit."""

import logging
from dataclasses import replace

from PySide6.QtCore import QObject, QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QApplication

from clspo_app.plan import Plan, to_problem, with_result
from clspo_app.plan.analysis.arrays import inputs_digest, lots_of, standing_result
from clspo_app.plan.model.plan import Schedule
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.preferences import solver_threads
from clspo_app.ui.core.solver_process import StoppedError
from clspo_app.ui.core.solver_thread import SolverThread
from clspo_app.ui.widgets.editing import RETRY_MS, is_in_mid_edit
from clspo_solver import Progress, Result, Settings
from clspo_solver.model.problem import Array

LIVE_MS = 1000
LIVE_UP_TO_CELLS = 30_000
"""A larger schedule takes too long to show again and again."""
PATIENCE_MS = 150
"""How long Stop waits for the solver's last word before it takes the best that was reported."""

log = logging.getLogger(__name__)


class SolveControl(QObject):
    """The document gets the first schedule at once, then better ones, and the best at the end, all as one undo step."""

    started = Signal(object, object)
    """The plan as it is being solved, and the Settings."""
    progressed = Signal(object)
    ended = Signal(str)
    """Says how it ended."""
    declined = Signal(str)
    """Says why no solve was started."""
    crashed = Signal(str, str)
    """Follows `ended`, with what to tell the user."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._thread: SolverThread | None = None
        self._label = ""
        self._solved = document.plan
        self._best: Result | None = None
        self._published: tuple[Plan, int] | None = None
        """The plan that this solve last put in the document, and its place in the undo stack."""
        self._published_lots: Array | None = None
        self._known_schedule: Schedule | None = None
        self._outcome: Result | Exception | None = None
        self._publishing = False
        self._retry = QTimer(self, singleShot=True, interval=RETRY_MS)
        self._retry.timeout.connect(self._deliver)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._stop_waiting)
        self.live_timer = QTimer(self, interval=LIVE_MS)
        self.live_timer.timeout.connect(self._publish_live)
        document.replaced.connect(self.abandon)
        document.undo_stack.indexChanged.connect(self._check_edit)

    @property
    def is_running(self) -> bool:
        return self._thread is not None

    def solve(self) -> None:
        settings = self._document.plan.solver_settings()
        if settings.steady and standing_result(self._document.plan) is not None:
            self.declined.emit(tr("Nothing has changed, so the schedule stays. Improve searches on."))
        else:
            self._start(tr("Solve"), settings, from_schedule=settings.steady)

    def improve(self) -> None:
        settings = replace(self._document.plan.solver_settings(), steady=False)
        # The other methods cannot go on from a schedule.
        method = settings.method if settings.method in ("auto", "exact") else "auto"
        self._start(tr("Improve"), replace(settings, method=method), from_schedule=True)

    def stop(self) -> None:
        if self._thread and self._outcome is None and not self._thread.is_stopping:
            self._thread.stop()
            self._patience.start()

    def abandon(self) -> None:
        """End the solve, and leave the document as it is."""
        if self._thread:
            self._end("")

    def publish_best(self) -> None:
        """Put the best schedule so far in the document now, as before a save."""
        if self._thread is None or self._best is None:
            return
        stack = self._document.undo_stack
        plan = _carried_over(self._best, self._solved, self._document.plan)
        self._publishing = True
        try:
            if self._published and self._published[0] is self._document.plan:
                # Replaces this solve's earlier step. The views need not see the plan in between.
                with QSignalBlocker(self._document):
                    stack.undo()
            self._document.apply(plan, self._label)
        finally:
            self._publishing = False
        self._published, self._known_schedule = (plan, stack.index()), plan.schedule
        self._published_lots = self._best.lots

    def _start(self, label: str, settings: Settings, from_schedule: bool) -> None:
        if self._thread:
            return
        plan = self._document.plan
        start = lots_of(plan, plan.schedule.production) if from_schedule and plan.schedule else None
        settings = replace(settings, threads=solver_threads())
        self._label, self._solved, self._known_schedule = label, plan, plan.schedule
        self._thread = SolverThread(to_problem(plan), settings, start, self)
        self._thread.progressed.connect(self._take_progress)
        self._thread.succeeded.connect(self._take_outcome)
        self._thread.failed.connect(self._take_outcome)
        self._thread.start()
        if len(plan.items) * plan.calendar.periods <= LIVE_UP_TO_CELLS:
            self.live_timer.start()
        self.started.emit(plan, settings)

    def _take_progress(self, progress: Progress) -> None:
        if self._is_from_this_solve():
            self._best = progress.best
            self.progressed.emit(progress)
            if self._published is None:
                self._deliver()

    def _take_outcome(self, outcome: Result | Exception) -> None:
        if self._is_from_this_solve():
            self._conclude(outcome)

    def _is_from_this_solve(self) -> bool:
        return self._thread is not None and self.sender() is self._thread and self._outcome is None

    def _stop_waiting(self) -> None:
        self._conclude(replace(self._best, stop_reason="stopped") if self._best else StoppedError())

    def _conclude(self, outcome: Result | Exception) -> None:
        self._patience.stop()
        self._outcome = outcome
        if isinstance(outcome, Result):
            self._best = outcome
            self.progressed.emit(Progress(outcome, outcome.figures.cost))
        self._deliver()

    def _publish_live(self) -> None:
        """Only in place of this solve's own step, and never at the cost of a Redo."""
        is_on_top = self._published and self._published[0] is self._document.plan
        is_news = self._best is not None and self._best.lots is not self._published_lots
        is_pointing = QApplication.mouseButtons() or QApplication.activePopupWidget()
        if is_on_top and is_news and not (is_pointing or is_in_mid_edit() or self._document.undo_stack.canRedo()):
            self.publish_best()

    def _deliver(self) -> None:
        if is_in_mid_edit():
            self._retry.start()
            return
        outcome, has_schedule = self._outcome, self._best is not None
        if outcome is not None or self._published is None:
            self.publish_best()
        if isinstance(outcome, Result):
            text = tr("Stopped after {seconds} s, with the best schedule so far.")
            text = text if outcome.stop_reason == "stopped" else tr("Solved in {seconds} s.")
            self._end(text.format(seconds=number(outcome.seconds, 1 if outcome.seconds >= 0.1 else 3)))
        elif isinstance(outcome, StoppedError):
            self._end(tr("Stopped before there was a schedule."))
        elif outcome is not None:
            log.error("The solver failed", exc_info=outcome)
            cause = (
                tr("The solver ran out of memory.") if isinstance(outcome, MemoryError) else tr("The solver failed.")
            )
            kept = tr("The best schedule so far was kept.") if has_schedule else tr("Your plan is unchanged.")
            self._end(f"{cause} {kept}")
            self.crashed.emit(cause, kept)

    def _check_edit(self, index: int) -> None:
        """An edit of the inputs only puts the result out of date. One of the schedule must not be overwritten."""
        if self._thread is None or self._publishing:
            return
        plan = self._document.plan
        if self._published and index < self._published[1]:
            self._end(tr("The solve was undone."))
        elif plan.schedule is not self._known_schedule or plan.calendar != self._solved.calendar:
            # Renaming an item rewrites the schedule, and changes nothing for the solver.
            self._known_schedule = plan.schedule
            if inputs_digest(plan) != inputs_digest(self._solved):
                self._end(tr("The solve was ended, so that your change stays. Solve again when you are ready."))

    def _end(self, message: str) -> None:
        assert self._thread is not None
        self._thread.stop()
        self._retry.stop()
        self._patience.stop()
        self.live_timer.stop()
        self._thread = self._best = self._outcome = self._published = None
        self.ended.emit(message)


def _carried_over(result: Result, solved: Plan, present: Plan) -> Plan:
    """The present plan with the result as its schedule, which is out of date if the inputs have changed."""
    if inputs_digest(present) == inputs_digest(solved):
        return with_result(present, result)
    schedule = with_result(solved, result).schedule
    assert schedule is not None
    codes = {item.code for item in present.items}
    production = {code: lots for code, lots in schedule.production.items() if code in codes}
    return present.replace(schedule=schedule.model_copy(update={"production": production}))
