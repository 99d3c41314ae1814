"""Fixtures for every test of the window."""

import gc
from collections import deque
from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QEvent, QLocale, QObject, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit, QMessageBox

from clspo_app.plan import Plan
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.solving.process import end_spare_solver
from clspo_app.text import conventions
from clspo_app.ui.core.appearance import apply_locale, apply_theme
from clspo_app.ui.core.background import end_all_jobs
from clspo_app.ui.core.document import Document
from clspo_app.ui.shell.window import MainWindow


@pytest.fixture(scope="session", autouse=True)
def _styled_application(qapp):
    apply_theme("light")
    yield
    end_spare_solver()


@pytest.fixture(autouse=True)
def _clean_surroundings(qapp):
    """As in the program, garbage is collected on the GUI thread only, and no job outlives its window."""
    before, locale = replace(conventions), QLocale()
    gc.disable()
    yield
    end_all_jobs()
    qapp.processEvents()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(0)
    gc.enable()
    vars(conventions).update(vars(before))
    QLocale.setDefault(locale)
    apply_theme("light")


@pytest.fixture
def german():
    apply_locale(QLocale("de_DE"))


@pytest.fixture
def small_plan():
    """Three made-up items on one line over six weeks, where the fourth week needs overtime or building ahead."""

    def item(code, name, demand):
        routing = (Step(resource="L1", unit_time=0.1, setup_time=1.0),)
        return Item(code=code, name=name, demand=demand, holding_cost=0.5, setup_cost=90, routing=routing)

    return Plan(
        name="Shaft line",
        currency="EUR",
        calendar=Calendar(start=date(2027, 1, 4), bucket="week", periods=6),
        resources=(Resource(code="L1", name="Lathe", regular_hours=40, overtime_limit=8, overtime_cost=60),),
        items=(
            item("0017", "Shaft", (120, 80, 200, 260, 90, 110)),
            item("0018", "Flange", (60, 0, 90, 180, 40, 70)),
            item("A-3", "Yoke", (0, 50, 30, 120, 0, 60)),
        ),
    )


@pytest.fixture
def future_plan(small_plan):
    """Opening it brings no offer to roll forward, whenever the test runs."""
    return small_plan.replace(calendar=small_plan.calendar.replace(start=date(2199, 1, 7)))


@pytest.fixture
def document(qapp, small_plan):
    return Document(small_plan)


class Dialogs(QObject):
    """Answers modal dialogs as a user would. Queue the answers, in order, before the step that opens them."""

    def __init__(self):
        super().__init__()
        self.texts = []
        """The text of each message box that was answered."""
        self.faults = []
        self.answers = deque()
        self._answered = []
        self._timer = QTimer(self, interval=5)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def answer(self, handle):
        """`handle(dialog)` must close the dialog. It may queue answers to the dialogs that it opens."""
        self.answers.append(handle)

    def press(self, caption):
        self.answer(lambda dialog: self.click(dialog, caption))

    def choose_file(self, path):
        def type_path(dialog):
            assert isinstance(dialog, QFileDialog)
            dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()
            assert not dialog.isVisible(), f"the file dialog refused {path}"

        self.answer(type_path)

    @staticmethod
    def click(dialog, caption):
        shown = [button for button in dialog.findChildren(QAbstractButton) if button.isVisible()]
        buttons = {button.text().replace("&", ""): button for button in shown}
        assert caption in buttons, f"no {caption!r} among {list(buttons)}"
        assert buttons[caption].isEnabled(), f"{caption!r} is disabled"
        QTest.mouseClick(buttons[caption], Qt.MouseButton.LeftButton)

    def close(self):
        self._timer.stop()

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QDialog) and dialog.objectName() != "progress" and dialog not in self._answered:
            self._answered.append(dialog)
            # Not from this timer, which would stay silent while the answer opens another dialog.
            QTimer.singleShot(0, self, lambda: self._respond(dialog))

    def _respond(self, dialog):
        text = dialog.windowTitle()
        if isinstance(dialog, QMessageBox):
            text = f"{dialog.text()}\n\n{dialog.informativeText()}".strip()
            self.texts.append(text)
        try:
            assert self.answers, f"an unexpected dialog opened: {text}"
            self.answers.popleft()(dialog)
        except Exception as fault:
            self.faults.append(fault)
            dialog.reject()
        self._answered.remove(dialog)


@pytest.fixture
def dialogs(qapp):
    """Fails the test on a dialog that has no answer, and on an answer that no dialog took."""
    driver = Dialogs()
    yield driver
    driver.close()
    if driver.faults:
        raise driver.faults[0]
    assert not driver.answers, "a dialog that was expected never opened"


@pytest.fixture
def window(qtbot, dialogs):
    """The main window on its start page. It ends without asking about unsaved changes."""
    main = MainWindow()
    main.setWindowState(Qt.WindowState.WindowNoState)
    main.resize(1366, 700)
    main.show()
    main.activateWindow()
    qtbot.waitUntil(main.isActiveWindow)
    yield main
    main.control.abandon()
    main.autosave.discard()
    main.hide()
    main.deleteLater()
