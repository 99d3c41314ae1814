"""Take the pictures of the guide and the README anew: python packaging/screenshots.py, in the project's environment."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QLocale, Qt, QTimer
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from clspo_app.plan.examples import load_example
from clspo_app.ui.appearance import apply_locale, apply_theme
from clspo_app.ui.background import end_all_jobs
from clspo_app.ui.window import MainWindow

GUIDE = Path(__file__).resolve().parent.parent / "resources" / "clspo_resources" / "guide"


def wait_until(is_done: Callable[[], bool]) -> None:
    """Waits for half a second at least, so that the window has settled."""
    loop = QEventLoop()
    while True:
        was_done = is_done()
        QTimer.singleShot(500, loop.quit)
        loop.exec()
        if was_done:
            return


def solve_example(window: MainWindow, key: str) -> None:
    window.files.begin(load_example(key))
    window.run("solve")
    wait_until(lambda: not window.control.is_running)


def main() -> None:
    application = QApplication(["screenshots", "-platform", "offscreen"])
    application.setFont(QFont(["Segoe UI", "Liberation Sans"], 9))
    apply_locale(QLocale("en_GB"))
    apply_theme("light")
    window = MainWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 730)
    window.show()

    solve_example(window, "four-by-four")  # so that the chart does not begin with the solver loading
    solve_example(window, "sauces")
    schedule = window.workspace.tab("schedule")
    first_item, lots = next(iter(window.document.plan.schedule.production.items()))
    schedule.go_to(first_item, next(period for period, lot in enumerate(lots) if lot))
    wait_until(lambda: True)
    window.grab().save(str(GUIDE / "window.png"))

    solve_example(window, "mouldings")
    window.resize(1200, 600)
    window.run("show_problems")
    wait_until(lambda: window.workspace.tab("problems").cure.cure is not None)
    window.workspace.tabs.grab().save(str(GUIDE / "problems.png"))
    window.autosave.discard()
    end_all_jobs()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["CLSPO_HOME"]:
        main()
