"""The version, the paper that the program builds on, and the licences of what it uses."""

import re
import sys
from importlib.metadata import Distribution, PackageNotFoundError, distribution, version
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLabel, QListWidget, QPlainTextEdit, QWidget

from clspo_app.text import tr
from clspo_app.ui.core.dialog_frame import MARGINS, resize_within_screen
from clspo_app.ui.core.icons import program_icon
from clspo_app.ui.core.messages import PROGRAM, plain_label

PAPER = (
    "Çağatay Iris and Mehmet Mutlu Yenisey, “An Efficient Heuristic Algorithm for Capacitated Lot Sizing Problem "
    "with Overtime Decisions”, APMS 2011, pp. 107–114, doi:10.1007/978-3-642-33980-6_13"
)


def show_about(parent: QWidget) -> None:
    dialog = AboutDialog(parent)
    dialog.exec()
    dialog.deleteLater()


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("About CLSPO"))
        resize_within_screen(self, 900, 560)
        logo = QLabel()
        logo.setPixmap(program_icon().pixmap(56))
        credit = plain_label(
            tr("The planning model and the two-stage heuristic are from: {paper}.").format(paper=PAPER), wrap=True
        )
        credit.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._licences = licences()
        self.names = QListWidget()
        self.names.setAccessibleName(tr("Libraries"))
        self.names.addItems(sorted(self._licences, key=str.lower))
        self.licence = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.licence.setAccessibleName(tr("Licence"))
        self.names.currentRowChanged.connect(self._show_licence)
        self.names.setCurrentRow(0)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        libraries = tr("It is built on these libraries. Qt is used under the LGPL, version 3, and may be replaced.")
        layout = QGridLayout(self)
        layout.addWidget(logo, 0, 0, 2, 1)
        layout.addWidget(plain_label(f"{PROGRAM} {version('clspo')}", "figure"), 0, 1, 1, 2)
        layout.addWidget(
            plain_label(tr("Production planning with overtime. It never uses the network."), "muted"), 1, 1, 1, 2
        )
        layout.addWidget(credit, 2, 0, 1, 3)
        layout.addWidget(plain_label(libraries, wrap=True), 3, 0, 1, 3)
        layout.addWidget(self.names, 4, 0, 1, 2)
        layout.addWidget(self.licence, 4, 2)
        layout.addWidget(buttons, 5, 0, 1, 3)
        layout.setColumnStretch(1, 1)
        layout.setColumnStretch(2, 4)
        layout.setSpacing(10)
        layout.setContentsMargins(MARGINS)

    def _show_licence(self, row: int) -> None:
        self.licence.setPlainText(self._licences[self.names.item(row).text()])


def licences() -> dict[str, str]:
    """By name and version. The program for Windows has a folder of them, which covers Python and Qt as well."""
    if getattr(sys, "frozen", False):
        paths = Path(sys.executable).with_name("clspo-licences").glob("*.txt")
        return {path.stem: path.read_text(encoding="utf-8") for path in paths}
    return {f"{library.name} {library.version}": licence_of(library) for library in _needed_by("clspo", {}).values()}


def licence_of(library: Distribution) -> str:
    """As the library itself states it: the name of its licence, then its licence files."""
    named = [*(library.metadata.get_all("License-Expression") or library.metadata.get_all("License") or [])]
    paths = [path for path in library.files or [] if path.parts[0].endswith(".dist-info")]
    texts = [path.read_binary() for path in paths if re.search("licen[cs]e|copying", str(path), re.IGNORECASE)]
    return "\n\n".join([*named, *(text.decode(errors="replace") for text in texts)])


def _needed_by(name: str, found: dict[str, Distribution]) -> dict[str, Distribution]:
    for requirement in distribution(name).requires or []:
        needed = re.split(r"[^\w.-]", requirement)[0]
        if not re.search(r"extra\s*==", requirement):
            try:
                library = distribution(needed)
            except PackageNotFoundError:  # needed on another system only
                continue
            if library.name not in found:
                found[library.name] = library
                _needed_by(needed, found)
    return found
