"""An import worked out in full, but not yet made: the plan that it gives, and how it got there."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from clspo_app.plan.analysis.catch_up import Difference, differences
from clspo_app.plan.edits import change_calendar
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import Fault, InputError, quoted
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.plan import Plan, new_plan
from clspo_app.sheets.export.inputs_workbook import ROUTINGS_SHEET
from clspo_app.sheets.importing.files import read_sheets
from clspo_app.sheets.importing.files.sheet import Sheet
from clspo_app.sheets.importing.merge.combining import Combination, table_name
from clspo_app.sheets.importing.merge.horizon import calendar_for, keeps_its_calendar, lengthened
from clspo_app.sheets.importing.merge.merger import Merger, NoLineError, Total
from clspo_app.sheets.importing.options import Horizon, Options, Question
from clspo_app.sheets.importing.progress import Progress, part_of
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.read.table_reader import read_table
from clspo_app.sheets.importing.recognise.own_workbook import empty_plan_of
from clspo_app.sheets.importing.recognise.table_choice import choose_tables
from clspo_app.sheets.importing.wording import some
from clspo_app.text import tr

MOST_MAPPINGS = 50


@dataclass(frozen=True)
class Source:
    """A file's cells. It is read once, however often the planner corrects the preview."""

    path: Path
    sheets: Sequence[Sheet]


@dataclass
class Preview:
    readings: list[Reading] = field(default_factory=list)
    plan: Plan | None = None
    """None while there are faults or questions."""
    faults: list[Fault] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    new_items: list[str] = field(default_factory=list)
    new_lines: list[str] = field(default_factory=list)
    surprises: list[tuple[str, Difference]] = field(default_factory=list)
    """By item: where imported stock and orders differ from what a scheduled plan expected."""
    horizon: Horizon = "keep"
    file_calendar: Calendar | None = None
    longer_calendar: Calendar | None = None
    """The plan's own, lengthened to take what lies past it."""

    @property
    def used(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.is_used]

    @property
    def bad_cells(self) -> list[Fault]:
        return [fault for reading in self.used for _, fault in sorted(reading.bad_cells.items())]


def open_source(path: Path, progress: Progress = lambda _: None) -> Source:
    """Raises InputError."""
    return Source(path, read_sheets(path, progress))


def preview_import(source: Source, plan: Plan | None, options: Options, progress: Progress = lambda _: None) -> Preview:
    """Import into this plan, or into a new one. What is wrong with the file is in the preview, and is not raised."""
    preview = Preview()
    try:
        _work_out(preview, source, plan, options, progress)
    except InputError as error:
        preview.faults += error.faults
    return preview


def _work_out(preview: Preview, source: Source, plan: Plan | None, options: Options, progress: Progress) -> None:
    own = empty_plan_of(source.sheets)
    choices = choose_tables(
        source.sheets, source.path.stem, plan or own, options, bool(own), part_of(progress, 0, 0.05)
    )
    preview.readings = [Reading(**vars(choice)) for choice in choices]
    sizes = [len(reading.table.body) * reading.is_used for reading in preview.readings]
    for position, reading in enumerate(preview.readings):
        if reading.is_used:
            start, end = (0.05 + 0.75 * sum(sizes[:count]) / sum(sizes) for count in (position, position + 1))
            read_table(reading, plan or own, options, part_of(progress, start, end))
            preview.questions += [*reading.table.questions, *reading.questions]
    used = preview.used
    if not used and not own:
        raise InputError(_why_nothing(preview.readings))
    preview.faults = [] if options.skip_bad_cells else preview.bad_cells
    if preview.faults or preview.questions:
        return
    if not own and not any(reading.rows_read or reading.inputs.covers for reading in used):
        raise InputError(tr("None of the rows has anything to import."))
    combination = Combination(used, options.add_up)
    preview.questions, preview.notes = combination.questions, combination.notes
    preview.faults = [
        Fault(
            quoted(code),
            tr("it is in {one} in one table, and in {other} in another").format(one=quoted(one), other=quoted(other)),
        )
        for code, (one, other) in combination.unit_clashes.items()
    ]
    if preview.faults or preview.questions:
        return
    if own and any(r.table.sheet.name == ROUTINGS_SHEET and r.mapping.use is not False for r in preview.readings):
        combination.inputs.routed.update(combination.inputs.items)  # an item that it leaves out has no routing
    base = _base_plan(preview, source, plan, own, combination.inputs, options)
    merger = Merger(base, combination.inputs, options.line, is_exact=bool(own))
    try:
        merged = merger.merged(part_of(progress, 0.8, 1))
    except NoLineError as error:
        text = tr("The file names no line for its times or hours. Which line are they for?")
        preview.questions.append(Question(text, "--line CODE", "line", tuple((line, line) for line in error.lines)))
        return
    preview.totals = merger.totals
    preview.new_items = [item.code for item in merged.items[len(base.items) :]]
    preview.new_lines = [line.code for line in merged.resources[len(base.resources) :]]
    preview.notes += [*merger.notes, *_near_misses(base, preview.new_items)]
    if base.schedule and {"opening_stock", "orders"} & {total.field for total in merger.totals}:
        found = zip(merged.items, differences(base, merged), strict=True)
        preview.surprises = [(item.code, change) for item, change in found if change.of_stock or change.of_orders]
    preview.plan = merged if own else _remembering(merged, preview.readings)


def _why_nothing(readings: Sequence[Reading]) -> list[Fault]:
    faults = []
    for reading in readings:
        cause = reading.lack or tr("it is hidden or left out")
        headers = some(quoted(column.header) for column in reading.table.columns if column.header)
        text = tr("{table} cannot be imported: {cause}. Its headers, in row {row}, are {headers}.")
        faults.append(
            Fault(
                "",
                text.format(table=table_name(reading), cause=cause, row=reading.table.header_row + 1, headers=headers),
            )
        )
    return faults


def _base_plan(
    preview: Preview, source: Source, plan: Plan | None, own: Plan | None, inputs: DatedInputs, options: Options
) -> Plan:
    """The plan to merge into, with the calendar that it is to have."""
    is_new = plan is None or options.horizon == "file"
    try:
        preview.file_calendar = own.calendar if own else calendar_for([r.inputs for r in preview.used], options.bucket)
    except InputError:
        if is_new or (options.horizon == "fitting" and plan and not plan.items):
            raise
    if plan is None:
        plan = own or new_plan(date.today()).replace(name=source.path.stem)
        return plan.replace(calendar=preview.file_calendar or plan.calendar.replace(**_first_period(options)))
    if own:
        plan = plan.replace(name=own.name or plan.name, currency=own.currency or plan.currency)
    preview.longer_calendar = lengthened(plan.calendar, inputs)
    preview.horizon = options.horizon
    if options.horizon == "fitting":
        preview.horizon = "keep" if keeps_its_calendar(plan, preview.file_calendar or plan.calendar) else "file"
    if not plan.name and not plan.items and not own:
        plan = plan.replace(name=source.path.stem)
    wanted = {"lengthen": preview.longer_calendar, "file": preview.file_calendar}.get(preview.horizon)
    return change_calendar(plan, wanted) if wanted else plan


def _first_period(options: Options) -> dict[str, object]:
    """Of a new plan from a file without dates."""
    if options.bucket == "month":
        return {"bucket": "month", "start": date.today().replace(day=1)}
    return {"bucket": options.bucket or "week"}


def _near_misses(plan: Plan, new_codes: Sequence[str]) -> list[str]:
    def simplified(code: str) -> str:
        return code.casefold().replace(" ", "").lstrip("0")

    known = {simplified(item.code): item.code for item in plan.items}
    pairs = [f"{code} / {known[simplified(code)]}" for code in new_codes if simplified(code) in known]
    text = tr("New codes differ from the plan's only by zeros, spaces or case, and become other items: {codes}.")
    return [text.format(codes=some(pairs))] if pairs else []


def _remembering(plan: Plan, readings: Sequence[Reading]) -> Plan:
    mappings = {(mapping.headers, mapping.source): mapping for mapping in plan.import_mappings}
    for reading in readings:
        mapping = reading.mapping
        if reading.is_used or mapping.use is not None:
            if reading.is_used and mapping.quantities:
                mapping = mapping.replace(quantities=reading.table.quantities)
            if mapping != ImportMapping(headers=mapping.headers, source=mapping.source):
                mappings[mapping.headers, mapping.source] = mapping
    return plan.model_copy(update={"import_mappings": tuple(mappings.values())[-MOST_MAPPINGS:]})
