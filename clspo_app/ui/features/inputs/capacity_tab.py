"""The Capacity tab: the lines with their usual hours and rates, above the same by period, or their changeovers."""

from functools import cached_property

from PySide6.QtWidgets import QWidget

from clspo_app.plan import Plan
from clspo_app.plan.model.records import Resource
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.inputs.dialogs.costs_dialog import edit_costs
from clspo_app.ui.features.inputs.dialogs.shifts_dialog import edit_shifts
from clspo_app.ui.features.inputs.input_tab import InputTab
from clspo_app.ui.features.inputs.period_pane import PeriodPane
from clspo_app.ui.features.inputs.plant.changeovers.pane import ChangeoverPane
from clspo_app.ui.features.inputs.plant.line_fields import SETUP_FIELDS, SHIFT_FIELDS
from clspo_app.ui.features.inputs.tables.field_model import FieldModel, basic_fields
from clspo_app.ui.features.inputs.tables.fields import Field
from clspo_app.ui.features.inputs.tables.pane import headed, split
from clspo_app.ui.features.inputs.tables.record_sheet import RecordSheet
from clspo_app.ui.features.inputs.view_bar import View, any_has

SETUP_KEYS = ("changeovers", "carry_over", "set_up_for")


class CapacityTab(InputTab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        by_period = PeriodPane(document, Resource)
        line_model = FieldModel(document, Resource, lambda plan: basic_fields(Resource))
        lines = RecordSheet(line_model, tr("Lines"))
        shifts = by_period.view_when_used("overtime_block")
        changeovers = View(
            tr("Changeovers"), SETUP_KEYS, lambda: self.changeovers, lambda plan: any_has(plan.resources, *SETUP_KEYS)
        )
        super().__init__(document, lines, [*by_period.basic_views, shifts, changeovers], parent)
        self.lines = lines
        self.model = by_period.model
        self._fields_of_views = ((shifts, SHIFT_FIELDS), (changeovers, SETUP_FIELDS))
        lines.grid.empty_text = tr(
            "No lines yet. A line is a machine, a cell or a crew whose hours limit what you can make.\n"
            "Type a code in the first row, then its hours in each period."
        )
        by_period.sheet.grid.empty_text = tr(
            "Each line's hours by period appear here, for holidays and other exceptions."
        )
        tools = (tr("Hours from shifts…"), self.edit_shifts), (tr("Estimate costs…"), self.edit_costs)
        content = split(lines, headed([self.view_bar], self.panes, is_filled=True), (2, 3))
        self._line_model = line_model
        self._line_model.fields_for = self._line_fields
        self.lay_out([self.row_button(*tool) for tool in tools], content)

    @cached_property
    def changeovers(self) -> ChangeoverPane:
        return ChangeoverPane(self.document, self.lines)

    def _line_fields(self, plan: Plan) -> list[Field]:
        """The columns that go with a view come and go with it."""
        fields = basic_fields(Resource)
        for view, its_fields in self._fields_of_views:
            if self.view_bar.more.isChecked() or view is self.view_bar.current or view.is_used(plan):
                fields += its_fields
        return fields

    def show_what_is_used(self) -> None:
        super().show_what_is_used()
        if self._line_fields(self.document.plan) != self._line_model.fields:
            self._line_model.reload()

    def edit_shifts(self) -> None:
        chosen = self.sheet if isinstance(self.sheet, RecordSheet) and self.sheet.model.kind is Resource else self.lines
        edit_shifts(self.document, self, chosen.selected_codes())

    def edit_costs(self) -> None:
        edit_costs(self.document, self)
