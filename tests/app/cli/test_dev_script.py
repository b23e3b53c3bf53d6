"""`dev` as it behaves on Windows, simulated."""

import os
import runpy
import signal
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture
def dev(request, tmp_path, monkeypatch):
    """Its names, set for an empty checkout on Windows."""
    names = runpy.run_path(str(request.config.rootpath / "dev"))["main"].__globals__
    for folder in ("app/cli", *names["CORE"]):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "app/errors.py").write_text("")
    names.update(WINDOWS=True, CHECKOUT=tmp_path, PROGRAMS=Path(sys.executable).parent, install=lambda: None)
    if sys.platform != "win32":
        monkeypatch.setitem(sys.modules, "_winapi", SimpleNamespace(CreateJunction=os.symlink))
    monkeypatch.setenv("PATH", os.environ["PATH"])
    interrupt = signal.getsignal(signal.SIGINT)
    yield names
    signal.signal(signal.SIGINT, interrupt)


def test_links_follow_the_checkout(dev, tmp_path):
    assert dev["main"]([]) == 0
    (tmp_path / "app/errors.py").rename(tmp_path / "app/faults.py")
    assert dev["main"]([]) == 0
    assert {path.name for path in (tmp_path / ".links/striation").iterdir()} == {"cli", "faults.py", *dev["CORE"]}


def test_a_command_runs_on_a_drive_with_no_links(dev, monkeypatch, capsys):
    def refuse(*_):
        raise OSError("Incorrect function")

    monkeypatch.setattr("_winapi.CreateJunction", refuse)
    assert dev["main"]([Path(sys.executable).name, "-S", "-c", "raise SystemExit(7)"]) == 7
    assert ".links cannot be made" in capsys.readouterr().err
