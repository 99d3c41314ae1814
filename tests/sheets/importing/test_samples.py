"""Files as people save them, through the command line. samples/expected.json says what each means."""

import json

import pytest

from clspo_app.cli import main
from clspo_app.plan import load_plan, save_plan
from clspo_app.plan.analysis.arrays import to_problem
from spreadsheets import SAMPLES, base, bills_of, changeovers_of, routings_of, rows_of, ways_to_make, write_text

EXPECTED = {
    (folder / name).relative_to(SAMPLES).as_posix(): answer
    for folder in (SAMPLES, SAMPLES / "erp")
    for name, answer in json.loads((folder / "expected.json").read_text(encoding="utf-8")).items()
}


def clspo_import(*words):
    return main(["import", *map(str, words)])


def found_and_meant(plan, answer):
    codes, problem = [item.code for item in plan.items], to_problem(plan)
    yield (str(plan.calendar.start), plan.calendar.bucket), (answer["start"], answer["bucket"])
    yield len(codes), answer.get("count", len(answer.get("demand") or codes))
    for code, demand in (answer.get("demand") or {}).items():
        yield rows_of(plan, "demand")[code], demand
    for code, totals in answer.get("totals", {}).items():
        yield [sum(rows_of(plan, "demand")[code][first:end]) for first, end, _ in totals], [t[2] for t in totals]
    for code, fields in answer.get("items", {}).items():
        for field, value in fields.items():
            if field.endswith("_time"):
                yield routings_of(plan)[code][0][1 if field == "unit_time" else 2], value
                continue
            tables = {"due": problem.due, "pinned": problem.pinned_lots}
            row = tables[field][codes.index(code)].tolist() if field in tables else rows_of(plan, field)[code]
            yield row, value if isinstance(value, list) else [value] * plan.calendar.periods
    for field, values in answer.get("resource", {}).items():
        yield rows_of(plan, field, "resources"), {"L1": values}
    if "uses" in answer:
        yield bills_of(plan), {(parent, part): quantity for parent, part, quantity in answer["uses"]}
    for code, steps in answer.get("ways", {}).items():
        yield list(ways_to_make(plan, code).values()), [[tuple(step)] for step in steps]
    if "changeovers" in answer:
        yield (
            changeovers_of(plan),
            {(line, before, after): hours for line, before, after, hours in answer["changeovers"]},
        )


@pytest.mark.parametrize("name", [name for name, answer in EXPECTED.items() if "refused" not in answer])
def test_read_as_meant(name, tmp_path):
    answer, file = EXPECTED[name], SAMPLES / name
    out, again = tmp_path / "out.clspo", tmp_path / "again.clspo"
    options = answer.get("options", [])
    into = ["--into", file.parent / answer["into"]] if "into" in answer else []
    assert clspo_import(file, *into, *options, "-o", out) == 0
    assert clspo_import(file, "--into", out, *options, "-o", again) == 0
    plan = load_plan(out)
    assert load_plan(again) == plan
    for found, meant in found_and_meant(plan, answer):
        assert found == meant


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
