"""Names a scenario and lists its changes."""

from pydantic import ValidationError
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from clspo_app.plan import InputError, Plan
from clspo_app.plan.model.scenario import MAX_ADJUSTMENTS, Adjustment, Scenario
from clspo_app.plan.model.validation import faults_in
from clspo_app.plan.scenarios.what_if import plan_under
from clspo_app.text import tr
from clspo_app.ui.core.background import run_with_progress
from clspo_app.ui.core.dialog_frame import dialog_layout, resize_within_screen
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.features.scenarios.adjustment_row import AdjustmentRow

LONGEST_NAME = 80
ROWS_IN_VIEW = 4
BESIDE_THE_ROWS = 160


class ScenarioDialog(QDialog):
    """After it is accepted, `scenario` is the edited one."""

    def __init__(self, plan: Plan, scenario: Scenario, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._plan, self.scenario = plan, scenario
        self.rows: list[AdjustmentRow] = []
        self.setWindowTitle(tr("Scenario"))
        self.name = QLineEdit(scenario.name, maxLength=max(LONGEST_NAME, len(scenario.name)))
        self.name.setAccessibleName(tr("Name"))
        self.fault = plain_label(role="bad", wrap=True)
        self.add_button = QPushButton(tr("&Add a change"), autoDefault=False)
        self.add_button.clicked.connect(self._add_another)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        changes = QWidget()
        self._list = QVBoxLayout(changes)
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.addStretch()
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroller.setAccessibleName(tr("Changes"))
        self._scroller.setWidget(changes)

        form, foot, layout = QFormLayout(), QHBoxLayout(), dialog_layout(self)
        form.addRow(tr("&Name"), self.name)
        foot.addWidget(self.add_button)
        foot.addWidget(self.fault, 1)
        foot.addWidget(self._buttons)
        advice = tr("What would be different? A minus sign means less. The plan stays as it is until you adopt this.")
        layout.addLayout(form)
        layout.addWidget(plain_label(advice, "muted", wrap=True))
        layout.addWidget(self._scroller, 1)
        layout.addLayout(foot)
        for adjustment in scenario.adjustments or (Adjustment(field="demand", how="percent", value=0),):
            self._add(adjustment)
        row = self.rows[0].sizeHint()
        self._scroller.setMinimumHeight(ROWS_IN_VIEW * (row.height() + self._list.spacing()))
        resize_within_screen(self, row.width() + BESIDE_THE_ROWS, self.sizeHint().height())
        self.name.selectAll()
        self.name.setFocus()

    def accept(self) -> None:
        try:
            scenario, plan = self._entered(), self._plan
            run_with_progress(self, tr("Checking…"), lambda **_: plan_under(plan, scenario), can_cancel=False)
        except (InputError, ValidationError) as error:
            self.fault.setText(str((error.faults if isinstance(error, InputError) else faults_in(error))[0]))
        else:
            self.scenario = scenario
            super().accept()

    def _entered(self) -> Scenario:
        name = self.name.text().strip()
        if not name or any(other.name == name and other is not self.scenario for other in self._plan.scenarios):
            self.name.setFocus()
            raise InputError(tr("Another scenario has this name.") if name else tr("Give the scenario a name."))
        if not self.rows:
            raise InputError(tr("Add at least one change."))
        return self.scenario.replace(name=name, adjustments=tuple(row.adjustment() for row in self.rows))

    def _add(self, adjustment: Adjustment) -> AdjustmentRow:
        row = AdjustmentRow(self._plan, adjustment)
        row.remove_requested.connect(self._remove)
        self._list.insertWidget(len(self.rows), row)
        self.rows.append(row)
        self.add_button.setEnabled(len(self.rows) < MAX_ADJUSTMENTS)
        # A new row would come after the buttons in the order of Tab.
        last = row.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)[-1]
        for button in (self.add_button, *self._buttons.buttons()):
            self.setTabOrder(last, button)
            last = button
        return row

    def _add_another(self) -> None:
        row = self._add(Adjustment(field="demand", how="percent", value=0))
        row.show()
        row.field.setFocus()
        self._list.activate()
        self._scroller.ensureWidgetVisible(row)

    def _remove(self, row: AdjustmentRow) -> None:
        self.rows.remove(row)
        self.add_button.setEnabled(True)
        self.add_button.setFocus()
        row.hide()
        row.deleteLater()
