"""A list with a sentence above it that sums it up."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.core.plan_watcher import PlanWatcher
from clspo_app.ui.features.schedule.marks import look_of
from clspo_app.ui.features.supply.lists import Entry, Listing
from clspo_app.ui.widgets.grid import FindBox, Grid, GridModel, Look, Value
from clspo_solver import Evaluation


class _Model(GridModel):
    entries: Sequence[Entry] = ()

    def values(self, row: int) -> Sequence[Value]:
        return self.entries[row].cells

    def look(self, row: int, column: int) -> Look | None:
        return look_of(self.entries[row].marks) if column == 0 else None


class ListView(QWidget):
    lot_chosen = Signal(str, int)
    """An item's code and a period."""

    def __init__(
        self, document: Document, name: str, listing_of: Callable[[Plan, Evaluation], Listing], pressing: str = ""
    ) -> None:
        """`pressing` is the caption of a box that leaves only the pressing entries."""
        super().__init__()
        self._plan = document.plan
        self.model = _Model(self)
        self.grid = Grid(self.model, name)
        self.summary = plain_label(wrap=True)
        self.pressing_only = QCheckBox(pressing, self)
        self.pressing_only.setVisible(bool(pressing))
        heading = QHBoxLayout()
        heading.addWidget(self.summary, 1)
        heading.addWidget(self.pressing_only)
        heading.addWidget(FindBox(self.grid))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(heading)
        column.addWidget(self.grid, 1)

        def listing(plan: Plan) -> Listing:
            schedule = evaluation_of(plan)
            return Listing((), (), "") if schedule is None else listing_of(plan, schedule)

        self.watcher = PlanWatcher(document, self, listing)
        self.watcher.computed.connect(self._show)
        self.pressing_only.toggled.connect(self._filter)
        self.grid.cell_activated.connect(self._choose)

    def _show(self, plan: Plan, listing: Listing) -> None:
        self._plan = plan
        self.model.entries = listing.entries
        self.model.refresh(listing.columns if listing.entries else (), range(len(listing.entries)))
        if self.model.sorted_by:  # these may be other rows altogether
            self.model.sort(*self.model.sorted_by)
        self._filter()
        self.summary.setText(listing.summary if listing.entries else "")
        self.grid.empty_text = listing.summary
        self.grid.redraw()

    def _filter(self) -> None:
        entries = self.model.entries
        self.model.set_filter((lambda row: entries[row].is_pressing) if self.pressing_only.isChecked() else None)

    def _choose(self, row: int) -> None:
        entry = self.model.entries[row]
        self.lot_chosen.emit(self._plan.items[entry.item].code, entry.period)
