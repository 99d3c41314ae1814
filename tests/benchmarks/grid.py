"""Times the grid in the real window, on a made-up plan of 2,000 items by 52 weeks with a schedule.

OPENBLAS_NUM_THREADS=1 python tests/benchmarks/grid.py [ITEMS]

The variable is the one that `clspo` sets for itself.
Each figure includes painting. Run it on a screen (or under xvfb-run) with nothing else going on.
"""

import gc
import os
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from large_plan import WEEKS, made_up_plan
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from clspo_app.plan import save_plan
from clspo_app.ui.app import SWITCH_SECONDS
from clspo_app.ui.core.appearance import apply_theme
from clspo_app.ui.core.background import end_all_jobs
from clspo_app.ui.shell.window import MainWindow

CONTROL = Qt.KeyboardModifier.ControlModifier


def rest(milliseconds):
    """QTest.qWait would keep the interpreter's lock, and starve the window's other threads."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def report(name, target_ms, step, repeats, rest_ms=0):
    """A stall is the most processor time that the GUI thread used while a 1 ms timer got no turn."""
    walls, cpus, stalls, beats = [], [], [], []
    pulse = QTimer(interval=1)
    pulse.timeout.connect(lambda: beats.append(time.thread_time()))
    for turn in range(repeats):
        wall, cpu, beats[:] = time.perf_counter(), time.thread_time(), []
        pulse.start()
        step(turn)
        QApplication.processEvents()
        QApplication.processEvents()
        pulse.stop()
        stalls.append(1000 * max(end - start for start, end in pairwise([cpu, *beats, time.thread_time()])))
        walls.append(1000 * (time.perf_counter() - wall))
        cpus.append(1000 * (time.thread_time() - cpu))
        if rest_ms:
            rest(rest_ms)
    figures = (statistics.median(walls), max(walls), statistics.median(cpus), statistics.median(stalls), target_ms)
    print(f"{name:44}" + "".join(f"{figure:10.1f}" for figure in figures))


def measure(folder, items):
    path = folder / "large.clspo"
    save_plan(made_up_plan(items, weeks_per_lot=2), path)
    window = MainWindow()
    window.resize(1366, 768)
    window.show()
    rest(200)
    gc.disable()  # both as in the program
    sys.setswitchinterval(SWITCH_SECONDS)
    print(f"{items:,} items by {WEEKS} weeks, in ms".ljust(44) + "    median   slowest  GUI CPU     stall    target")

    def open_plan(_):
        window.files.open(path)
        window.workspace.show_tab("demand")

    report("open the file and show demand, first time", 1000, open_plan, 1, 400)
    report("open the file and show demand, again", 1000, open_plan, 3, 400)
    for key in ("capacity", "items", "problems", "demand"):  # so that hidden tabs are there to slow us down
        window.workspace.show_tab(key)
        rest(300)
    tab = window.workspace.tab("demand")
    grid, down, across = tab.grid, tab.grid.verticalScrollBar(), tab.grid.horizontalScrollBar()
    report("scroll down, a frame", 1000 / 30, lambda turn: down.setValue((turn + 1) * 17), 100)
    report("scroll across, a frame", 1000 / 30, lambda turn: across.setValue((turn + 1) * 70), 35)
    grid.move_to((0, 2))

    def type_number(turn):
        QTest.keyClicks(grid, str(turn % 9 + 1))
        QTest.keyClick(grid, Qt.Key.Key_Return)

    report("type a digit and Enter", 50, type_number, 20, 600)
    blocks = ["".join(f"{row + turn}.5\t" * 49 + "7\r\n" for row in range(items)) for turn in range(3)]

    def paste(turn):
        QApplication.clipboard().setText(blocks[turn])
        grid.move_to((0, 2))
        QTest.keyClick(grid, Qt.Key.Key_V, CONTROL)
        assert window.document.plan.items[-1].demand[0] == items - 0.5 + turn

    report(f"paste {50 * items:,} cells", 1000, paste, 3, 400)
    report("undo that", 100, lambda _: window.document.undo_stack.undo(), 3, 400)
    report("select all and sum", 100, lambda _: (grid.select_all(), grid.summary()), 3, 400)
    report("copy all", 1000, lambda _: grid.copy(), 3)
    report("sort by a column", 100, lambda turn: tab.model.sort(turn), 4)
    grid.move_to((0, 2))
    grid.select_all()
    report("clear all", 1000, lambda _: grid.clear(), 1, 400)
    window.document.undo_stack.undo()
    window.workspace.show_tab("schedule")
    schedule = window.workspace.tab("schedule")
    rest(400)
    schedule.grid.select_all()
    report("copy the schedule", 1000, lambda _: schedule.grid.copy(), 1, 400)
    report("pin every lot", 1000, lambda _: schedule.pin(), 1, 400)
    report("unpin every lot", 1000, lambda _: schedule.unpin(), 1, 400)
    report("its context menu", 100, lambda _: schedule.grid.open_menu(window.pos()), 1, 400)
    QApplication.activePopupWidget().close()
    window.document.undo_stack.setClean()
    window.files.begin(window.document.plan)
    window.close()


def main():
    application = QApplication([])
    apply_theme("light")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CLSPO_HOME"] = folder
        measure(Path(folder), int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
    end_all_jobs()
    application.quit()


if __name__ == "__main__":
    main()
