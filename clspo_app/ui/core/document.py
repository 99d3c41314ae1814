"""The open plan and its undo history. Every view reads the plan here, and every edit goes through `apply`."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from clspo_app.plan import Plan

UNDO_STEPS = 5000


class Document(QObject):
    changed = Signal()
    """The plan is another one: after an edit, an undo, a redo or a reset."""
    replaced = Signal()
    """Sent before `changed` when another file was opened, so that views drop their sorting and selection."""

    def __init__(self, plan: Plan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._plan = plan
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(UNDO_STEPS)

    @property
    def plan(self) -> Plan:
        return self._plan

    def apply(self, plan: Plan, label: str) -> None:
        """Make this the plan, as one undo step with this label."""
        if plan is not self._plan:
            self.undo_stack.push(_Change(self, plan, label))

    def reset(self, plan: Plan) -> None:
        """Start afresh with this plan and no history."""
        self.undo_stack.clear()
        self._plan = plan
        self.replaced.emit()
        self.changed.emit()

    def _show(self, plan: Plan) -> None:
        self._plan = plan
        self.changed.emit()


class _Change(QUndoCommand):
    """Plans share their unchanged rows, so holding both is cheap, and serves every kind of edit."""

    def __init__(self, document: Document, after: Plan, label: str) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, document.plan, after

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
