"""What the program remembers for this user, and the folder where it keeps that."""

import os
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QSettings

MOST_RECENT_FILES = 8


def user_folder() -> Path:
    """Holds the preferences, the autosaves and the log. CLSPO_HOME moves it."""
    return Path(os.environ.get("CLSPO_HOME") or user_data_path("CLSPO", appauthor=False))


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    """Latest first. None is looked for: a shared drive that is offline would stall the window."""
    return [Path(line) for line in str(preferences().value("recent", "")).split("\n") if line]


def remember_file(path: Path) -> None:
    _keep_recent([path, *(other for other in recent_files() if other != path)])


def forget_file(path: Path) -> None:
    _keep_recent([other for other in recent_files() if other != path])


def _keep_recent(paths: list[Path]) -> None:
    preferences().setValue("recent", "\n".join(map(str, paths[:MOST_RECENT_FILES])))


def solver_threads() -> int | None:
    """None uses every core. This belongs to the computer, so it is not kept in the plan."""
    chosen = str(preferences().value("threads", ""))
    return (int(chosen) or None) if chosen.isdecimal() else None
