"""Which file the open plan belongs to, and the commands that open, save and close it."""

import codecs
import contextlib
from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from clspo_app.plan import InputError, Plan
from clspo_app.plan.model.errors import ChangedOnDiskError, DamagedFileError
from clspo_app.plan.model.plan import new_plan
from clspo_app.plan.storage.examples import load_example
from clspo_app.plan.storage.file import Stamp, read_plan, save_plan
from clspo_app.text import conventions, tr
from clspo_app.ui.core.background import CancelledError, run_with_progress
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.file_dialogs import ask_file_to_open, ask_file_to_save, remember_folder
from clspo_app.ui.core.messages import choose, warn
from clspo_app.ui.core.preferences import forget_file, remember_file

SUFFIX = ".clspo"
WARNING = QMessageBox.Icon.Warning


def blank_plan() -> Plan:
    return new_plan(date.today()).replace(currency=conventions.currency)


def is_plan_file(path: Path) -> bool:
    """By its name, or else by its first character: a script may write a plan under any name."""
    if path.name.lower().endswith((SUFFIX, f"{SUFFIX}.bak")):
        return True
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(64).removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{")
    return False


class PlanFiles(QObject):
    """Each command returns whether it was done, and has told the user if it failed."""

    changed = Signal()
    """A plan was opened, saved or closed."""
    saved = Signal(str)

    def __init__(self, document: Document, window: QWidget, before_saving: Callable[[], None]) -> None:
        super().__init__(window)
        self._document, self._window, self._before_saving = document, window, before_saving
        self.is_open = False
        self.path: Path | None = None
        self.stamp: Stamp | None = None
        self._on_disk: Plan | None = None

    @property
    def is_modified(self) -> bool:
        return self.is_open and self._document.plan is not self._on_disk

    @property
    def name(self) -> str:
        return self.path.name if self.path else self._document.plan.name or tr("New plan")

    def begin(self, plan: Plan, path: Path | None = None, stamp: Stamp | None = None, *, unsaved: bool = False) -> None:
        """Make this the open plan, without asking about the one before."""
        self.is_open, self.path, self.stamp, self._on_disk = True, path, stamp, None if unsaved else plan
        self._document.reset(plan)
        self.changed.emit()

    def new(self) -> bool:
        return self._replace_with(blank_plan)

    def open_example(self, key: str) -> bool:
        return self._replace_with(lambda: load_example(key, date.today()))

    def ask_which_to_open(self) -> Path | None:
        return ask_file_to_open(self._window, tr("Open a plan"), f"{tr('Plans')} (*{SUFFIX});;{tr('All files')} (*)")

    def open(self, path: Path) -> bool:
        if not self.may_discard():
            return False
        path = path.absolute()
        try:
            self.begin(*self._read(path))
        except CancelledError:
            return False
        except InputError as error:
            if not self._offer_backup(path, error):
                with contextlib.suppress(OSError):
                    # Where the folder is gone too, it may only be a drive that is offline.
                    if path.parent.is_dir() and not path.exists():
                        forget_file(path)
                return False
        remember_file(path)
        remember_folder(path.parent)
        return True

    def close(self) -> bool:
        if not self.may_discard():
            return False
        self.is_open, self.path, self.stamp, self._on_disk = False, None, None, None
        self._document.reset(blank_plan())
        self.changed.emit()
        return True

    def may_discard(self) -> bool:
        """Offer to save what is unsaved. False if the user would rather stay."""
        if not self.is_modified:
            return True
        question = tr("Save the changes to {name}?").format(name=self.name)
        answer = choose(self._window, question, tr("Otherwise they are lost."), [tr("Save"), tr("Don't save")])
        return answer == 1 or (answer == 0 and self.save())

    def save(self) -> bool:
        return self._write(self.path, self.stamp) if self.path else self.save_as()

    def save_as(self, name: str = "") -> bool:
        name = name or (self.path.name if self.path else self.name + SUFFIX)
        path = ask_file_to_save(self._window, tr("Save the plan"), f"{tr('Plans')} (*{SUFFIX})", name)
        return path is not None and self._write(path, self.stamp if path == self.path else None)

    def _replace_with(self, make_plan: Callable[[], Plan]) -> bool:
        if agreed := self.may_discard():
            self.begin(make_plan())
        return agreed

    def _read(self, path: Path) -> tuple[Plan, Path, Stamp]:
        label = tr("Opening {name}…").format(name=path.name)
        plan, stamp = run_with_progress(self._window, label, lambda **_: read_plan(path))
        return plan, path, stamp

    def _offer_backup(self, path: Path, error: InputError) -> bool:
        heading, _, faults = str(error).partition("\n")
        if not isinstance(error, DamagedFileError) or error.backup is None:
            warn(self._window, heading, faults)
            return False
        heading += " " + tr("Its backup, from the save before the last, is whole.")
        if choose(self._window, heading, faults, [tr("Open the backup")], icon=WARNING) is None:
            return False
        try:
            self.begin(self._read(error.backup)[0], path, unsaved=True)
        except CancelledError:
            return False
        except InputError as second_error:
            warn(self._window, *str(second_error).split("\n", 1))
            return False
        return True

    def _write(self, path: Path, expected: Stamp | None) -> bool:
        self._before_saving()
        plan, label = self._document.plan, tr("Saving {name}…").format(name=path.name)
        try:
            stamp = run_with_progress(
                self._window, label, lambda **_: save_plan(plan, path, expected=expected), can_cancel=False
            )
        except ChangedOnDiskError as error:
            advice = tr("Save yours as a copy to keep both. If you replace theirs, it is kept as the backup.")
            answer = choose(self._window, str(error), advice, [tr("Save a copy…"), tr("Replace theirs")], icon=WARNING)
            return answer is not None and (self._write(path, None) if answer else self._save_copy(path))
        except InputError as error:
            advice = tr("Your plan is still open, with all its changes.")
            answer = choose(self._window, advice, str(error), [tr("Try again"), tr("Save elsewhere…")], icon=WARNING)
            return answer is not None and (self.save_as() if answer else self._write(path, expected))
        self.path, self.stamp, self._on_disk = path, stamp, plan
        remember_file(path)
        self.changed.emit()
        self.saved.emit(tr("Saved {path}").format(path=path))
        return True

    def _save_copy(self, original: Path) -> bool:
        return self.save_as(tr("{name} (copy)").format(name=original.stem) + SUFFIX)
