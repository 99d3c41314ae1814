"""Changes to bills of material, gathered into one edit."""

from collections import Counter
from collections.abc import Iterable

from clspo_app.plan import InputError
from clspo_app.plan.edits import edited
from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.records import Component
from clspo_app.plan.model.ways import item_code, way_label
from clspo_app.text import tr, tr_count
from clspo_app.ui.features.inputs.codes import some_of
from clspo_app.ui.features.inputs.tables.item_draft import ItemDraft
from clspo_app.ui.widgets.grid import Value


class BillDraft(ItemDraft):
    def components(self, way: WayName) -> tuple[Component, ...]:
        item = self.item(item_code(way))
        return item.components if isinstance(way, str) else item.made_by(self.alternative(*way)).components

    def set_components(self, way: WayName, components: Iterable[Component]) -> None:
        """An alternative that had its item's components has its own from now on."""
        listed = tuple(components)
        for code, count in Counter(component.item for component in listed).items():
            if count > 1:
                text = tr("{item} is a component of {parent} already.")
                raise InputError(text.format(item=quoted(code), parent=quoted(way_label(way))))
        if isinstance(way, str):
            self.change(way, components=listed)
        else:
            self.change_alternative(*way, components=listed)

    def set_component(self, way: WayName, place: int, code: str, quantity: Value) -> None:
        """A place past the last adds one."""
        component = edited(self.plan, Component(item=code, quantity=1), quantity=quantity)
        components = list(self.components(way))
        components[place : place + 1] = [component]
        self.set_components(way, components)

    def remark(self) -> str:
        """A slip in a code makes a new item, so that is said."""
        text = tr_count(
            "{codes} is a new item. Give it a line, or mark it as bought.",
            "These are new items: {codes}. Give each a line, or mark it as bought.",
            len(self.added),
        )
        return text.format(codes=some_of(list(map(quoted, self.added)))) if self.added else ""
