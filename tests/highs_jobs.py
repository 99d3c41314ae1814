"""Jobs for HiGHS's process, which has to be able to import them."""

import os
import time

from clspo_solver.methods.highs.messages import News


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


def raise_an_error(job, caller):
    raise MemoryError
