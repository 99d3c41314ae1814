"""Adding, renaming and removing items and lines."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from clspo_app.plan import InputError, Plan
from clspo_app.plan.edits import edited, records_of, with_records, without_records
from clspo_app.plan.edits.records import Kind
from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.records import Item, Resource
from clspo_app.text import number, tr, tr_count
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import confirm
from clspo_app.ui.features.inputs.form_dialog import FormDialog


class NamingDialog(FormDialog):
    """For the record in this row, or for a new one if it is past the last."""

    def __init__(self, document: Document, kind: Kind, row: int, parent: QWidget | None) -> None:
        old = records_of(document.plan, kind)[row : row + 1]
        titles = (tr("Add item"), tr("Rename item")) if kind is Item else (tr("Add line"), tr("Rename line"))
        super().__init__(document, titles[len(old)], parent)
        self._kind, self._row = kind, row
        self.code, self.name = QLineEdit(old[0].code if old else ""), QLineEdit(old[0].name if old else "")
        self.add_row(tr("&Code"), self.code)
        self.add_row(tr("&Name"), self.name)
        self.name.setPlaceholderText(tr("optional"))
        self.code.textChanged.connect(self.review)
        self.code.selectAll()
        self.code.setFocus()

    def preview(self, plan: Plan) -> tuple[list[str], list[str]]:
        if not self.code.text().strip():
            raise InputError("")
        self.edit()(plan)
        return [], []

    def edit(self) -> Callable[[Plan], Plan]:
        return partial(_named, self._kind, self._row, self.code.text().strip(), self.name.text().strip())


def _named(kind: Kind, row: int, code: str, name: str, plan: Plan) -> Plan:
    records = records_of(plan, kind)
    record = records[row] if row < len(records) else kind(code="-")
    return with_records(plan, kind, {row: edited(plan, record, code=code, name=name)})


def add(document: Document, kind: Kind, parent: QWidget | None) -> bool:
    return NamingDialog(document, kind, len(records_of(document.plan, kind)), parent).run()


def add_item(document: Document, parent: QWidget | None) -> bool:
    return add(document, Item, parent)


def add_line(document: Document, parent: QWidget | None) -> bool:
    return add(document, Resource, parent)


def remove(document: Document, kind: Kind, codes: Sequence[str], parent: QWidget | None) -> None:
    count, gone = len(codes), set(codes)
    if kind is Item:
        label, question = tr("Remove items"), tr_count("Remove item {code}?", "Remove {count} items?", count)
        effect = tr("Demand, routing and lots are removed too. ")
    else:
        label, question = tr("Remove lines"), tr_count("Remove line {code}?", "Remove {count} lines?", count)
        users = sum(any(step.resource in gone for step in item.routing) for item in document.plan.items)
        text = tr_count("{count} item loses its times there. ", "{count} items lose their times there. ", users)
        effect = text.format(count=number(users)) if users else ""
    question = question.format(code=quoted(codes[0]), count=number(count))
    if confirm(parent, question, effect + tr("Undo brings everything back."), tr("Remove")):
        document.apply(without_records(document.plan, kind, codes), label)
