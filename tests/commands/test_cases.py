"""Small made-up plans whose right answers are known, through the command line."""

import json
from pathlib import Path

import pytest

from clspo_app.cli import main

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = {
    folder + name: answer
    for folder in ("", "plant/")
    for name, answer in json.loads((CASES / folder / "expected.json").read_text()).items()
}
REFUSED = [name for name, answer in EXPECTED.items() if "refused" in answer]


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in REFUSED])
def test_the_known_answer_is_found(name, method, capsys):
    assert main(["solve", str(CASES / f"{name}.clspo"), "--json", "--method", method]) == 0
    result, answer = json.loads(capsys.readouterr().out), EXPECTED[name]
    for code, lots in answer["production"].items():
        assert result["production"][code] == pytest.approx(lots, rel=1e-7, abs=1e-6)
    if "sequence" in answer:
        assert result["sequence"] == answer["sequence"]
    for code, ways in answer.get("alternatives", {}).items():
        assert result["alternatives"][code] == {way: pytest.approx(lots, abs=1e-6) for way, lots in ways.items()}
    for figure in ("overload", "late", "shortfall", "cost"):
        assert result[figure] == pytest.approx(answer[figure], rel=1e-4, abs=1e-9), figure


@pytest.mark.parametrize("name", REFUSED)
def test_a_faulty_plan_is_refused_by_name(name, capsys):
    assert main(["solve", str(CASES / f"{name}.clspo")]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    for word in EXPECTED[name]["refused"]:
        assert word in printed.err.split("\n", 1)[1]
