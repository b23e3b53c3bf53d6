import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

from striation.cli.main import EXAMPLES


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(EXAMPLES) - {"rotor", "stepped-rotor", "inspection"}))  # those take long
def test_examples_run_and_are_never_overwritten(command, name):
    assert command("example", name)[0] == 0
    status, out, _ = command("run", f"{name}.toml", "--json", "--no-report")
    assert status == 0 and json.loads(out)["cycles"] > 0
    status, _, err = command("example", name)
    assert status == 2 and "--out" in err


@pytest.mark.slow
def test_validate_materials_and_schema(command, cache):
    schema = json.loads(command("schema")[1])
    for path in EXAMPLES.values():
        jsonschema.validate(tomllib.loads(path.read_text(encoding="utf-8")), schema)
        assert command("validate", path)[0] == 0
    assert not list(cache.iterdir())
    case = tomllib.loads(EXAMPLES["plate"].read_text(encoding="utf-8"))
    with pytest.raises(jsonschema.ValidationError, match="poison_ratio"):
        jsonschema.validate(case | {"material": {"poison_ratio": 0.3}}, schema)
    assert "Р2МА" in command("materials")[1] and "[cyclic_curve]" in command("materials", "25х1м1ф")[1]


def test_mesh_draws_without_solving(command):
    command("example", "rotor")
    status, out, _ = command("mesh", "rotor.toml", "--length", 5)
    assert status == 0 and "unknowns" in out and Path("rotor-mesh.png").read_bytes().startswith(b"\x89PNG")
    assert command("mesh", "rotor.toml", "--length", 50)[0] == 2
