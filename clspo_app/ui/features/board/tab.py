"""The tab that holds the planning board, its tools and its details."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QInputDialog, QSplitter, QVBoxLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.edits.pins import set_notes
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.latest_job import LatestJob
from clspo_app.ui.core.tab import LotTab
from clspo_app.ui.features.board.canvas import Canvas
from clspo_app.ui.features.board.chain import LotChain, Step, chain_of
from clspo_app.ui.features.board.details import Details
from clspo_app.ui.features.board.editing import Editor
from clspo_app.ui.features.board.foot import Foot
from clspo_app.ui.features.board.layout import EarlyStarts, Layout, early_starts_in
from clspo_app.ui.features.board.menu import board_menu
from clspo_app.ui.features.board.moves import other_lines
from clspo_app.ui.features.board.tools import Tools
from clspo_app.ui.features.schedule.commands import freeze_periods
from clspo_app.ui.features.schedule.pages import Pages

CHAIN_DELAY_MS = 30
EARLY_STARTS_DELAY_MS = 100
QUICK_RUNS = 2000
"""With more, the lots that start too early are marked a moment after the board is drawn."""
LINES_FOR_DETAILS = 26
"""Of text. In a lower tab the details wait to be asked for."""


class BoardTab(LotTab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._details_by_height = True
        self.canvas, self.foot, self.details = Canvas(), Foot(), Details()
        self.tools = Tools(self.canvas)
        self.editor = Editor(document, self.canvas, self.foot)
        self.chain_job = LatestJob(self, CHAIN_DELAY_MS)
        self.early_job = LatestJob(self, EARLY_STARTS_DELAY_MS)
        self.pages = Pages(self, document, self._laid_out(), self._show_plan)

        self.canvas.selection_changed.connect(self._follow_selection)
        self.canvas.activated.connect(self._show_in_schedule)
        self.canvas.menu_requested.connect(self._open_menu)
        self.canvas.keys.find_requested.connect(self.start_find)
        self.chain_job.answered.connect(self._show_chain)
        self.early_job.answered.connect(self._mark_early_starts)
        self.details.needs.step_chosen.connect(self._go_to_step)
        self.details.serves.step_chosen.connect(self._go_to_step)
        self.tools.related_only.toggled.connect(self._choose_lines)
        self.tools.details_box.toggled.connect(self.details.setVisible)
        self.tools.details_box.clicked.connect(self._keep_details_choice)
        self.tools.pin_button.clicked.connect(self.pin)
        self.tools.unpin_button.clicked.connect(self.unpin)
        self.tools.freeze_button.clicked.connect(self._freeze)
        self.tools.copy_button.clicked.connect(self._copy_picture)

    def _laid_out(self) -> QWidget:
        frame = QFrame()
        frame.setProperty("role", "frame")
        inside = QVBoxLayout(frame)
        inside.setContentsMargins(0, 0, 0, 0)
        inside.addWidget(self.canvas)
        board = QWidget()
        column = QVBoxLayout(board)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.tools)
        column.addWidget(frame, 1)
        column.addWidget(self.foot)
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=4, childrenCollapsible=False)
        splitter.addWidget(board)
        splitter.addWidget(self.details)
        splitter.setSizes([4200, 1500])
        splitter.setContentsMargins(9, 9, 9, 6)
        return splitter

    def take_keyboard(self) -> None:
        self.pages.give_keyboard(self.canvas)

    def pin(self) -> None:
        self.editor.pin()

    def unpin(self) -> None:
        self.editor.unpin()

    def edit_note(self) -> None:
        layout, run = self.canvas.board, self.canvas.selected
        if layout is None or run is None:
            self.foot.refuse(tr("Select a lot first."))
            return
        item = int(layout.item[run])
        note = layout.plan.items[item].note
        note, is_accepted = QInputDialog.getText(self, tr("Write a note"), tr("&Note on the lot's item"), text=note)
        if is_accepted:
            self._document.apply(set_notes(self._document.plan, {item: note}), tr("Note"))

    def start_find(self) -> None:
        self.tools.finder.start()

    def set_solving(self, is_solving: bool) -> None:
        self.canvas.is_solving = is_solving

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._details_by_height:
            self.tools.details_box.setChecked(self.height() >= LINES_FOR_DETAILS * self.fontMetrics().height())

    def _keep_details_choice(self) -> None:
        self._details_by_height = False

    def _show_plan(self, plan: Plan, is_new: bool) -> None:
        schedule, before = evaluation_of(plan), self.canvas.board
        layout = Layout(plan, schedule) if schedule is not None and plan.items else None
        self.early_job.forget()
        self.foot.show_layout(layout)
        if is_new or layout is None:
            self.canvas.show_layout(None, [], None)
        if layout is None:
            return
        if len(layout.item) <= QUICK_RUNS:
            layout.mark_early_starts(early_starts_in(layout))
        else:
            self.early_job.ask(partial(early_starts_in, layout))
        is_same_plant = not is_new and before is not None and layout.has_the_rows_of(before)
        if not is_same_plant:
            self.tools.related_only.setChecked(False)
        lines = self.canvas.lines if is_same_plant else list(range(len(plan.resources)))
        self.tools.show_lines(len(plan.resources))
        self.canvas.show_layout(layout, lines, self.editor.spot_in(layout) if is_same_plant else None)

    def _mark_early_starts(self, early: EarlyStarts) -> None:
        if (layout := self.canvas.board) is not None:
            layout.mark_early_starts(early)
            self.canvas.redraw()
            self.foot.update()
            self.details.show_facts(layout, self.canvas.selected)

    def _follow_selection(self) -> None:
        layout, run = self.canvas.board, self.canvas.selected
        self.foot.show_key()
        self.details.show_lot(layout, run)
        self.canvas.setAccessibleDescription(self.details.spoken)
        self.tools.related_only.setEnabled(run is not None or self.tools.related_only.isChecked())
        self.chain_job.forget()
        if layout is not None and run is not None:
            self.chain_job.ask(partial(chain_of, layout, run))

    def _show_chain(self, chain: LotChain) -> None:
        if (layout := self.canvas.board) is not None:
            self.canvas.show_highlight(chain.highlight)
            self.details.show_chain(layout.plan, chain)

    def _choose_lines(self, related_only: bool) -> None:
        """They stay until the box is ticked again, so that nothing moves while the planner works among them."""
        layout, run = self.canvas.board, self.canvas.selected
        if layout is None:
            return
        lines = set(range(layout.problem.resources))
        if related_only and run is not None:
            spot, highlight = layout.spot(run), chain_of(layout, run).highlight
            in_chain = layout.runs.line[highlight.runs].tolist() if highlight else []
            lines = {*layout.lines_of(spot.way), *other_lines(layout, spot), *in_chain}
        self.canvas.show_lines(sorted(lines))
        self.canvas.go_to(run)

    def _go_to_step(self, step: Step) -> None:
        if (layout := self.canvas.board) is None:
            return
        if step.lot is not None and (runs := layout.runs_of_lot(*step.lot)):
            self.canvas.go_to(runs[0])
            self.canvas.setFocus()
        else:
            self.lot_requested.emit(layout.plan.items[step.item].code, step.period, None)

    def _show_in_schedule(self) -> None:
        layout, run = self.canvas.board, self.canvas.selected
        if layout is not None and run is not None:
            plan, (line, period, _) = layout.plan, layout.spot(run)
            self.lot_requested.emit(plan.items[layout.item[run]].code, period, plan.resources[line].code)

    def _open_menu(self, where: QPoint) -> None:
        board_menu(self.canvas, self.editor).popup(where)

    def _freeze(self) -> None:
        freeze_periods(self._document, self)

    def _copy_picture(self) -> None:
        self.canvas.copy()
        self.foot.tell(tr("A picture of the board is on the clipboard."))
