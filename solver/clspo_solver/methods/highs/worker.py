"""The child process: it runs one job after another, and listens for a cancel meanwhile."""

import os
import threading
import traceback
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace

from clspo_solver.methods.highs.messages import Caller, Failure, News, Request
from clspo_solver.methods.highs.search import JobCancelledError
from clspo_solver.runtime.child import Channel

SECONDS_TO_GIVE_UP = 0.3
"""HiGHS can take minutes to notice a cancel. After this long the process ends instead."""


def serve_jobs(channel: Channel) -> None:
    job_thread = ThreadPoolExecutor(1)
    running: list[Future[None]] = []
    has_cancelled = threading.Event()
    while True:
        message = channel.receive()
        if isinstance(message, Request):
            has_cancelled = threading.Event()
            running = [job_thread.submit(_answer, channel, message, has_cancelled)]
        else:
            has_cancelled.set()
            if wait(running, SECONDS_TO_GIVE_UP).not_done:
                os._exit(0)


def _answer(channel: Channel, request: Request, has_cancelled: threading.Event) -> None:
    try:
        news = request.function(request.job, Caller(channel.send, has_cancelled))
        channel.send(replace(news, is_last=True))
    except JobCancelledError:
        channel.send(News(is_last=True))
    except Exception:
        channel.send(Failure(traceback.format_exc()))
