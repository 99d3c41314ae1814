"""Opening and saving plan files, so that no work is lost: neither the planner's nor a colleague's."""

import contextlib
import hashlib
import shutil
from pathlib import Path
from typing import Any, NewType

from clspo_app.plan.model.errors import ChangedOnDiskError, DamagedFileError, Fault, InputError, WriteError
from clspo_app.plan.model.plan import FORMAT_NAME, FORMAT_VERSION, Plan
from clspo_app.plan.model.validation import check_plan, plan_from
from clspo_app.plan.storage.atomic import write_atomically
from clspo_app.plan.storage.json_reading import holds_too_much, parse
from clspo_app.plan.storage.json_writing import plan_bytes
from clspo_app.text import tr

MAX_FILE_BYTES = 200_000_000

Stamp = NewType("Stamp", str)
"""Tells one saved version of a file from another by its content: shared drives keep poor time."""


class _NewerVersionError(InputError):
    """The file is not damaged, so its backup, which is older, must not be offered."""


def load_plan(path: str | Path) -> Plan:
    """Open a plan file. Raises InputError, whose text lists every fault."""
    return read_plan(path)[0]


def read_plan(path: str | Path) -> tuple[Plan, Stamp]:
    """The plan, and the stamp to hand to `save_plan` later."""
    path = Path(path)
    heading = Fault("", tr("{name} cannot be opened.").format(name=path.name or path))
    try:
        data = _read(path)
    except OSError as error:
        raise InputError([heading, Fault("", _unreadable(path, error))]) from None
    try:
        return plan_from_bytes(data), _stamp(data)
    except _NewerVersionError as error:
        raise InputError([heading, *error.faults]) from None
    except InputError as error:
        damaged = DamagedFileError([heading, *error.faults])
    del data
    with contextlib.suppress(OSError, InputError):
        plan_from_bytes(_read(backup_of(path)))
        damaged.backup = backup_of(path)
    raise damaged


def plan_from_bytes(data: bytes) -> Plan:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(tr("It is larger than the limit of 200 MB."))
    try:
        content, repeated_keys = parse(data)
        return plan_from(content, _heading_faults(content) + repeated_keys)
    except MemoryError:
        raise InputError(tr("There is not enough memory for it.")) from None


def _heading_faults(content: Any) -> list[Fault]:
    if not isinstance(content, dict) or content.get("format", "calendar" in content and FORMAT_NAME) != FORMAT_NAME:
        raise InputError(tr('It is not a plan file: a plan starts with "format": "clspo-plan".'))
    version = content.get("version")
    if type(version) in (int, float) and FORMAT_VERSION < (version or 0) < 1e9:
        cause = tr("It was saved by a newer CLSPO, in format version {version}. Upgrade CLSPO to open it.")
        raise _NewerVersionError(cause.format(version=version))
    wanted = {"format": f'"{FORMAT_NAME}"', "version": tr("1 or 2")}
    missing = [key for key in wanted if key not in content or content[key] is True]
    return [Fault(key, tr("must be given as {value}").format(value=wanted[key])) for key in missing]


def _read(path: Path) -> bytes:
    """Stops just past the limit, so that a huge file, or a pipe with no end, is never read whole."""
    parts, size = [], 0
    with path.open("rb") as file:
        while size <= MAX_FILE_BYTES and (part := file.read(1 << 24)):
            parts.append(part)
            size += len(part)
    return b"".join(parts)


def _unreadable(path: Path, error: OSError) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return tr("There is no file {path}.").format(path=path)
    with contextlib.suppress(OSError):
        if path.is_dir():
            return tr("It is a folder.")
    if isinstance(error, PermissionError):
        return tr("You may not read it, or another program has locked it.")
    return f"{error.strerror or error}."


def _stamp(data: bytes) -> Stamp:
    return Stamp(hashlib.sha256(data).hexdigest())


def backup_of(path: Path) -> Path:
    return path.parent / f"{path.name}.bak"


def save_plan(plan: Plan, path: str | Path, *, expected: Stamp | None = None, backup: bool = True) -> Stamp:
    """Save atomically, keep the previous version as `PATH.bak`, and return the new stamp.

    With `expected`, the stamp from opening or last saving this file, it raises ChangedOnDiskError rather than
    overwrite what someone else saved since. Any other failure is an InputError, and leaves the old file whole.
    """
    path = Path(path)
    # A file that could not be opened again must never replace one that can.
    check_plan(plan)
    data = plan_bytes(plan)
    if len(data) > MAX_FILE_BYTES or holds_too_much(data):
        cause = tr("{name} was not saved: it would be too large to open again. Remove some scenarios or items.")
        raise WriteError(cause.format(name=path.name))

    def guard_old_version() -> None:
        old = _unchanged_content(path, expected)
        # A damaged file does not push out the good backup that it was just restored from.
        if backup and old is not None and old != data and (expected or _is_whole(old)):
            write_atomically(backup_of(path), old)
            with contextlib.suppress(OSError):
                shutil.copymode(path, backup_of(path))
            # Writing the backup took time, in which a colleague may have saved.
            _unchanged_content(path, expected)

    write_atomically(path, data, guard_old_version if backup or expected else None)
    return _stamp(data)


def _unchanged_content(path: Path, expected: Stamp | None) -> bytes | None:
    try:
        old = _read(path)
    except FileNotFoundError:
        return None
    if expected is not None and _stamp(old) != expected:
        cause = tr("{name} was not saved: someone else has saved it since you opened it.")
        raise ChangedOnDiskError(cause.format(name=path.name))
    return old


def _is_whole(data: bytes) -> bool:
    try:
        parse(data)
    except InputError:
        return False
    return True
