"""Writing a file so that, whatever happens meanwhile, it holds either all of the old bytes or all of the new."""

import contextlib
import errno
import glob
import os
import secrets
import shutil
import time
from collections.abc import Callable
from pathlib import Path

from clspo_app.plan.model.errors import WriteError
from clspo_app.text import tr

RETRY_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)
"""Virus scanners and indexers hold a file for a moment. Excel holds it for good, so the wait is short."""
ABANDONED_AFTER_SECONDS = 3600

_WINDOWS_FILE_IN_USE = (32, 33)  # a sharing violation, a lock violation


def write_atomically(path: str | Path, data: bytes, before_replacing: Callable[[], None] | None = None) -> None:
    """Write `data` to a temporary file beside `path`, then swap it in. Raises WriteError, with the old file whole.

    `before_replacing` runs when the new bytes are safe on the disk, and may raise to call the swap off.
    """
    # Through a link, it is the file linked to that changes.
    target = Path(os.path.realpath(path))
    # The name is cut short so that the temporary file's is never too long where the target's is not.
    prefix = f".{target.name[:40]}."
    temporary = target.parent / f"{prefix}{secrets.token_hex(4)}.tmp"
    try:
        _refuse_unwritable(target)
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, temporary)
        if before_replacing:
            before_replacing()
        _swap_in(temporary, target)
    except OSError as error:
        raise WriteError(_not_written(target, _cause(error, target))) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
    _tidy_up(target.parent, prefix)


def _not_written(target: Path, cause: str) -> str:
    return tr("{name} was not saved: {cause}").format(name=target.name, cause=cause)


def _refuse_unwritable(target: Path) -> None:
    """A swap needs leave of the folder only, so it would replace these without a word."""
    if target.exists() and not target.is_file():
        raise WriteError(_not_written(target, tr("a folder or device has that name. Choose another.")))
    if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise WriteError(_not_written(target, tr("the file is read-only. Save it under another name.")))


def _swap_in(temporary: Path, target: Path) -> None:
    for pause in RETRY_PAUSES:
        try:
            temporary.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    try:
        temporary.replace(target)
    except PermissionError as error:
        # The folder took the temporary file, so what Windows calls "access denied" here is a file in use.
        raise OSError(errno.EBUSY, error.strerror) from error


def _cause(error: OSError, target: Path) -> str:
    folder = target.parent
    if error.errno == errno.EBUSY or getattr(error, "winerror", None) in _WINDOWS_FILE_IN_USE:
        return tr("it is open in another program, such as Excel. Close it there and try again.")
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return tr("the disk is full. Make room, or save it somewhere else.")
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return tr("the folder {folder} is not there. Save it somewhere else.").format(folder=folder)
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return tr("you may not write to the folder {folder}. Save it somewhere else.").format(folder=folder)
    return tr("{reason}. Try another name or folder.").format(reason=error.strerror or error)


def _tidy_up(folder: Path, prefix: str) -> None:
    """Make the swap last through a power cut, where the system can, and drop what killed saves left behind."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    with contextlib.suppress(OSError):
        for leftover in folder.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.tmp"):
            if time.time() - leftover.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                leftover.unlink()
