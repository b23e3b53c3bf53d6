"""What the audit draws. No case is run here."""

import json
import subprocess
import sys
import tomllib
from itertools import islice

import pytest

from striation.benchmarks.audit import coverage, drawing, rules
from striation.benchmarks.audit.features import FEATURES
from striation.benchmarks.audit.study import FULL_RUN


@pytest.fixture(scope="module")
def cases():
    return list(islice(drawing.cases(0), FULL_RUN))


def keys_given(schema, node, value):
    """Each key of a value, as the name of its table in the schema and its own."""
    if "$ref" in node:
        name = node["$ref"].rpartition("/")[2]
        node = schema["$defs"][name] | {"name": name}
    for branch in node.get("anyOf", node.get("oneOf", [])):
        yield from keys_given(schema, branch, value)
    if isinstance(value, list) and isinstance(node.get("items"), dict):
        for item in value:
            yield from keys_given(schema, node["items"], item)
    if isinstance(value, dict) and (properties := node.get("properties")):
        kind = properties.get("type", {})
        if value.get("type") in kind.get("enum", [kind.get("const")]):
            for key in value.keys() & properties.keys():
                yield node.get("name", "case"), key
                yield from keys_given(schema, properties[key], value[key])


def test_every_key_of_a_case_is_drawn(cases):
    printed = subprocess.run([sys.executable, "-m", "striation", "schema"], capture_output=True, check=True).stdout
    schema, drawn = json.loads(printed), set()
    for case in cases:
        drawn.update(keys_given(schema, schema, case.written.keys))
        for text in (text for name, text in case.written.texts.items() if name.endswith(".toml")):
            drawn.update(keys_given(schema, schema, {"material": tomllib.loads(text)}))
    tables = {"case": schema} | schema["$defs"]
    assert sorted({(name, key) for name, table in tables.items() for key in table.get("properties", ())} - drawn) == []


def test_every_allowed_pair_is_drawn_and_no_forbidden_one(cases):
    counts = coverage.pair_counts(case.features for case in cases)
    assert coverage.missing_pairs(counts) == []
    assert [pair for pair in rules.forbidden_pairs() if counts[pair]] == []


def test_every_forbidden_pair_has_a_reason():
    forbidden = rules.forbidden_pairs()
    assert all(forbidden.values()) and "growth law" in forbidden["anchored", "retardation"]
    assert {feature for pair in rules.allowed_pairs() for feature in pair} == set(FEATURES)


def test_a_case_depends_on_its_seed_and_number_alone(cases):
    assert list(islice(drawing.cases(0), 5)) == cases[:5] != list(islice(drawing.cases(1), 5))


def test_a_pair_can_be_drawn_again_on_its_own():
    pair = ("surface plate", "collapse")
    assert drawing.redrawn(0, drawing.redraw_number(pair, 3)).features >= set(pair)
