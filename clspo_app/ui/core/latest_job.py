"""Answers the last of a run of questions off the GUI thread, such as those of a moving cursor."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from clspo_app.ui.core.background import Job


class LatestJob(QObject):
    answered = Signal(object)
    """Never for a question that another has replaced."""

    def __init__(self, parent: QObject, delay_ms: int) -> None:
        """A question waits this long for another to replace it."""
        super().__init__(parent)
        self._wanted: Callable[[], object] | None = None
        self._running: Callable[[], object] | None = None
        self._soon = QTimer(self, singleShot=True, interval=delay_ms)
        self._soon.timeout.connect(self._start)

    @property
    def is_idle(self) -> bool:
        return self._wanted is None and self._running is None

    def ask(self, work: Callable[[], object]) -> None:
        self._wanted = work
        self._soon.start()

    def forget(self) -> None:
        self._wanted = None

    def _start(self) -> None:
        work = self._wanted
        if work is not None and self._running is None:
            self._running = work
            job = Job(lambda **_: work())
            job.succeeded.connect(self._deliver)
            job.failed.connect(self._fail)
            job.start()

    def _deliver(self, answer: object) -> None:
        if self._end():
            self.answered.emit(answer)

    def _fail(self, error: Exception) -> None:
        self._end()
        raise error

    def _end(self) -> bool:
        """Whether the work that has ended is still wanted."""
        is_wanted = self._running is self._wanted
        self._running = None
        if is_wanted:
            self._wanted = None
        elif not self._soon.isActive():
            self._start()
        return is_wanted
