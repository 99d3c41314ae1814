import os
import subprocess
import sys
import threading

import llvmlite.binding
import numba
import numpy as np
import pytest

from clspo_solver import Problem, Settings
from clspo_solver.runtime.compiling import kernel
from clspo_solver.runtime.loading import Kernels, llvm_lock
from clspo_solver.runtime.run import Run

TOY_PACKAGE = {
    "limits.py": "FACTOR = 2\n",
    "more_limits.py": "EXTRA = (0, 100)\n",
    "inner.py": """
from clspo_solver.runtime.compiling import inlined
from toy import more_limits
from toy.limits import FACTOR

@inlined
def scaled(x):
    return FACTOR * x + more_limits.EXTRA[1]
""",
    "outer.py": """
from clspo_solver.runtime.compiling import kernel
from toy.inner import scaled

@kernel
def answer(x):
    return scaled(x)
""",
}


def test_the_cache_notices_an_edit_to_anything_that_is_compiled_into_a_kernel(tmp_path):
    (tmp_path / "toy").mkdir()
    for name, source in TOY_PACKAGE.items():
        (tmp_path / "toy" / name).write_text(source)

    def answer_and_compilations(name="limits.py", old="", new=""):
        path = tmp_path / "toy" / name
        path.write_text(path.read_text().replace(old, new))
        script = "from toy.outer import *; from clspo_solver.runtime.compiling import *"
        script += "; print(answer(5), compilations())"
        environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA")}
        environment["PYTHONPATH"] = os.pathsep.join([str(tmp_path), *sys.path])
        return subprocess.check_output([sys.executable, "-B", "-c", script], env=environment, text=True).split()

    assert answer_and_compilations() == ["110", "1"]
    assert answer_and_compilations("limits.py", "\n", "  # a comment\n") == ["110", "0"]
    assert answer_and_compilations("limits.py", "2", "3") == ["115", "1"]
    assert answer_and_compilations("more_limits.py", "100", "200") == ["215", "1"]
    assert answer_and_compilations("inner.py", "+", "-") == ["-185", "1"]


def test_numba_still_honours_its_private_option_to_count_no_references():
    @kernel
    def allocate(size):
        return np.zeros(size).sum()

    with pytest.raises(numba.TypingError, match="Only accept returning of array passed into"):
        allocate(3)


def test_llvmlite_still_waits_for_its_private_lock():
    call = threading.Thread(target=llvmlite.binding.get_process_triple)
    with llvm_lock():
        call.start()
        call.join(0.1)
        assert call.is_alive()
    call.join()


def test_kernels_load_once_and_only_when_asked_for():
    calls = []
    kernels = Kernels(lambda: calls.append("loaded"))
    assert calls == []
    run = Run(Problem.create(1, 1, 0), Settings(seconds=5))
    for _ in range(2):
        with kernels.off_the_clock(run):
            assert kernels.wait(run)
    assert calls == ["loaded"]
    assert run.deadline == 5


def test_a_solve_can_be_stopped_while_its_kernels_compile_and_the_wait_is_off_the_clock():
    may_finish = threading.Event()
    kernels = Kernels(may_finish.wait)
    run = Run(Problem.create(1, 1, 0), Settings(seconds=5), should_stop=lambda: True)
    with kernels.off_the_clock(run):
        assert not kernels.wait(run)
    may_finish.set()
    assert 5 < run.deadline <= 5 + run.seconds
