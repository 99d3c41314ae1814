"""Work for the solver's process, which finds it by the name of this module."""

import os
import time

from clspo_app.plan import InputError
from clspo_solver.methods.one_level import loading


def process_id(on_progress, should_stop):
    return os.getpid()


def crash(on_progress, should_stop):
    os._exit(3)


def refuse(on_progress, should_stop):
    raise InputError("no such line")


def ignore_stop(on_progress, should_stop):
    on_progress(os.getpid())
    time.sleep(600)


def compile_for_ever(on_progress, should_stop):
    loading.KERNELS._load = lambda future: time.sleep(600)
