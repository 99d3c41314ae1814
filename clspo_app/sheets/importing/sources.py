"""The files that a plan was imported from, and how, so that they can be read again."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath

from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.plan import Plan
from clspo_app.sheets.importing.files.sheet import Sheet
from clspo_app.sheets.importing.memory import SOURCE_FILE, entries, remembering
from clspo_app.sheets.importing.options import Options
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import QUANTITIES
from clspo_app.sheets.importing.recognise.table import Table

OTHER_SHEETS = "*"
_DATE_IN_A_NAME = re.compile(
    r"(?<!\d)(?:\d{1,4}[-._ ]\d\d?[-._ ]\d{1,4}|20[2-9]\d(?:[-._ ]?\d\d){0,5}|\d{6}|\d{8})(?:[-_ T]\d[\d._-]*\d)?(?!\d)"
    r"|(?<![a-z])(?:week|wk|cw|kw|w|sem)[-_ ]?\d\d?(?!\d)| ?\(\d\d?\)$",
    re.IGNORECASE,
)
"""Also the (1) that a browser adds to a download."""


@dataclass(frozen=True)
class SourceFile:
    path: Path
    checksum: str = ""
    kinds: Mapping[str, str] = field(default_factory=dict)
    """By `_table_id`: the field that a table's plain quantities went to, or `ignore` if it was left out."""
    header_rows: Mapping[str, int] = field(default_factory=dict)
    line: str = ""
    add_up: bool = False
    snapshots: tuple[str, ...] = ()
    """The fields that it replaces whole."""
    has_only_snapshots: bool = False

    @classmethod
    def of(cls, path: Path, checksum: str, readings: Sequence[Reading], options: Options) -> "SourceFile":
        kinds = {_table_id(r.table): r.table.quantities for r in readings if r.is_used}
        kinds |= {_table_id(r.table): "ignore" for r in readings if r.mapping.use is False}
        if options.sheets:
            kinds[OTHER_SHEETS] = "ignore"
        rows = {_table_id(r.table): r.table.header_row for r in readings if r.table.key in options.header_rows}
        used = [reading.inputs.snapshots - {"expiring"} for reading in readings if reading.is_used]
        snapshots = tuple(sorted(set().union(*used)))
        return cls(path.absolute(), checksum, kinds, rows, options.line, options.add_up, snapshots, all(used))

    @classmethod
    def from_entry(cls, entry: ImportMapping) -> "SourceFile":
        said = entry.columns
        rows = {
            key[4:]: int(row) for key, row in said.items() if key.startswith("row ") and re.fullmatch("[0-9]{1,9}", row)
        }
        return cls(
            Path(entry.source),
            checksum=said.get("checksum", ""),
            kinds={table: kind for table, kind in entry.labels.items() if kind in ("", "ignore", *QUANTITIES.values())},
            header_rows=rows,
            line=said.get("line", ""),
            add_up="add up" in said,
            snapshots=tuple(said.get("replaces", "").split()),
            has_only_snapshots="nothing else" in said,
        )

    def as_entry(self) -> ImportMapping:
        said = {"checksum": self.checksum, "line": self.line, "replaces": " ".join(self.snapshots)}
        said |= {"add up": "yes" if self.add_up else "", "nothing else": "yes" if self.has_only_snapshots else ""}
        said |= {f"row {table}": str(row) for table, row in self.header_rows.items()}
        columns = {key: text for key, text in said.items() if text}
        path = str(self.path).encode(errors="replace").decode()  # a name that is no Unicode could not be saved
        return ImportMapping(headers=SOURCE_FILE, source=path, labels=dict(self.kinds), columns=columns)

    def options_for(self, sheets: Sequence[Sheet]) -> Options:
        """That read a new copy of it the same way."""
        options = Options(line=self.line, add_up=self.add_up, suggests=True)
        names = [_sheet_id(sheet) for sheet in sheets]
        for table, kind in self.kinds.items():
            name, _, count = table.rpartition("/")
            is_renamed = len(sheets) == 1 and all(other.rpartition("/")[0] == name for other in self.kinds)
            if (name in names or is_renamed) and count.isdecimal():
                key = 0 if is_renamed else names.index(name), int(count)
                chosen = ImportMapping(use=False) if kind == "ignore" else ImportMapping(use=True, quantities=kind)
                options = options.corrected(key, chosen)
                if table in self.header_rows:
                    options = replace(options, header_rows={**options.header_rows, key: self.header_rows[table]})
        if OTHER_SHEETS in self.kinds:
            wanted = {table.rpartition("/")[0] for table in self.kinds}
            options = replace(options, sheets=tuple(sheet.name for sheet in sheets if _sheet_id(sheet) in wanted))
        return options

    def newest_copy(self, plan_folder: Path | None) -> Path | None:
        """In its folder, or else beside the plan: the file itself, or a newer one with another date in its name."""
        pattern = _name_without_date(self.path.name)
        for folder in filter(None, (self.path.parent, plan_folder)):
            with suppress(OSError):
                copies = [
                    path for path in folder.iterdir() if _name_without_date(path.name) == pattern and path.is_file()
                ]
                if copies:
                    return max(copies, key=lambda path: (path.stat().st_mtime, path.name))
        return None

    def takes_the_place_of(self, other: "SourceFile") -> bool:
        is_copy = _name_without_date(other.path.name) == _name_without_date(self.path.name)
        is_overwritten = other.has_only_snapshots and set(other.snapshots) <= set(self.snapshots)
        return (is_copy and other.path.parent == self.path.parent) or is_overwritten


def _name_without_date(name: str) -> str:
    file = PureWindowsPath(name)  # a plan from Windows may be opened elsewhere
    return _DATE_IN_A_NAME.sub("", file.stem).strip(" -_").casefold() + file.suffix.casefold()


def _sheet_id(sheet: Sheet) -> str:
    return _DATE_IN_A_NAME.sub("", sheet.name)


def _table_id(table: Table) -> str:
    return f"{_sheet_id(table.sheet)}/{table.key[1]}"


def sources_of(plan: Plan) -> list[SourceFile]:
    """In the order in which they were imported."""
    return list(map(SourceFile.from_entry, entries(plan, SOURCE_FILE)))


def with_source(plan: Plan, file: SourceFile) -> Plan:
    """It comes last, as it was imported last."""
    return with_sources(plan, [*(other for other in sources_of(plan) if not file.takes_the_place_of(other)), file])


def with_sources(plan: Plan, files: Iterable[SourceFile]) -> Plan:
    return remembering(plan, (file.as_entry() for file in files), forgotten=entries(plan, SOURCE_FILE))
