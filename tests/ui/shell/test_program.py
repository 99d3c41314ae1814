"""The whole program, in a process of its own."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

DRIVER = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from clspo_app.ui import app
from clspo_app.solving import process as solver_process
from clspo_app.ui.shell import window

def begin(self, path, example):
{steps}

window.MainWindow.begin = begin
sys.exit(app.run_window())
"""


def run_program(*steps):
    """Runs these lines in place of what follows the launch, and returns what they print."""
    script = DRIVER.format(steps="\n".join(f"    {step}" for step in steps))
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=False)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_suggests_the_command_line():
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    ended = subprocess.run([sys.executable, "-m", "clspo_app"], env=bare, capture_output=True, text=True, check=False)
    assert ended.returncode == 2
    assert "clspo solve" in ended.stderr


def test_the_window_is_up_before_the_heavy_libraries_load_and_closes_cleanly_in_mid_solve():
    ended = run_program(
        "print(self.isVisible(), {'numba', 'highspy', 'pyqtgraph', 'openpyxl'} & set(sys.modules))",
        "self.files.open_example('sauces'); self.run('solve')",
        "self.files.may_discard = lambda: True",
        "self.control.progressed.connect(self.close)",
    )
    assert (ended.returncode, ended.stdout.strip()) == (0, "True set()")
    assert "Traceback" not in ended.stderr


def test_an_unexpected_error_is_shown_and_logged_and_the_plan_kept(user_folder):
    ended = run_program(
        "self.files.new(); self.run('quick')",
        "def look():",
        "    if box := QApplication.activeModalWidget():",
        "        self.autosave._wait(); print(box.text(), flush=True); os._exit(0)",
        "timer = QTimer(self, interval=10); timer.timeout.connect(look); timer.start()",
        "raise ZeroDivisionError('on purpose')",
    )
    assert "Your plan is still open" in ended.stdout
    assert "ZeroDivisionError: on purpose" in (user_folder / "clspo-log.txt").read_text(encoding="utf-8")
    assert len(list((user_folder / "autosave").glob("*.clspo"))) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_after_a_crash_no_solver_is_left_and_the_work_is_offered(window, dialogs):
    ended = run_program(
        "self.files.open_example('sauces'); self.run('thorough'); self.autosave.flush()",
        "print(solver_process._spare[0].process.pid, flush=True)",
        "self.control.progressed.connect(lambda _: os.kill(os.getpid(), 9)); self.run('solve')",
    )
    assert ended.returncode == -9

    def is_running():
        try:
            return ") Z" not in Path(f"/proc/{int(ended.stdout)}/stat").read_text()
        except (FileNotFoundError, ProcessLookupError):
            return False

    deadline = time.monotonic() + 30
    while is_running() and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not is_running()
    dialogs.press("Restore")
    window.begin()
    assert window.document.plan.settings.effort == "thorough"
