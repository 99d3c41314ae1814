"""Files as people save them, through the command line. samples/expected.json says what each means."""

import json

import pytest

from clspo_app.cli import main
from clspo_app.plan import load_plan, save_plan
from clspo_app.plan.model.fields import per_period
from spreadsheets import SAMPLES, base, routings_of, rows_of, write_text

EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


def clspo_import(*words):
    return main(["import", *map(str, words)])


@pytest.mark.parametrize("name", [name for name, answer in EXPECTED.items() if "refused" not in answer])
def test_read_as_meant(name, tmp_path):
    answer, out, again = EXPECTED[name], tmp_path / "out.clspo", tmp_path / "again.clspo"
    options = answer.get("options", [])
    into = ["--into", SAMPLES / answer["into"]] if "into" in answer else []
    assert clspo_import(SAMPLES / name, *into, *options, "-o", out) == 0
    assert clspo_import(SAMPLES / name, "--into", out, *options, "-o", again) == 0
    plan = load_plan(out)
    assert load_plan(again) == plan
    assert (str(plan.calendar.start), plan.calendar.bucket) == (answer["start"], answer["bucket"])
    if answer["demand"]:
        assert rows_of(plan, "demand") == answer["demand"]
    for code, totals in answer.get("totals", {}).items():
        assert [sum(rows_of(plan, "demand")[code][first:end]) for first, end, _ in totals] == [t[2] for t in totals]
    for code, fields in answer.get("items", {}).items():
        for field, value in fields.items():
            if field.endswith("_time"):
                assert routings_of(plan)[code][0][1 if field == "unit_time" else 2] == value
            else:
                wanted = tuple(value) if isinstance(value, list) else value
                assert rows_of(plan, field)[code] == list(per_period(wanted, plan.calendar.periods))
    for field, values in answer.get("resource", {}).items():
        assert rows_of(plan, field, "resources") == {"L1": values}


@pytest.mark.parametrize("name", [name for name, answer in EXPECTED.items() if "refused" in answer])
def test_refused_without_writing(name, tmp_path, capsys):
    assert clspo_import(SAMPLES / name, "-o", tmp_path / "out.clspo") == 2
    message = capsys.readouterr().err
    assert all(word in message for word in EXPECTED[name]["refused"])
    assert not (tmp_path / "out.clspo").exists()


def test_flags_correct_the_reading_and_the_summary_tells_what_was_done(tmp_path, capsys):
    content = (
        "Item;Due;Qty\nNr;Wann;Takt;Wieviel;Lage\nA;01/02/2027;1;1.250;auf\nA;01/03/2027;1;7;zu\nA;02/02/2027;1;x;auf"
    )
    file, plan = write_text(tmp_path / "list.csv", content), tmp_path / "plan.clspo"
    save_plan(base(), plan)
    flags = "--header-row 2 --column Nr=item --column D=quantity --column Lage=status --label zu=closed --as orders"
    flags += " --dates dmy --decimal , --lengthen --skip-bad-cells"
    assert clspo_import(file, "--into", plan, *flags.split(), "-o", plan) == 0
    assert rows_of(load_plan(plan), "orders") == {"A": [0, 0, 0, 0, 1250]}
    summary = capsys.readouterr().out
    for words in ("5 weeks", "Orders: 1,250", "1 new item: A", 'Lage is "zu"', "not used: Takt", "Skipped: D5"):
        assert words in summary


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--sheet Nope", '"Forecast"'), ("--column Nope=item", '"Nope"'), ("--column Item=thing", '"thing"')],
)
def test_a_flag_that_names_nothing_is_refused(flags, words, tmp_path, capsys):
    assert clspo_import(SAMPLES / "second-sheet.xlsx", *flags.split(), "-o", tmp_path / "out.clspo") == 2
    assert words in capsys.readouterr().err
