import os
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parent.parent


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "packaging" / "requirements.txt").read_text(encoding="utf-8")
    pins = dict(re.findall(r"^([\w-]+)==(\S+)$", lines, re.MULTILINE))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_wheel_holds_every_file_and_works_from_any_folder(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site packages"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    for package in (ROOT / "clspo_app", ROOT / "solver" / "clspo_solver", ROOT / "resources" / "clspo_resources"):
        sources = [path for path in package.rglob("*.*") if "__pycache__" not in path.parts]
        assert [path for path in sources if not (site / path.relative_to(package.parent)).exists()] == []
    script = (
        "from clspo_app.ui.features.help.manual_page import MANUAL;"
        "print(MANUAL, (MANUAL / 'pictures/pin.png').exists());"
        "import clspo_resources; from clspo_app import cli; from clspo_app.plan import save_plan;"
        "from clspo_app.plan.storage import examples;"
        "print(clspo_resources.__file__); save_plan(examples.load_example('shafts'), 'a.clspo');"
        "cli.main(['solve', 'a.clspo', '--method', 'lot-for-lot', '--json', '-o', 'a.xlsx'])"
    )
    environment = os.environ | {"PYTHONPATH": str(site)}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    manual, resources = printed.splitlines()[:2]
    assert b"site packages" in resources
    assert b"site packages" in manual
    assert manual.endswith(b"True")
    assert (tmp_path / "a.xlsx").exists()
