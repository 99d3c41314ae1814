import threading
import time

import pytest
from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from clspo_app.ui.core.background import CancelledError, Job, run_with_progress


def until_stopped(on_progress, should_stop):
    on_progress("started")
    while not should_stop():
        time.sleep(0.005)
    return "best so far"


def test_work_runs_off_the_gui_thread_and_returns_its_value(qapp):
    assert run_with_progress(None, "Working", lambda **_: threading.get_ident()) != threading.get_ident()


def test_an_error_in_the_work_is_raised_to_the_caller(qapp):
    with pytest.raises(ZeroDivisionError):
        run_with_progress(None, "Working", lambda **_: 1 / 0)


def test_cancel_ends_work_that_only_reports(qtbot, dialogs):
    ended = threading.Event()

    def work(on_progress, should_stop):
        try:
            while True:
                on_progress(0.5)
                time.sleep(0.005)
        finally:
            ended.set()

    def cancel():
        if dialog := QApplication.activeModalWidget():
            dialogs.click(dialog, "Cancel")

    timer = QTimer(interval=20)
    timer.timeout.connect(cancel)
    timer.start()
    with pytest.raises(CancelledError):
        run_with_progress(None, "Working", work)
    timer.stop()
    assert ended.wait(10)


def test_a_stopped_job_still_delivers_its_result(qtbot):
    job = Job(until_stopped)
    with qtbot.waitSignal(job.progressed):
        job.start()
    with qtbot.waitSignal(job.succeeded) as outcome:
        job.stop()
    assert outcome.args == ["best so far"]


def test_a_job_stops_when_its_owner_is_destroyed(qtbot):
    owner = QObject()
    job = Job(until_stopped, owner)
    job.start()
    with qtbot.waitSignal(job.succeeded):
        owner.deleteLater()
    assert job.is_stopping
