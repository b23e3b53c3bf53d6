"""What a worker needs on Windows, or when the batch runs there, as far as other systems can show it."""

import io
import os
import pickle
import sys

import pytest

import striation
from striation.analysis.solving.fingerprint import versions
from striation.batches.job import Job, do_job, packed

# It stands for a library that examines standard input as it loads, which on Windows waits for a read of that pipe.
WATCHER = """
import os, stat, sys
def watch(event, arguments):
    if event == "import" and arguments[0] in ("numpy", "scipy", "numba", "matplotlib"):
        with open(os.environ["IMPORT_LOG"], "a") as log:
            print(arguments[0], stat.S_ISFIFO(os.fstat(0).st_mode), file=log)
sys.addaudithook(watch)
"""


class OtherSystem(pickle.Unpickler):
    def find_class(self, module, name):
        if name in ("PosixPath", "WindowsPath"):
            raise NotImplementedError(f"cannot instantiate {name!r} on your system")
        return super().find_class(module, name)


def test_a_job_loads_on_another_system(table_case):
    payload = packed(Job(1, striation.load_case(table_case), False, False, 1, versions()["striation"]))
    assert OtherSystem(io.BytesIO(payload)).load().case.origin.files[-1].name == "table.csv"
    assert do_job(payload).files["result.json"].decode().strip() == striation.run(table_case).model_dump_json()


@pytest.mark.slow
def test_no_library_loads_while_standard_input_is_the_pipe_of_jobs(table_case, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(WATCHER)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("IMPORT_LOG", str(log := tmp_path / "imports.txt"))
    monkeypatch.setattr(sys, "__stderr__", None)  # as under pythonw
    assert striation.batch(table_case, tmp_path / "out", report=True)[0].status == "ok"
    assert set(log.read_text().splitlines()) == {f"{name} False" for name in ("numpy", "scipy", "numba", "matplotlib")}
