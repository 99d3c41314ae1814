"""The solve's side of HiGHS, which runs in a child process because it answers a cancel slowly and may crash."""

import atexit
import logging
import threading
from collections.abc import Callable
from typing import Any, Self, TypeVar

from clspo_solver.methods.highs.messages import Caller, Cancel, Failure, News, Request
from clspo_solver.runtime.child import Channel, Child, ChildDiedError

Job = TypeVar("Job")

ENDED_UNEXPECTEDLY = (
    "The exact solver (HiGHS) ended unexpectedly, perhaps for lack of memory. "
    "The schedule is the best that was found without the rest of its search."
)

_log = logging.getLogger(__name__)


def _serve(channel: Channel) -> None:
    from clspo_solver.methods.highs.worker import serve_jobs  # only the child loads highspy

    serve_jobs(channel)


class _Worker(Child):
    def __init__(self) -> None:
        super().__init__(_serve)
        self.cancelled_jobs = 0
        """How many have yet to send their last news. Until then, whatever arrives is theirs."""
        self.has_had_large_job = False


_idle: list[_Worker] = []
_idle_lock = threading.Lock()


class HighsProcess:
    """One job at a time. Use it in a `with`: the process then serves the next solve, which saves starting one."""

    def __init__(self, note: Callable[[str], None]) -> None:
        """`note` is told, in a sentence for the user, if HiGHS fails."""
        self._note = note
        self._worker: _Worker | None = None
        self._request: Request | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()
        if self._worker and self._worker.has_had_large_job:
            self._end_worker()
        elif self._worker:
            with _idle_lock:
                _idle.append(self._worker)
            self._worker = None

    @property
    def is_busy(self) -> bool:
        return self._request is not None

    def prepare(self) -> _Worker:
        """Have a process ready. A new one takes a few tenths of a second to load, so call this early."""
        with _idle_lock:
            while self._worker is None and _idle:
                worker = _idle.pop()
                if worker.process.poll() is None:
                    self._worker = worker
                else:
                    worker.end()
        self._worker = self._worker or _Worker()
        return self._worker

    def start(self, function: Callable[[Job, Caller[Any]], News[Any]], job: Job, *, is_large: bool = False) -> None:
        """Run `function(job, caller)` in the process. It must be defined at the top of a module.

        After a large job the process is ended rather than kept, which gives its memory back.
        """
        self.cancel()
        self._send(Request(function, job), is_large)

    def news(self, timeout: float) -> News[Any] | None:
        """The job's next news, or None if none came in time. A failure is its last news, with nothing proved."""
        while self._request and self._worker:
            worker = self._worker
            try:
                message: News[Any] | Failure | None = worker.receive(timeout)
            except ChildDiedError:
                if not worker.cancelled_jobs:
                    self._end_worker()
                    return self._failed(f"its process ended with code {worker.process.returncode}")
                # It ended itself to be rid of a cancelled job, before it came to this one.
                self._end_worker()
                self._send(self._request, worker.has_had_large_job)
                continue
            if message is None:
                return None
            if worker.cancelled_jobs:
                if isinstance(message, Failure) or message.is_last:
                    worker.cancelled_jobs -= 1
                continue
            if isinstance(message, Failure):
                return self._failed(message.traceback)
            if message.is_last:
                self._request = None
            return message
        return None

    def cancel(self) -> None:
        """Returns at once. No more is heard of the job."""
        if self._request and self._worker:
            if self._worker.has_had_large_job:
                self._end_worker()
            else:
                self._worker.send(Cancel())
                self._worker.cancelled_jobs += 1
        self._request = None

    def _send(self, request: Request, is_large: bool) -> None:
        worker = self.prepare()
        worker.has_had_large_job |= is_large
        worker.send(request)
        self._request = request

    def _failed(self, cause: str) -> News[Any]:
        _log.warning("HiGHS failed: %s", cause)
        self._note(ENDED_UNEXPECTEDLY)
        self._request = None
        return News(is_last=True)

    def _end_worker(self) -> None:
        if self._worker:
            self._worker.end()
        self._worker = None


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()
