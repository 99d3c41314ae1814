"""Many changes to items, gathered into one edit of the plan."""

from typing import Any

from clspo_app.plan import InputError, Plan
from clspo_app.plan.edits import edited, with_records
from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.records import Alternative, Item
from clspo_app.text import tr
from clspo_app.ui.features.inputs.codes import matching_code


class ItemDraft:
    """Items are known by the codes that they had at the start. Each change is checked as it is made."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.added: list[str] = []
        self._rows = {item.code: row for row, item in enumerate(plan.items)}
        self._changed: dict[int, Item] = {}

    def item(self, code: str) -> Item:
        row = self._rows[code]
        return self._changed.get(row) or self.plan.items[row]

    def find(self, typed: str) -> str | None:
        return typed if typed in self._rows else matching_code(typed, list(self._rows))

    def known(self, typed: str) -> str:
        if code := self.find(typed):
            return code
        raise InputError(tr("There is no item {code}.").format(code=quoted(typed)))

    def find_or_add(self, typed: str) -> str:
        if code := self.find(typed):
            return code
        self._changed[len(self._rows)] = edited(self.plan, Item(code="-"), code=typed)
        self._rows[typed] = len(self._rows)
        self.added.append(typed)
        return typed

    def change(self, code: str, /, **changes: Any) -> None:
        self._changed[self._rows[code]] = edited(self.plan, self.item(code), **changes)

    def alternative(self, code: str, name: str) -> Alternative:
        return next(each for each in self.item(code).alternatives if each.name == name)

    def refuse_repeat(self, code: str, name: str) -> None:
        if any(each.name == name for each in self.item(code).alternatives):
            text = tr("{item} has an alternative {name} already.")
            raise InputError(text.format(item=quoted(code), name=quoted(name)))

    def add_alternative(self, code: str, name: str) -> None:
        self.refuse_repeat(code, name)
        added = edited(self.plan, Alternative(name="-"), name=name)
        self.change(code, alternatives=(*self.item(code).alternatives, added))

    def change_alternative(self, code: str, name: str, /, **changes: Any) -> None:
        changed = edited(self.plan, self.alternative(code, name), **changes)
        others = self.item(code).alternatives
        self.change(code, alternatives=tuple(changed if each.name == name else each for each in others))

    def finished(self) -> Plan:
        """Raises InputError for what only the whole plan shows, such as a circle of components."""
        return with_records(self.plan, Item, self._changed)
