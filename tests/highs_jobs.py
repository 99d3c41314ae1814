"""Jobs for HiGHS's process, which has to be able to import them."""

import os
import time

import highspy

from clspo_solver.methods.highs.messages import Effort, News
from clspo_solver.methods.highs.search import search


def process_id(job, caller):
    return News((job, os.getpid()))


def chatter_until_cancelled(job, caller):
    caller.tell(News((job, os.getpid())))
    caller.has_cancelled.wait()
    caller.tell(News("stale"))
    return News("stale")


def ignore_the_cancel(job, caller):
    caller.tell(News((job, os.getpid())))
    time.sleep(600)


def crash(job, caller):
    os._exit(3)


def be_refused(job, caller):
    """HiGHS keeps the number of threads of its first run in a process."""
    highspy.Highs.resetGlobalScheduler(True)
    highs = highspy.Highs()
    highs.addVariable(0, 1)
    highs.setOptionValue("threads", 2)
    highs.run()
    highs.clearSolver()
    try:
        return News(search(highs, Effort(0, 10, None, 0), caller, list).solution)
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def raise_an_error(job, caller):
    raise MemoryError
