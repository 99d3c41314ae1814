"""The Demand, Capacity and Items tabs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSplitter, QVBoxLayout, QWidget

from clspo_app.plan.edits.records import Kind
from clspo_app.plan.model.records import Item, Resource
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.core.preferences import preferences
from clspo_app.ui.features.inputs.calendar_dialog import edit_calendar
from clspo_app.ui.features.inputs.costs_dialog import edit_costs
from clspo_app.ui.features.inputs.field_model import FieldModel, table_fields
from clspo_app.ui.features.inputs.input_tab import InputTab
from clspo_app.ui.features.inputs.period_model import PeriodModel, period_fields
from clspo_app.ui.features.inputs.record_model import CODE, FIRST_FIELD, NAME, unit_text
from clspo_app.ui.features.inputs.routing_model import STEP_FIELDS, RoutingModel
from clspo_app.ui.features.inputs.sheet import Sheet
from clspo_app.ui.features.inputs.shifts_dialog import edit_shifts
from clspo_app.ui.features.inputs.time_units import SETUP_TIMES, UNIT_TIMES


class _PeriodTab(InputTab):
    """Shows one field at a time, by period."""

    def __init__(self, document: Document, kind: Kind, parent: QWidget | None) -> None:
        super().__init__(document, parent)
        self._fields = period_fields(kind)
        self.model = PeriodModel(document, kind)
        self.sheet = self._by_period = Sheet(self.model, tr(self.model.about.label), self.update_guidance)
        for about in self._fields.values():
            self.views.addTab(tr(about.label))
        self.views.currentChanged.connect(self._show_view)

    def _show_view(self, view: int) -> None:
        self._by_period.grid.commit()
        self._by_period.grid.editor.finish()
        self.model.show_field(list(self._fields)[view])
        self._by_period.grid.setAccessibleName(tr(self.model.about.label))
        self.update_guidance()

    def shows(self, field: str) -> bool:
        return field in self._fields

    def go_to(self, code: str | None, field: str | None = None, period: int | None = None) -> None:
        if field in self._fields:
            self.views.setCurrentIndex(list(self._fields).index(field))
        self._by_period.go_to(code, FIRST_FIELD + (period or 0))

    def help_text(self) -> str:
        about, unit = self.model.about, unit_text(self.model.kind, self.model.field, self.document.plan)
        return f"{tr(about.label)} ({unit}): {tr(about.help)}"

    def edit_calendar(self) -> None:
        edit_calendar(self.document, self)


class DemandTab(_PeriodTab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, Item, parent)
        self.grid.empty_text = tr(
            "No items yet.\nType a code in the first row, then the quantity due in each period.\n"
            "Or paste rows from Excel: code, name, then a column for each period."
        )
        self.lay_out(tr("Add item…"), [self.button(tr("Calendar…"), self.edit_calendar)], [self.views], self.sheet)


class CapacityTab(_PeriodTab):
    """The lines with their usual hours and rates, above the same by period."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, Resource, parent)
        self.lines = Sheet(FieldModel(document, Resource), tr("Lines"), self.update_guidance)
        self.lines.grid.empty_text = tr(
            "No lines yet. A line is a machine, a cell or a crew whose hours limit what you can make.\n"
            "Type a code in the first row, then its hours in each period."
        )
        self.grid.empty_text = tr("Each line's hours by period appear here, for holidays and other exceptions.")
        by_period = QWidget()
        layout = QVBoxLayout(by_period)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.views)
        layout.addWidget(self.sheet, 1)
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(self.lines)
        splitter.addWidget(by_period)
        splitter.setSizes([2000, 3000])
        tools = (tr("Hours from shifts…"), self.edit_shifts), (tr("Estimate costs…"), self.edit_costs)
        self.lay_out(tr("Add line…"), [self.row_button(*tool) for tool in tools], [], splitter)
        for sheet in (self.lines, self._by_period):
            sheet.grid.focused.connect(self._follow_focus)
        self.lines.grid.find_box = self.grid.find_box
        self.setFocusProxy(self.lines)

    def _follow_focus(self) -> None:
        self.sheet = self.lines if self.sender() is self.lines.grid else self._by_period

    def go_to(self, code: str | None, field: str | None = None, period: int | None = None) -> None:
        self.sheet = self._by_period
        super().go_to(code, field, period)

    def edit_shifts(self) -> None:
        edit_shifts(self.document, self, self.sheet.selected_codes())

    def edit_costs(self) -> None:
        edit_costs(self.document, self)


class ItemsTab(InputTab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.model = RoutingModel(document)
        self.time_boxes = {"unit_time": QComboBox(), "setup_time": QComboBox()}
        heading: list[QWidget] = [self.views]
        for (key, box), label in zip(self.time_boxes.items(), (tr("Unit times in"), tr("Setups in")), strict=True):
            units = UNIT_TIMES if key == "unit_time" else SETUP_TIMES
            for unit in units:
                box.addItem(unit.label, unit.key)
            box.setAccessibleName(label)
            box.setCurrentIndex(max(0, box.findData(preferences().value(f"inputs/{key}"))))
            box.currentIndexChanged.connect(self._change_time_units)
            self.model.time_units[key] = units[box.currentIndex()]
            heading += [plain_label(label, "muted"), box]
        self.sheet = Sheet(self.model, tr("Items"), self.update_guidance)
        self.grid.empty_text = tr(
            "No items yet.\nType a code in the first row, then the line that makes it and the time per unit.\n"
            "Everything else is optional."
        )
        self.views.addTab(tr("Details"))
        self.views.addTab(tr("Routings"))
        self.views.currentChanged.connect(self._show_view)
        self.lay_out(tr("Add item…"), [self.row_button(tr("Estimate costs…"), self.edit_costs)], heading, self.sheet)
        self.grid.current_changed.connect(self.update_guidance)

    def _show_view(self, view: int) -> None:
        self.grid.commit()
        self.model.show_whole_routings(view == 1)
        self.update_guidance()

    def _change_time_units(self) -> None:
        for key, box in self.time_boxes.items():
            self.model.time_units[key] = UNIT_TIMES[box.currentIndex()]
            preferences().setValue(f"inputs/{key}", box.currentData())
        self.model.reload(afresh=True)

    def shows(self, field: str) -> bool:
        return field in ("code", "name", "routing", *STEP_FIELDS, *table_fields(Item))

    def go_to(self, code: str | None, field: str | None = None, period: int | None = None) -> None:
        self.sheet.catch_up()
        several = any(item.code == code and len(item.routing) > 1 for item in self.document.plan.items)
        self.views.setCurrentIndex(several and field in ("routing", *STEP_FIELDS))
        self.sheet.go_to(code, self.model.column_of(field or "") or (NAME if field == "name" else CODE))

    def help_text(self) -> str:
        column = self.model.columns[self.grid.selection.active[1]]
        if self.views.currentIndex():
            return tr("A lot uses every line in its routing, in the same period. Clear a line's code to take it out.")
        return f"{column.title}: {column.tip}" if column.tip else ""

    def edit_costs(self) -> None:
        edit_costs(self.document, self, self.sheet.selected_codes())
