"""The window's longest stall during imports and an export of the inputs: `python tests/benchmarks/importing_window.py`.

A stall is the time between two ticks of a 2 ms timer. On a busy machine, go by the program's own processor time.
"""

import tempfile
import time
from itertools import pairwise
from pathlib import Path

from importing import write_csv, write_large_inputs, write_xlsx
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from clspo_app.ui.app import run_window
from clspo_app.ui.features.importing import export_inputs
from clspo_app.ui.features.importing.dialog import ImportDialog
from clspo_app.ui.shell.window import MainWindow


def watch(name, action):
    ticks, used = [time.perf_counter()], [time.process_time()]

    def tick():
        ticks.append(time.perf_counter())
        used.append(time.process_time())
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and not dialog.property("seen"):
            dialog.setProperty("seen", True)
            QTimer.singleShot(300, dialog, dialog.import_button.click)

    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer, timeout=tick)
    timer.start()
    action()
    while len(ticks) < 2 or ticks[-1] - ticks[-2] > 0.01 or time.perf_counter() - ticks[-1] > 0.01:
        QApplication.processEvents()
    timer.stop()
    wall, processor = (
        ", ".join(f"{1000 * stall:.0f}" for stall in sorted((b - a for a, b in pairwise(times)), reverse=True)[:3])
        for times in (ticks, used)
    )
    print(f"{name:28}{ticks[-1] - ticks[0]:6.1f} s, longest stalls {wall} ms (CPU {processor})", flush=True)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_large_inputs(folder / "inputs.xlsx")
        write_csv(folder / "orders.csv", 200_000)
        write_xlsx(folder / "orders.xlsx", 200_000)
        QFileDialog.getSaveFileName = lambda *_: (str(folder / "exported.xlsx"), "")

        show_start_page = MainWindow.begin

        def begin(window, path, example):
            try:
                show_start_page(window)
                QTest.qWait(1500)  # the planner chooses a file
                for file in ("inputs.xlsx", "orders.csv", "orders.xlsx"):
                    watch(f"import {file}", lambda file=file: window.open_any(folder / file))
                watch("export inputs, 2,000 x 52", lambda: export_inputs(window.document, window))
            finally:
                window.autosave.discard()
                QApplication.exit()

        MainWindow.begin = begin
        run_window()


if __name__ == "__main__":
    main()
