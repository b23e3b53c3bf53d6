import importlib.util
import sys

import pytest

SOURCE = "from striation.materials.jit import kernel\n\n@kernel\ndef doubled(x):\n    return 2 * x\n"


def flipped(content):
    middle = len(content) // 4  # within the machine code of a data file
    return content[:middle] + bytes(byte ^ 0x55 for byte in content[middle : middle + 64]) + content[middle + 64 :]


@pytest.fixture
def compilations(tmp_path, monkeypatch):
    """Call the kernel as a new process would; give how many of its two signatures had to be compiled."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    (tmp_path / "sample.py").write_text(SOURCE)

    def call():
        spec = importlib.util.spec_from_file_location("sample", tmp_path / "sample.py")
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        monkeypatch.setitem(sys.modules, "sample", module)
        assert (module.doubled(2), module.doubled(0.25)) == (4, 0.5)
        return sum(module.doubled.stats.cache_misses.values())

    return call


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[: len(content) // 2], flipped])
def test_a_damaged_file_is_compiled_again_and_mended(compilations, tmp_path, suffix, damage):
    assert [compilations(), compilations()] == [2, 0]
    for path in tmp_path.rglob(f"*.{suffix}"):
        path.write_bytes(damage(path.read_bytes()))
    assert compilations() > 0 and compilations() == 0


def test_an_entry_of_another_signature_is_not_used(compilations, tmp_path):
    compilations()
    first, second = sorted(tmp_path.rglob("*.nbc"))
    second.write_bytes(first.read_bytes())
    assert [compilations(), compilations()] == [1, 0]


def test_an_index_that_cannot_be_replaced_only_costs_time(compilations, tmp_path):
    compilations()
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert compilations() == 2
