import pytest

import striation
from striation.analysis.solving import cache as cache_module


@pytest.fixture
def case(cylinder, s355):
    cylinder["regime"] = [{"max_stress": 150, "ratio": -1}, {"max_stress": 120, "ratio": 0}]
    return cylinder | {"crack": {"initial": 20, "final": 24}, "material": s355, "model": {"tip": "published"}}


def run(case, **options):
    """With the number of solves."""
    counts = [0]
    return striation.run(case, progress=lambda done, _: counts.append(done), **options), counts[-1]


@pytest.mark.slow
def test_only_what_changed_is_solved_again(case):
    first, solves = run(case)
    assert run(case) == (first, 0) and run(case, cache=False) == (first, solves)
    case["regime"][0]["share"], case["material"]["strain_life"]["fatigue_ductility"] = 5, 0.5
    changed, solves = run(case)
    assert solves == 0 and changed.cycles < first.cycles
    case["regime"][1]["ratio"] = 0.1
    assert run(case)[1] == len(first.regimes[0].length_mm)


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        {"geometry": {"type": "solid-cylinder", "radius": 100, "height": 100}},
        {"model": {"tip": "published", "refinement": 2}},
        {"model": {}},
    ],
)
def test_whatever_affects_a_solution_is_in_its_key(cylinder, change):
    cylinder |= {"model": {"tip": "published"}, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    assert striation.run(cylinder).cycles != striation.run(cylinder | change).cycles


@pytest.mark.slow
def test_damaged_entries_are_solved_again(case, cache):
    first, solves = run(case)
    entries = sorted(cache.glob("*.npz"))
    contents = [entry.read_bytes() for entry in entries]
    for number, (entry, content) in enumerate(zip(entries, contents, strict=True)):
        flipped = bytes(byte ^ (150 < place < 250) for place, byte in enumerate(content[:300])) + content[300:]
        entry.write_bytes([b"", content[: len(content) // 2], flipped, contents[number - 1]][number % 4])
    assert run(case) == (first, solves) and run(case)[1] == 0


def test_an_unusable_folder_only_turns_the_cache_off(cylinder, table_case, monkeypatch):
    monkeypatch.setenv("STRIATION_CACHE", str(table_case / "cache"))
    assert striation.run(cylinder | {"model": {"method": "newman"}}).cycles > 0


@pytest.mark.slow
def test_the_cache_keeps_to_its_size_and_spares_other_files(case, cache, monkeypatch):
    monkeypatch.setattr(cache_module, "MAX_BYTES", 500_000)
    monkeypatch.setattr(cache_module, "PRUNE_ONE_IN", 1)
    (cache / "mine.npz").write_bytes(b"0" * 400_000)
    run(case, jobs=1)
    assert 400_000 < sum(path.stat().st_size for path in cache.iterdir()) <= 900_000
