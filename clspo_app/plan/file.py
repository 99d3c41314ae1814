"""Reading and writing plan files."""

import json
from pathlib import Path

from clspo_app.plan.plan import Plan


def load_plan(path: str | Path) -> Plan:
    return Plan.model_validate(json.loads(Path(path).read_text(encoding="utf-8-sig")))


def save_plan(plan: Plan, path: str | Path) -> None:
    content = {"format": plan.format, "version": plan.version, "resources": [], "items": []}
    Path(path).write_text(json.dumps(content | plan.model_dump(mode="json", exclude_defaults=True)), encoding="utf-8")
