"""Whatever a file holds, it is refused in words or opens as a plan that can be used and saved."""

import json
import os
import random
from pathlib import Path

import pytest

from clspo_app.plan import InputError
from clspo_app.plan.analysis.changes import changes_since_release
from clspo_app.plan.analysis.warnings import warnings_of
from clspo_app.plan.edits.roll import roll
from clspo_app.plan.scenarios.comparison import outcomes_of
from clspo_app.plan.storage.file import plan_from_bytes
from clspo_app.plan.storage.json_writing import plan_bytes

FILES = pytest.mark.parametrize("name", ["every_key.clspo", "whole_plant.clspo"])
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1000"))
ODD_VALUES = [
    *(None, True, 0, -1, 1, 2.5, 1e-9, 1e12, 1e13, 1e308, 10**400, float("nan"), float("inf")),
    *("", " ", "L1", "0017", "list", "one", "\ud800", "\x1b[2J", "{x}", "2027-02-30", "9800-01-01", "month", "demand"),
    *("Jar", "Glass", "Fill 1", "Hot", "pair", ["Jar"], ["Jar", "Old line"], [["Jar"]] * 3, 0.999999, 100_000),
    *([], [1], [1, 2, 3], [None] * 3, [[]], [{}], ["a"] * 3, [0] * 1101, {}, {"code": []}, {"\ud800": 1}, {"": [1]}),
]


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def opens(data):
    try:
        plan = plan_from_bytes(data)
    except InputError as error:
        assert all(str(fault).isprintable() and "Input should" not in fault.cause for fault in error.faults), error
        return False
    assert plan_from_bytes(plan_bytes(plan)) == plan
    warnings_of(plan), outcomes_of(plan), changes_since_release(plan)
    try:
        rolled = roll(plan, 1, 1)
    except InputError:
        return True
    assert plan_from_bytes(plan_bytes(rolled)) == rolled
    return True


@FILES
def test_odd_values_anywhere(name):
    whole = Path(__file__).with_name(name).read_bytes()
    chance, opened = random.Random(1), 0
    for _ in range(ROUNDS):
        content = json.loads(whole)
        for holder, key in chance.sample(list(places(content)), chance.randint(1, 3)):
            if isinstance(holder, dict) and chance.random() < 0.25:
                value = holder.pop(key, None)
                if chance.random() < 0.5:
                    holder[chance.choice([each for each in ODD_VALUES if isinstance(each, str)])] = value
            else:
                holder[key] = chance.choice(ODD_VALUES)
        opened += opens(json.dumps(content).encode())
    assert 0 < opened < ROUNDS


@FILES
def test_damaged_bytes_anywhere(name):
    whole = Path(__file__).with_name(name).read_bytes()
    chance, opened = random.Random(2), 0
    for _ in range(ROUNDS):
        data = bytearray(whole)
        start = chance.randrange(len(data))
        noise = chance.choice([chance.randbytes(2), b"", b"\0" * 8, b"9", b"e9", b'"', whole[start // 2 :][:30]])
        data[start : start + chance.choice([0, 1, 1, 20])] = noise
        opened += opens(bytes(data))
    assert 0 < opened < ROUNDS
