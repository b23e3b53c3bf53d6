import json
import subprocess
import sys
import time

import pytest

import striation

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
SWEEP = "regime.temperature=400:540:40"


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    raise TimeoutError


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's process and address."""
    dask, address_file, processes = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json", []
    try:
        processes.append(subprocess.Popen([*dask, "scheduler", *LOCAL, "--port=0", "--scheduler-file", address_file]))
        wait_for(lambda: address_file.exists() and address_file.read_text().endswith("}"))
        address = json.loads(address_file.read_text())["address"]
        processes.append(subprocess.Popen([*dask, "worker", address, *LOCAL, "--nthreads=1", "--no-nanny"]))
        yield processes[0], address
    finally:
        for process in processes:
            process.kill()
            process.wait()


# The scheduler is ended from within the batch, so that it always goes midway.
BATCH = """
import os, signal, sys, striation.api.batching as batching, striation.cli.main as command
scheduler, receive = int(sys.argv.pop()), batching._BatchState.receive
def receive_and_end(ledger, *arguments):
    receive(ledger, *arguments)
    if len(ledger.rows) == 2:
        os.kill(scheduler, signal.SIGKILL)
batching._BatchState.receive = receive_and_end
command.main()
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
def test_a_lost_scheduler_leaves_a_summary_from_which_to_resume(cluster, command, table_case, tmp_path):
    scheduler, address = cluster
    arguments = ["batch", str(table_case), "--sweep", SWEEP, "--out", "out"]
    batch = subprocess.run(
        [sys.executable, "-c", BATCH, *arguments, "--scheduler", address, str(scheduler.pid)],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert batch.returncode == 1 and "Traceback" not in batch.stderr, batch.stderr
    assert batch.stderr.count("or has gone; start them, and repeat the batch") == 1
    rows = json.loads((tmp_path / "out/summary.json").read_bytes())["cases"]
    finished = {path: path.stat().st_mtime_ns for path in tmp_path.glob("out/*/result.json")}
    assert len(rows) == 40 and 2 <= len(finished) == sum(row["status"] == "ok" for row in rows) < 40
    assert all(row["error"].startswith("not finished") for row in rows if row["status"] != "ok")

    assert command(*arguments, "--jobs", 1)[0] == 0
    assert finished == {path: path.stat().st_mtime_ns for path in finished}
    assert striation.load_result("out/0040-case").cycles == striation.run(table_case).cycles
