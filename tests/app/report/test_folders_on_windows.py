"""Windows' file rules, simulated."""

import os
import shutil
import stat
import sys
from pathlib import Path

import numpy as np
import pytest

import striation
from striation.analysis.solving.cache import Cache
from striation.report.folder import replacing_results


def write(folder, files):
    with replacing_results(folder, []) as scratch:
        for name, text in files.items():
            (scratch / name).write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != ".striation-files"}


def hold_open(monkeypatch, name, tries):
    replace, refusals = Path.replace, iter(range(tries))

    def refusing(source, target):
        if target.name == name and next(refusals, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)


@pytest.fixture
def ignoring_case(monkeypatch):
    """A name finds the file that differs from it only in letter case."""

    def found(path):
        path = Path(path)
        twins = [other for other in path.parent.glob("*") if other.name.lower() == path.name.lower()]
        return twins[0] if twins else path

    def replace(source, target):
        os.rename(found(source), twin := found(target))  # noqa: PTH104
        os.rename(twin, target)  # noqa: PTH104

    exists, unlink, copy = Path.exists, Path.unlink, shutil.copy2
    monkeypatch.setattr(Path, "exists", lambda path: exists(found(path)))
    monkeypatch.setattr(Path, "unlink", lambda path, missing_ok=False: unlink(found(path), missing_ok))
    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(shutil, "copy2", lambda source, target: copy(found(source), found(target)))


@pytest.mark.usefixtures("ignoring_case")
def test_files_renamed_only_in_letter_case_are_kept(tmp_path, monkeypatch):
    old = {f"k-{number}-{'Main' if number % 2 else 'main'}.csv": "old" for number in range(12)}
    new = {name.replace("Main", "MAIN").replace("main", "Main"): "new" for name in old}
    write(tmp_path, old)
    write(tmp_path, new)
    assert contents(tmp_path) == new
    hold_open(monkeypatch, "result.json", 3)
    with pytest.raises(striation.InputError):
        write(tmp_path, old | {"result.json": ""})
    assert contents(tmp_path) == new


@pytest.mark.slow
def test_a_file_held_open_is_waited_for_and_then_named(tmp_path, monkeypatch):
    old = dict.fromkeys(["a.csv", "b.csv", "c.csv"], "old")
    hold_open(monkeypatch, "b.csv", 1)
    write(tmp_path, old)
    hold_open(monkeypatch, "b.csv", 100)
    with pytest.raises(striation.InputError, match=r"b\.csv: cannot be replaced; close"):
        write(tmp_path, dict.fromkeys(old, "new"))
    assert contents(tmp_path) == old


@pytest.mark.slow
def test_a_file_held_open_costs_a_batch_only_its_case(table_case, tmp_path, monkeypatch):
    hold_open(monkeypatch, "growth.csv", 3)
    rows = striation.batch([table_case] * 2, tmp_path / "out", jobs=1)
    assert [row.status for row in rows] == ["bad input", "ok"] and "close any program" in rows[0].error


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX modes")
def test_no_file_is_born_in_a_private_folder(table_case, tmp_path, cache, monkeypatch):
    """On Windows a file keeps the rights of the folder in which it was made."""
    replace, modes = Path.replace, []

    def noting(source, target):
        folders = [folder for folder in source.parents if folder.is_relative_to(target.parent)]
        modes.append((stat.S_IMODE(source.stat().st_mode), *{stat.S_IMODE(one.stat().st_mode) for one in folders}))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", noting)
    umask = os.umask(0o002)
    try:
        striation.run(table_case, out=tmp_path / "out", report=False)
        Cache(cache / "shared").put("1", np.ones(3))
    finally:
        os.umask(umask)
    assert set(modes) == {(0o664, 0o775)} and len(list((cache / "shared").iterdir())) == 1
