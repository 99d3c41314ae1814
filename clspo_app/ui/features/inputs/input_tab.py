"""What the three input tabs share: a row of tools, a choice of views, and a line of help."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from clspo_app.plan.edits import records_of
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import plain_label, set_role
from clspo_app.ui.core.tab import EntryTab
from clspo_app.ui.features.inputs.tables.pane import Pane
from clspo_app.ui.features.inputs.tables.record_sheet import RecordSheet
from clspo_app.ui.features.inputs.tables.sheet import Sheet
from clspo_app.ui.features.inputs.view_bar import View, ViewBar
from clspo_app.ui.widgets.grid import FindBox, Grid


class InputTab(EntryTab):
    """A subclass makes its main sheet and its views, and then calls `lay_out`."""

    def __init__(self, document: Document, main: RecordSheet, views: Sequence[View], parent: QWidget | None) -> None:
        super().__init__(parent)
        self.document = document
        self.main = main
        self.sheet: Sheet = main
        """The one in use, which Rename, Remove and Find work on."""
        self.view_bar = ViewBar(views)
        self.views = self.view_bar.bar
        self.panes = QStackedWidget()
        self.help = plain_label(role="muted", wrap=True)
        self._sheets: list[Sheet] = []
        self._find_box = FindBox(main.grid)
        self._need_rows: list[QWidget] = [self._find_box]
        self._add = self.button("", self.add)
        self._import = self.button(tr("Import…"), self.import_requested.emit)
        self._remove = self.row_button(tr("Remove…"), self.remove)

    @property
    def grid(self) -> Grid:
        return self.sheet.grid

    @property
    def pane(self) -> Pane:
        pane = self.panes.currentWidget()
        assert isinstance(pane, Pane)
        return pane

    @property
    def has_rows(self) -> bool:
        return bool(records_of(self.document.plan, self.main.model.kind))

    def take_keyboard(self) -> None:
        (self.main if self.main.isVisibleTo(self) else self.sheet).setFocus()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """With a focus proxy in its place, Qt's Tab order would skip the controls above the grid."""
        self.take_keyboard()

    def shows(self, field: str) -> bool:
        return any(field in view.fields for view in self.view_bar.views)

    def go_to(self, code: str | None, field: str | None = None, period: int | None = None) -> None:
        self.view_bar.choose(self.view_for(code, field))
        self.sheet = self.pane.sheets[0]
        self.pane.go_to(code, field or "", period)

    def view_for(self, code: str | None, field: str | None) -> View:
        return next((view for view in self.view_bar.views if field in view.fields), self.view_bar.current)

    def add(self) -> None:
        self._sheet_to_add_to().add()

    def rename(self) -> None:
        self.sheet.rename()

    def remove(self) -> None:
        self.sheet.remove()

    def row_button(self, text: str, run: Callable[[], object]) -> QPushButton:
        """One that is shown only while there are rows."""
        self._need_rows.append(button := self.button(text, run))
        return button

    def button(self, text: str, run: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.setAccessibleName(text.rstrip("…"))
        button.clicked.connect(run)
        return button

    def lay_out(self, commands: Sequence[QWidget], content: QWidget, beside_help: Sequence[QWidget] = ()) -> None:
        """From top to bottom, which is also the order of the Tab key. The content holds the view bar and the panes."""
        body, tools, foot = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout()
        body.setContentsMargins(8, 8, 8, 6)
        body.setSpacing(6)
        body.addLayout(tools)
        for tool in (self._add, self._import, self._remove, *commands):
            tools.addWidget(tool)
        tools.addStretch()
        if self.main.line_filter:
            tools.addWidget(self.main.line_filter)
        tools.addWidget(self._find_box, 1)
        body.addWidget(content, 1)
        body.addLayout(foot)
        foot.addWidget(self.help, 1)
        for control in beside_help:
            foot.addWidget(control)
        self._adopt(self.main)
        self.views.currentChanged.connect(self._show_view)
        self.view_bar.more_toggled.connect(self.show_what_is_used)
        self.document.replaced.connect(self._forget_views)
        self._show_view()

    def show_what_is_used(self) -> None:
        self.view_bar.show_those_used_by(self.document.plan)

    def update_guidance(self) -> None:
        remark = self.sheet.remark
        self.help.setText(remark or self.pane.help_text(self.sheet))
        set_role(self.help, "warning" if remark else "muted")
        self._add.setText(self._sheet_to_add_to().add_label)
        self._add.setAccessibleName(self._add.text().rstrip("…"))
        shown = dict.fromkeys(self._need_rows, self.has_rows) | {self._import: not self.has_rows}
        if self.main.line_filter:
            shown[self.main.line_filter] = self.has_rows and self.main in self.pane.sheets
        for tool in sorted(shown, key=shown.__getitem__):  # hiding first, or for a moment the row would be too wide
            tool.setVisible(shown[tool])

    def _sheet_to_add_to(self) -> Sheet:
        return next(sheet for sheet in (self.sheet, *self.pane.sheets[:1], self.main) if sheet.add_label)

    def _show_view(self) -> None:
        self.grid.commit()
        self.grid.editor.finish()
        pane = self.view_bar.current.open()
        if self.panes.indexOf(pane) < 0:
            self.panes.addWidget(pane)
            for sheet in pane.sheets:
                self._adopt(sheet)
        self.sheet = pane.sheets[0]
        self.panes.setCurrentWidget(pane)
        self._find_box.serve(self.grid)
        if self.isVisible() and not self.views.hasFocus():
            self.grid.setFocus()
        self._refresh()

    def _adopt(self, sheet: Sheet) -> None:
        if sheet not in self._sheets:
            self._sheets.append(sheet)
            sheet.refreshed.connect(self._refresh)
            sheet.grid.focused.connect(self._follow_focus)
            sheet.grid.current_changed.connect(self.update_guidance)
            self.grid_added.emit(sheet.grid)

    def _refresh(self) -> None:
        self.show_what_is_used()
        self.update_guidance()

    def _follow_focus(self) -> None:
        self.sheet = next(sheet for sheet in self._sheets if sheet.grid is self.sender())
        self._find_box.serve(self.grid)
        self.update_guidance()

    def _forget_views(self) -> None:
        self.view_bar.more.setChecked(False)
        if not self.view_bar.current.is_used(self.document.plan):
            self.views.setCurrentIndex(0)
