"""Reading all of a plan's source files again, as one import."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from clspo_app.plan.model.errors import Fault, InputError
from clspo_app.plan.model.plan import Plan
from clspo_app.sheets.importing.comparison import changes_between
from clspo_app.sheets.importing.options import Doubt, Options
from clspo_app.sheets.importing.preview import Preview, Source, open_source, preview_import
from clspo_app.sheets.importing.progress import Progress, part_of
from clspo_app.sheets.importing.sources import SourceFile, sources_of, with_sources
from clspo_app.text import tr


@dataclass(frozen=True)
class Reread:
    """One of the files."""

    file: SourceFile
    source: Source | None
    """None if it cannot be opened."""
    options: Options
    trouble: str = ""
    """Why it cannot."""
    is_wanted: bool = True

    @property
    def name(self) -> str:
        return (self.source.path if self.source else self.file.path).name


@dataclass(frozen=True)
class RefreshStep:
    reread: Reread
    before: Plan
    """With the files before this one in it."""
    preview: Preview


@dataclass(frozen=True)
class Refresh:
    steps: Sequence[RefreshStep]
    plan: Plan | None
    """None while a file that is wanted has faults or questions."""
    changes: Sequence[str] = ()

    @property
    def wanted(self) -> list[RefreshStep]:
        return [step for step in self.steps if step.reread.is_wanted]

    @property
    def is_ready(self) -> bool:
        return self.plan is not None and all(step.preview.is_ready for step in self.steps)


def open_sources(plan: Plan, plan_folder: Path | None, progress: Progress = lambda _: None) -> list[Reread]:
    """Raises InputError if the plan remembers none."""
    if not (files := sources_of(plan)):
        raise InputError(tr("This plan remembers no files. Import each of them once, and it can read them again."))
    return [
        _opened(file, plan_folder, part_of(progress, position / len(files), (position + 1) / len(files)))
        for position, file in enumerate(files)
    ]


def _opened(file: SourceFile, plan_folder: Path | None, progress: Progress) -> Reread:
    if (path := file.newest_copy(plan_folder)) is None:
        return Reread(file, None, Options(), tr("It is no longer in {folder}.").format(folder=file.path.parent))
    try:
        source = open_source(path, progress)
    except InputError as error:
        return Reread(file, None, Options(), str(error))
    return Reread(file, source, file.options_for(source.sheets))


def preview_refresh(plan: Plan, rereads: Sequence[Reread], progress: Progress = lambda _: None) -> Refresh:
    """A file that is not wanted stays among the plan's sources. One that is not in `rereads` is forgotten."""
    steps, files, current = [], [], with_sources(plan, ())
    for position, reread in enumerate(rereads):
        preview = _preview(current, reread, part_of(progress, position / len(rereads), (position + 1) / len(rereads)))
        steps.append(RefreshStep(reread, current, preview))
        read_now = sources_of(preview.plan) if preview.plan else []
        files += read_now or [reread.file]
        current = with_sources(preview.plan, ()) if preview.plan else current
    if any(step.reread.is_wanted and step.preview.plan is None for step in steps):
        return Refresh(steps, None)
    return Refresh(steps, with_sources(current, files), changes_between(plan, current))


def _preview(plan: Plan, reread: Reread, progress: Progress) -> Preview:
    if not reread.is_wanted:
        return Preview(doubts=[Doubt(tr("It is left out this time."))])
    if reread.source is None:
        return Preview(faults=[Fault("", reread.trouble)])
    preview = preview_import(reread.source, plan, reread.options, progress)
    if reread.file.snapshots and reread.source.checksum == reread.file.checksum:
        preview.doubts.append(Doubt(tr("It is the same as when it was last read. Has it been exported again?")))
    return preview
