"""The examples in the manual run, and the manual leaves no key out."""

import re
from pathlib import Path

from clspo_app.cli import main
from clspo_app.plan import Plan, load_plan
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.order_lines import OrderLine
from clspo_app.plan.model.records import Alternative, Changeover, Component, Forecast, Item, Resource, Step, Store
from clspo_app.plan.model.scenario import Adjustment, Scenario
from clspo_app.plan.model.schedule import Release, Schedule
from clspo_app.plan.model.settings import PlanSettings

DOCS = Path(__file__).parents[2] / "docs"
PLAN_FILE, COMMAND_LINE = ((DOCS / page).read_text(encoding="utf-8") for page in ("plan-file.md", "command-line.md"))


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("shafts.clspo").write_text(blocks(PLAN_FILE, "json")[0])
    for command in blocks(COMMAND_LINE, "sh")[0].splitlines():
        assert main(command.split()[1:]) == 0, command
    for program in blocks(COMMAND_LINE, "python"):
        exec(program, {})
    assert load_plan("solved.clspo").schedule.production == {"0017": (200, 0, 200)}
    assert load_plan("next.clspo").schedule.production == {"0017": (0, 200, 0)}


def test_every_key_is_described():
    records = (Plan, Calendar, Resource, Item, Step, Schedule, Release, PlanSettings, Scenario, Adjustment)
    records += (Alternative, Changeover, Component, Forecast, OrderLine, Store)
    keys = [spec.serialization_alias or key for record in records for key, spec in record.model_fields.items()]
    assert [key for key in keys if f"`{key}`" not in PLAN_FILE] == []
