"""Adding an alternative, asking only for what its kind needs."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QWidget,
)

from clspo_app.plan import InputError, Plan
from clspo_app.plan.model.records import Step
from clspo_app.plan.model.way_parts import NO_LIMIT
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.inputs.dialogs.buying import BuyingRows
from clspo_app.ui.features.inputs.dialogs.form_dialog import FormDialog
from clspo_app.ui.features.inputs.dialogs.item_box import ItemBox
from clspo_app.ui.features.inputs.tables.item_draft import ItemDraft
from clspo_app.ui.widgets.choice_box import choice_box

ANOTHER_LINE, SUPPLIER, ANOTHER_RECIPE = range(3)


class AlternativeDialog(FormDialog):
    def __init__(self, document: Document, code: str, parent: QWidget | None) -> None:
        super().__init__(document, tr("Add alternative"), parent)
        plan = document.plan
        self.item = ItemBox(plan, code)
        self.kind = QComboBox()
        self.kind.addItems([tr("Another line"), tr("A supplier"), tr("Another recipe")])
        self.kind.setCurrentIndex(ANOTHER_LINE if plan.resources else SUPPLIER)
        self.line = choice_box(tr("Line"), 12)
        self.line.addItems([line.code for line in plan.resources])
        self.line.setCurrentIndex(_line_after(plan, code))
        self.name = QLineEdit()
        self.add_row(tr("&Item"), self.item)
        self.add_row(tr("&Kind"), self.kind)
        self.add_row(tr("&Line"), self.line)
        self.add_row(tr("&Name"), self.name)
        self.buying = BuyingRows(self)
        self.item.textChanged.connect(self.review)
        self.name.textChanged.connect(self.review)
        self.kind.currentIndexChanged.connect(self.review)
        self.line.currentIndexChanged.connect(self.review)
        self.item.selectAll()
        self.item.setFocus()

    def review(self) -> None:
        kind = self.kind.currentIndex()
        self.form.setRowVisible(self.line, kind == ANOTHER_LINE)
        self.buying.show(kind == SUPPLIER)
        self.name.setPlaceholderText((self.line.currentText(), tr("Supplier"), tr("Other recipe"))[kind])
        super().review()

    @property
    def way(self) -> tuple[str, str]:
        return self.document.plan.items[self.item.row()].code, self.name.text().strip() or self.name.placeholderText()

    def _fields(self, plan: Plan) -> dict[str, Any]:
        item, kind = plan.items[self.item.row()], self.kind.currentIndex()
        if kind == SUPPLIER:
            # The lot rules and losses of making an item are not those of buying it.
            of_making = {
                "setup_cost": 0.0,
                "scrap": 0.0,
                "max_lot": NO_LIMIT,
                "lot_multiple": min(item.lot_multiple, 1.0),
            }
            return self.buying.terms.fields(plan.calendar) | ({} if item.bought else of_making)
        if kind == ANOTHER_RECIPE:
            return {"components": item.components}
        if not plan.resources:
            raise InputError(tr("First add the line, under Capacity."))
        line = self.line.currentText()
        if any(step.resource == line for step in item.routing):
            raise InputError(tr("The item is made on {line} already. Choose another line.").format(line=line))
        first = item.routing[0].replace(resource=line) if item.routing else Step(resource=line)
        return {"routing": (first, *item.routing[1:]), "bought": False if item.bought else None}

    def preview(self, plan: Plan) -> tuple[list[str], list[str]]:
        self.edit()(plan)
        notes = (
            tr("It takes the place of the item's first line, with the same times. Change them in the table."),
            self.buying.terms.in_words(plan.calendar),
            tr("It starts with the item's components. Change them under Bill of material."),
        )
        return [notes[self.kind.currentIndex()]], []

    def edit(self) -> Callable[[Plan], Plan]:
        fields = self._fields(self.document.plan)
        return partial(_with_alternative, *self.way, fields)


def _line_after(plan: Plan, code: str) -> int:
    """A good guess at the other line: like lines are mostly listed together."""
    own = {step.resource for item in plan.items if item.code == code for step in item.routing[:1]}
    return next(((row + 1) % len(plan.resources) for row, line in enumerate(plan.resources) if line.code in own), 0)


def _with_alternative(code: str, name: str, fields: dict[str, Any], plan: Plan) -> Plan:
    draft = ItemDraft(plan)
    draft.add_alternative(code, name)
    draft.change_alternative(code, name, **fields)
    return draft.finished()
