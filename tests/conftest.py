import inspect
import math
import sys
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers
from threadpoolctl import threadpool_limits

import striation.benchmarks
from striation.analysis.solving import workers
from striation.case.building.material import load_material
from striation.case.keys.table import Origin
from striation.cli.main import main

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None, max_examples=20)
settings.load_profile("repeatable")
# Hypothesis also draws the literals of whatever source is imported, so a test would get other examples alone than in
# the suite, and after any edit. No setting turns that off.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """As in a run: BLAS threads slow small matrices, and badly so when tests run in parallel."""
    with threadpool_limits(1, "blas"):
        yield


@pytest.fixture(scope="session", autouse=True)
def shared_cache(tmp_path_factory, worker_id):
    """Tests share their solves within one test run, also across its processes."""
    folder = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STRIATION_CACHE", str((folder if worker_id == "master" else folder.parent) / "solves"))
        yield


@pytest.fixture
def cache(tmp_path_factory, monkeypatch):
    """An empty cache of the test's own."""
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("STRIATION_CACHE", str(folder))
    return folder


@pytest.fixture(autouse=True)
def own_cache_if_patched(request):
    """A test that patches the product must neither read the others' solves nor leave them its own."""
    if "monkeypatch" in inspect.signature(request.function).parameters:
        request.getfixturevalue("cache")


@pytest.fixture(scope="session", autouse=True)
def one_job():
    """The tests keep every core busy, so a run has one thread unless it asks for more, and no second process."""
    count = workers.job_count
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workers, "job_count", lambda jobs: count(1 if jobs is None else jobs))
        patch.setattr(workers, "HELPER_WORTH", math.inf)
        yield


@pytest.fixture(scope="session")
def rotor_steel():
    return load_material({"name": "25Kh1M1F"}, Origin("test", Path()))


@pytest.fixture(scope="session")
def printed():
    """The folder of the papers' tables."""
    return Path(striation.benchmarks.__file__).parent / "data"


@pytest.fixture
def cylinder():
    """A short, quick case to vary."""
    return {
        "geometry": {"type": "solid-cylinder", "radius": 100, "height": 240},
        "crack": {"initial": 20, "final": 22, "lengths": [20, 22]},
        "material": {"name": "25Kh1M1F"},
        "regime": [{"name": "main", "max_stress": 100, "ratio": -1, "temperature": 535}],
        "model": {},
    }


@pytest.fixture
def s355():
    return {
        "young_modulus": "211.6 GPa",
        "poisson_ratio": 0.3,
        "cyclic_curve": {"strength_coefficient": 595.85, "hardening_exponent": 0.0757},
        "strain_life": {
            "fatigue_strength": 952.2,
            "strength_exponent": -0.089,
            "fatigue_ductility": 0.7371,
            "ductility_exponent": -0.664,
        },
    }


@pytest.fixture
def table_case(tmp_path, printed):
    """A case file that needs no solve."""
    (tmp_path / "table.csv").write_bytes((printed / "double-edge-plane-strain-amplitude.csv").read_bytes())
    path = tmp_path / "case.toml"
    path.write_text(
        'title = "[bold]$x^$"\n[crack]\ninitial = 4\nfinal = 12.1\n[material]\nname = "25Kh1M1F"\n'
        '[[regime]]\nname = "../a b"\ntemperature = 540\nstrain_table = { file = "table.csv", unit = "%" }\n'
    )
    return path


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command in this process, in a scratch folder; give its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["striation", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return call
