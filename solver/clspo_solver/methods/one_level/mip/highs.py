"""The parent's side of HiGHS. It answers a cancel slowly, so it runs in a process that is simply ended."""

import atexit
import threading

from clspo_solver.methods.one_level.mip.job import Job, News
from clspo_solver.runtime.child import Channel, Child, ChildDiedError

LARGEST_KEPT = 20_000

_idle: list[Child] = []
_idle_lock = threading.Lock()


def _serve(channel: Channel) -> None:
    from clspo_solver.methods.one_level.mip.worker import serve_jobs  # only the child loads highspy

    serve_jobs(channel)


class Highs:
    """One job at a time. A process that is left idle serves the next solve, which saves starting one."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._cells = 0
        self.is_busy = False

    def prepare(self) -> Child:
        with _idle_lock:
            while self._child is None and _idle:
                child = _idle.pop()
                if child.process.poll() is None:
                    self._child = child
                else:
                    child.end()
        self._child = self._child or Child(_serve)
        return self._child

    def start(self, job: Job) -> None:
        self.cancel()
        self.prepare().send(job)
        self.is_busy, self._cells = True, max(self._cells, job.model.cells.size)

    def news(self, timeout: float) -> News | None:
        """If HiGHS crashes or runs out of memory, that is the job's end, with nothing proved."""
        if not self.is_busy or self._child is None:
            return None
        try:
            news: News | None = self._child.receive(timeout)
        except ChildDiedError:
            self.cancel()
            return News(is_last=True)
        self.is_busy = news is None or not news.is_last
        return news

    def cancel(self) -> None:
        if self.is_busy and self._child:
            self._child.end()
            self._child, self.is_busy = None, False

    def release(self) -> None:
        self.cancel()
        child, self._child = self._child, None
        with _idle_lock:
            if child and not _idle and self._cells <= LARGEST_KEPT:
                _idle.append(child)
            elif child:
                child.end()


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()
