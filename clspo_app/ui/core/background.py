"""Work off the GUI thread, with progress and a way to stop it.

Work is a function without Qt, called as `work(on_progress=..., should_stop=...)`, just as `clspo_solver.solve` is.
"""

import threading
from collections.abc import Callable
from typing import TypeVar, cast

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from clspo_app.ui.core.dialog_frame import dialog_layout
from clspo_app.ui.core.messages import PROGRAM, plain_label

T = TypeVar("T")

DIALOG_DELAY_MS = 300
BAR_STEPS = 1000

_running: set["Job"] = set()
"""Destroying a running QThread aborts the program, so jobs are held here and have no parent."""
_awaited: set["Job"] = set()


class CancelledError(Exception):
    """The user pressed Cancel."""


class Job(QThread):
    """Ends with exactly one of `succeeded` and `failed`. Connect QObjects' methods to its signals, never lambdas."""

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    """Carries the exception."""

    def __init__(self, work: Callable[..., object], owner: QObject | None = None) -> None:
        """The job is asked to stop when its owner is destroyed."""
        super().__init__()
        self._work: Callable[..., object] | None = work
        self._stopping = threading.Event()
        self.finished.connect(self._release)
        if owner is not None:
            owner.destroyed.connect(self.stop)

    def start(self, priority: QThread.Priority = QThread.Priority.InheritPriority) -> None:
        _running.add(self)
        super().start(priority)

    def stop(self) -> None:
        """Make `should_stop` true. What the work then returns still arrives through `succeeded`."""
        self._stopping.set()

    @property
    def is_stopping(self) -> bool:
        return self._stopping.is_set()

    def run(self) -> None:
        assert self._work is not None, "a job runs once"
        try:
            result = self._work(on_progress=self.progressed.emit, should_stop=self._stopping.is_set)
        except Exception as error:
            self.failed.emit(error)
        else:
            self.succeeded.emit(result)

    def _release(self) -> None:
        self.wait()
        self._work = None
        _running.discard(self)


def end_all_jobs() -> None:
    """Stop every job and wait for it, as the program must before it exits."""
    jobs = list(_running)
    for job in jobs:
        job.stop()
    for job in jobs:
        job.wait()


def run_with_progress(parent: QWidget | None, label: str, work: Callable[..., T], *, can_cancel: bool = True) -> T:
    """Return what the work returns, or raise what it raises. The window keeps painting, and takes no input.

    The work may report a fraction from 0 to 1, or a new label. Cancel raises CancelledError here at once, and in the
    work at its next report.
    """

    def cancellable(on_progress: Callable[[object], None], should_stop: Callable[[], bool]) -> T:
        def report(progress: object) -> None:
            if can_cancel and should_stop():
                raise CancelledError
            on_progress(progress)

        return work(on_progress=report, should_stop=should_stop)

    job = Job(cancellable)
    dialog = _ProgressDialog(parent, label, job, can_cancel)
    _awaited.add(job)
    try:
        return cast(T, dialog.wait_for_job())
    finally:
        _awaited.discard(job)
        dialog.deleteLater()


def is_waiting_for_work() -> bool:
    """Inside `run_with_progress`, also before its dialog shows."""
    return bool(_awaited)


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, label: str, job: Job, can_cancel: bool) -> None:
        super().__init__(parent)
        self.setObjectName("progress")
        self.setWindowTitle(PROGRAM)
        self.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, can_cancel)
        self.setMinimumWidth(380)
        self._job, self._can_cancel = job, can_cancel
        self._outcome: tuple[object, Exception | None] | None = None
        self._quiet_wait = QEventLoop(self)
        self._label = plain_label(label, wrap=True)
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self._bar.setAccessibleName(label)
        layout = dialog_layout(self)
        layout.addWidget(self._label)
        layout.addWidget(self._bar)
        if can_cancel:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)
        job.progressed.connect(self._show_progress)
        job.succeeded.connect(self._succeed)
        job.failed.connect(self._fail)

    def wait_for_job(self) -> object:
        self._job.start()
        # Quick work ends before a dialog has had time to flash.
        QTimer.singleShot(DIALOG_DELAY_MS, self._quiet_wait, self._quiet_wait.quit)
        self._quiet_wait.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if self._outcome is None:
            self.exec()
        if self._outcome is None:
            self._job.stop()
            raise CancelledError
        result, error = self._outcome
        if error is not None:
            raise error
        return result

    def reject(self) -> None:
        if self._can_cancel:
            super().reject()

    def _show_progress(self, progress: object) -> None:
        if isinstance(progress, str):
            self._label.setText(progress)
        elif isinstance(progress, int | float):
            self._bar.setMaximum(BAR_STEPS)
            self._bar.setValue(round(progress * BAR_STEPS))

    def _succeed(self, result: object) -> None:
        self._end(result, None)

    def _fail(self, error: Exception) -> None:
        self._end(None, error)

    def _end(self, result: object, error: Exception | None) -> None:
        self._outcome = result, error
        self._quiet_wait.quit()
        self.accept()
