"""The two pages of every tab that shows the schedule: the view, and what stands in for it before a solve."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QStackedLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.tab import Tab
from clspo_app.ui.features.schedule.empty import NoSchedule


class Pages(QObject):
    """Calls `show(plan, is_new)` when the tab is visible and the plan is another one.

    A plan is new if another file was opened, or if the one before had no schedule.
    """

    def __init__(self, tab: Tab, document: Document, view: QWidget, show: Callable[[Plan, bool], None]) -> None:
        super().__init__(tab)
        self._tab, self._document, self._show = tab, document, show
        self.empty = NoSchedule()
        self.shown: Plan | None = None
        """None while the view is being filled."""
        self._is_new = True
        self._stack = QStackedLayout(tab)
        self._stack.addWidget(self.empty)
        self._stack.addWidget(view)
        self.empty.solve_button.clicked.connect(tab.solve_requested)
        document.changed.connect(self._follow_document)
        document.replaced.connect(self._start_afresh)
        tab.installEventFilter(self)

    def refresh(self) -> None:
        plan = self._document.plan
        if plan is self.shown:
            return
        has_schedule = plan.schedule is not None and bool(plan.items)
        is_new, self._is_new = self._is_new, not has_schedule
        was_in_front = self._stack.currentIndex()
        had_focus = self._tab.isAncestorOf(self._tab.window().focusWidget())
        self.shown = None
        self._show(plan, is_new)
        self.shown = plan
        self.empty.show_plan(plan)
        self._stack.setCurrentIndex(has_schedule)
        if had_focus and was_in_front != has_schedule:
            self._tab.take_keyboard()

    def give_keyboard(self, first: QWidget) -> None:
        """To this part of the view, or to the Solve button that stands in for it."""
        self.refresh()
        (first if self._stack.currentIndex() else self.empty.solve_button).setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.refresh()
        return False

    def _follow_document(self) -> None:
        if self._tab.isVisible():
            self.refresh()

    def _start_afresh(self) -> None:
        self._is_new = True
