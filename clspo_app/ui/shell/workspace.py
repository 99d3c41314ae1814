"""The open plan: its tabs, each built when it is first shown, and the cost panel beside them."""

from collections.abc import Sequence
from pkgutil import resolve_name
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QPushButton, QSplitter, QTabWidget, QVBoxLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.plan.explain import Finding, problems_of
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.icons import icon
from clspo_app.ui.core.plan_watcher import PlanWatcher
from clspo_app.ui.core.theme import theme
from clspo_app.ui.shell.actions import TABS
from clspo_app.ui.shell.cost_panel import CostPanel
from clspo_app.ui.shell.solve_control import SolveControl
from clspo_app.ui.widgets.editing import first_grid
from clspo_app.ui.widgets.grid import Grid

PANEL_WIDTH = 300
OUT_OF_DATE = (tr("Out of date: solve again"), tr("Out of date"), "")
INPUT_TABS = ("demand", "capacity", "items")


class Workspace(QWidget):
    command_requested = Signal(str)
    tab_changed = Signal()
    summary_changed = Signal(str)
    """The sum of the selected cells."""

    def __init__(self, document: Document, control: SolveControl, width: int) -> None:
        super().__init__()
        self._document, self._control = document, control
        self._built: dict[str, Any] = {}
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(tr("Tabs"))
        for title, _ in TABS.values():
            page = QWidget()
            QVBoxLayout(page).setContentsMargins(0, 0, 0, 0)
            self.tabs.addTab(page, title)
        self.out_of_date = QPushButton()
        self.out_of_date.setAccessibleName(OUT_OF_DATE[0])
        self.out_of_date.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.out_of_date.setProperty("role", "notice")
        self.out_of_date.setToolTip(tr("The inputs have changed since the schedule was made (F5)"))
        self.out_of_date.clicked.connect(self._ask_to_solve)
        self.tabs.setCornerWidget(self.out_of_date)
        self.cost_panel = CostPanel(document, control)
        self.cost_panel.command_requested.connect(self.command_requested)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.cost_panel)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1000, min(PANEL_WIDTH, width // 4)])
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 2, 8, 0)
        layout.addWidget(splitter)
        PlanWatcher(document, self, problems_of).computed.connect(self._count_problems)
        self.tabs.currentChanged.connect(self._enter_tab)
        PlanWatcher(document, self, is_out_of_date).computed.connect(self._mark_out_of_date)
        document.replaced.connect(self.out_of_date.hide)
        theme.changed.connect(self._draw_icon)
        control.started.connect(self._follow_solve)
        control.ended.connect(self._follow_solve)
        self.out_of_date.hide()
        self._draw_icon()

    @property
    def current(self) -> str:
        return list(TABS)[self.tabs.currentIndex()]

    def tab(self, key: str) -> Any:
        if key not in self._built:
            tab = self._built[key] = resolve_name(f"clspo_app.ui.features.{TABS[key][1]}")(self._document)
            self._page(key).layout().addWidget(tab)  # type: ignore[union-attr]
            tab.show()  # now, or a window that is activated meanwhile gives the keyboard to something else
            for grid in tab.findChildren(Grid):
                grid.summary_changed.connect(self._pass_summary)
            self._wire(key, tab)
        return self._built[key]

    def show_tab(self, key: str) -> None:
        self.tab(key)
        self.tabs.setCurrentWidget(self._page(key))
        self._focus_tab()

    def step_tab(self, step: int) -> None:
        self.show_tab(list(TABS)[(self.tabs.currentIndex() + step) % len(TABS)])

    def _wire(self, key: str, tab: Any) -> None:
        if key in INPUT_TABS:
            tab.import_requested.connect(self._ask_to_import)
        elif key == "schedule":
            tab.solve_requested.connect(self._ask_to_solve)
        elif key == "problems":
            tab.lot_requested.connect(self._go_to_lot)
            tab.input_requested.connect(self._go_to_input)
            tab.set_solving(self._control.is_running)
        elif key == "changes":
            tab.lot_requested.connect(self._go_to_changed_lot)

    def _go_to_lot(self, code: str | None, period: int | None, line: str | None) -> None:
        self.show_tab("schedule")
        self.tab("schedule").go_to(code, period, line)

    def _go_to_changed_lot(self, code: str, period: int) -> None:
        self._go_to_lot(code, period, None)

    def _go_to_input(self, code: str, field: str, period: int | None) -> None:
        key = next((key for key in INPUT_TABS if self.tab(key).shows(field)), "items")
        self.show_tab(key)
        self.tab(key).go_to(code, field, period)

    def _follow_solve(self) -> None:
        self.out_of_date.setEnabled(not self._control.is_running)
        if "problems" in self._built:
            self.tab("problems").set_solving(self._control.is_running)

    def _page(self, key: str) -> QWidget:
        page = self.tabs.widget(list(TABS).index(key))
        assert page is not None
        return page

    def _enter_tab(self) -> None:
        grid = first_grid(self.tab(self.current))
        if not self.tabs.tabBar().hasFocus():  # where it has, the arrow keys are walking along the tabs
            self._focus_tab()
        self.summary_changed.emit(grid.summary() if grid and grid.source.positions else "")
        self.tab_changed.emit()

    def _focus_tab(self) -> None:
        """So that typing works at once."""
        tab = self.tab(self.current)
        tables = [table for table in tab.findChildren(QAbstractItemView) if table.isVisibleTo(tab)]
        (tab.focusProxy() or next(iter(tables), self.tabs)).setFocus()

    def _pass_summary(self, text: str) -> None:
        grid = self.sender()
        if isinstance(grid, Grid) and grid.isVisible():
            self.summary_changed.emit(text)

    def _mark_out_of_date(self, plan: Plan, is_stale: bool) -> None:
        self._fit_notice()
        self.out_of_date.setVisible(is_stale)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_notice()

    def _fit_notice(self) -> None:
        """It gives up its words rather than cover a tab. The cost panel says them too."""
        for text in OUT_OF_DATE:
            self.out_of_date.setText(text)
            if self.tabs.tabBar().sizeHint().width() + self.out_of_date.sizeHint().width() <= self.tabs.width():
                return

    def _draw_icon(self) -> None:
        self.out_of_date.setIcon(icon("warning", theme.colours.warning))

    def _count_problems(self, plan: Plan, problems: Sequence[Finding]) -> None:
        count = len(problems)
        title = TABS["problems"][0]
        self.tabs.setTabText(list(TABS).index("problems"), f"{title} ({number(count)})" if count else title)

    def _ask_to_solve(self) -> None:
        self.command_requested.emit("solve")

    def _ask_to_import(self) -> None:
        self.command_requested.emit("import")
