"""Three views of the schedule's materials. It opens on the first that the plan has a use for."""

from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.analysis.purchases import has_purchases
from clspo_app.plan.analysis.uses import has_shelf_lives
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.tab import Tab
from clspo_app.ui.features.schedule.pages import Pages
from clspo_app.ui.features.schedule.tool_row import view_bar
from clspo_app.ui.features.supply.list_view import ListView
from clspo_app.ui.features.supply.lists import purchase_listing, waste_listing
from clspo_app.ui.features.supply.stores import StoresView


class SupplyTab(Tab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.purchases = ListView(document, tr("Purchases"), purchase_listing, tr("Only what to order now"))
        self.stores = StoresView()
        self.waste = ListView(document, tr("What expires"), waste_listing)
        self.views = view_bar(tr("What the table shows"), [tr("Purchases"), tr("Stores"), tr("Waste")])
        self._stack = QStackedWidget()
        self._views: tuple[ListView | StoresView, ...] = (self.purchases, self.stores, self.waste)
        for view in self._views:
            self._stack.addWidget(view)
            view.lot_chosen.connect(self._show_in_schedule)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(9, 6, 9, 6)
        column.addWidget(self.views)
        column.addWidget(self._stack, 1)
        self.pages = Pages(self, document, page, self._show_plan)
        self.views.currentChanged.connect(self._show_view)

    def take_keyboard(self) -> None:
        self.pages.refresh()
        self.pages.give_keyboard(self._views[self.views.currentIndex()].grid)

    def _show_plan(self, plan: Plan, is_new: bool) -> None:
        self.stores.show_plan(plan, is_new)
        if is_new:
            in_use = [has_purchases(plan), bool(plan.stores), has_shelf_lives(plan)]
            self.views.setCurrentIndex(in_use.index(True) if any(in_use) else 0)

    def _show_view(self, index: int) -> None:
        had_keyboard = self._stack.isAncestorOf(self.window().focusWidget())
        self._stack.setCurrentIndex(index)
        if had_keyboard:
            self._views[index].grid.setFocus()

    def _show_in_schedule(self, code: str, period: int) -> None:
        self.lot_requested.emit(code, period, None)
