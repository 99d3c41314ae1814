import json

import pytest

from clspo_app.cli import main
from clspo_app.plan import save_plan
from tiny_plans import item, plan_of, scheduled

PLAN = plan_of(item("A", [40, 30, 0], orders=[25, 30, 0]), overtime_limit=5, overtime_cost=3)


def asked(tmp_path, *words, plan=PLAN):
    save_plan(plan, path := tmp_path / "plan.clspo")
    before = path.read_bytes()
    status = main(["promise", str(path), *words])
    assert path.read_bytes() == before
    return status


@pytest.mark.parametrize(
    ("quantity", "period", "extra_cost"), [(15, 1, 0), (20, 1, 15), (21, 3, 0), (41, 3, 1), (999, None, None)]
)
def test_json(tmp_path, capsys, quantity, period, extra_cost):
    words = "--item", "A", "--quantity", str(quantity), "--seconds", "300", "--json"
    assert asked(tmp_path, *words, plan=scheduled(PLAN, [40, 30, 0])) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer == {"available": [15, 15, 15], "period": period, "extra_cost": pytest.approx(extra_cost)}


def test_in_words(tmp_path, capsys):
    assert (
        asked(tmp_path, "--item", "A", "--quantity", "20", "--seconds", "300", plan=scheduled(PLAN, [40, 30, 0])) == 0
    )
    assert capsys.readouterr().out.splitlines()[:3] == [
        "The earliest date with nothing else later is 10 Jan 2027.",
        "Extra cost: 15 EUR.",
        "Extra overtime: 5 hours on L1 in 2027-W01.",
    ]


def test_bad_input(tmp_path, capsys):
    assert asked(tmp_path, "--item", "A", "--quantity", "1") == 2
    assert "no schedule" in capsys.readouterr().err
    assert asked(tmp_path, "--item", "a", "--quantity", "1") == 2
    assert 'There is no item "a". Did you mean "A"?' in capsys.readouterr().err
    for quantity in ("0", "nan", "1e13"):
        with pytest.raises(SystemExit, match="2"):
            asked(tmp_path, "--item", "A", "--quantity", quantity)
