"""One text file for each thing that is bundled, which About shows. Runs in the Windows Python, from clspo.spec."""

import csv
import json
import platform
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.metadata import distribution, distributions, version
from pathlib import Path

from clspo_app.ui.features.help.about import licence_of

NOTICES = Path(__file__).with_name("notices")
PYTHON = Path(sys.base_prefix)
QT = {"PySide6_Essentials", "shiboken6"}
"""Their wheels hold only the commercial licence, which is not the one in use."""
MICROSOFT = ("vcruntime140", "msvcp140")

Package = tuple[str, str, set[Path], Callable[[], str]]
"""Its name, version and files, and how to read its licence."""


def write_licences(bundled: Iterable[Path], folder: Path) -> None:
    """Fails on a file whose origin is unknown, so that nothing ships without its licence."""
    unexplained = {path for path in bundled if not path.name.lower().startswith(MICROSOFT)}
    texts = {
        f"Qt and PySide6 {version('PySide6_Essentials')}": _notices("Qt", "LGPL-3.0", "GPL-3.0"),
        f"Python {platform.python_version()}": _joined(PYTHON.glob("LICENSE*.txt")),
        f"PyInstaller {version('pyinstaller')}": licence_of(distribution("pyinstaller")),
        "Microsoft Visual C++ runtime": _notices("Microsoft"),
    }
    for name, release, files, read in (*_wheels(), *_conda_packages()):
        if files & unexplained and name not in {*QT, "python", "pyinstaller"}:
            texts[f"{name} {release}"] = read()
        unexplained -= files
    unexplained = {path for path in unexplained if not _is_part_of_python(path)}
    if missing := [*map(str, unexplained), *(name for name, text in texts.items() if len(text) < 200)]:
        sys.exit("No licence was found for:\n" + "\n".join(sorted(missing)))
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text.replace("\r\n", "\n"), encoding="utf-8")


def _wheels() -> Iterator[Package]:
    for library in distributions():
        # Not `library.files`, which looks for each file on the disk: that takes minutes under Wine.
        folder, record = Path(library.locate_file("")), csv.reader((library.read_text("RECORD") or "").splitlines())
        yield library.name, library.version, {folder / row[0] for row in record if row}, partial(licence_of, library)


def _conda_packages() -> Iterator[Package]:
    """conda-forge's Python takes zlib, expat and the like from packages of their own."""
    for record in (PYTHON / "conda-meta").glob("*.json"):
        package, read = json.loads(record.read_bytes()), partial(_joined, record.with_suffix("").rglob("*"))
        yield package["name"], package["version"], {PYTHON / file for file in package["files"]}, read


def _is_part_of_python(path: Path) -> bool:
    return path.name == "base_library.zip" or (path.is_relative_to(PYTHON) and "site-packages" not in path.parts)


def _notices(*names: str) -> str:
    return _joined(NOTICES / f"{name}.txt" for name in names)


def _joined(paths: Iterable[Path]) -> str:
    return "\n\n".join(path.read_text(encoding="utf-8", errors="replace") for path in paths if path.is_file())
