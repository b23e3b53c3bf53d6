"""Local processes and a Dask cluster, with workers that die."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

import striation
from striation.benchmarks.cases import write_case

pytestmark = pytest.mark.slow


STRESSES = {"regime.max_stress": [80, 85, 90, 95, 100, 105]}


def lives_of(case):
    return [
        striation.run(case | {"regime": [case["regime"][0] | {"max_stress": s}]}).cycles
        for s in STRESSES["regime.max_stress"]
    ]


def workers_of(process):
    return [child for child in process.children() if "striation.batches.worker" in " ".join(child.cmdline())]


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.1)
    raise TimeoutError


def test_a_dead_worker_loses_nothing(quick, tmp_path):
    def kill_one(done, _):
        if done == 1:
            workers_of(psutil.Process())[0].kill()

    rows = striation.batch(quick, tmp_path, sweep=STRESSES, jobs=2, progress=kill_one)
    assert [row.cycles for row in rows] == lives_of(quick) and not workers_of(psutil.Process())


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_batch_leaves_no_process(quick, tmp_path, stop):
    write_case(quick, tmp_path / "case.toml")
    script = (
        "import signal, striation.cli.main as m; signal.signal(signal.SIGINT, signal.default_int_handler); m.main()"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "batch",
        "case.toml",
        "--sweep",
        "regime.max_stress=50:100:500",
        "--jobs",
        "2",
    ]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as batch:
        wait_for(lambda: list(tmp_path.glob("batch-results/*/result.json")))
        workers = workers_of(psutil.Process(batch.pid))
        batch.send_signal(getattr(signal, stop))
        assert b"Traceback" not in batch.communicate()[1] and batch.returncode and len(workers) == 2
    wait_for(lambda: all(not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE for worker in workers))
    assert len(list(tmp_path.glob("batch-results/*/result.json"))) < 100


def test_dask_with_a_worker_killed_midway(quick, tmp_path):
    dask, address_file, processes = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json", []
    try:
        options = ["--host", "127.0.0.1", "--port", "0", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen([*dask, "scheduler", *options, "--scheduler-file", address_file]))
        wait_for(lambda: address_file.exists() and address_file.read_text().endswith("}"))
        address = json.loads(address_file.read_text())["address"]
        for name in ("a", "b"):
            (tmp_path / name).mkdir()
            options = [
                "--host",
                "127.0.0.1",
                "--nthreads",
                "1",
                "--no-nanny",
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
            ]
            environment = os.environ | {"STRIATION_CACHE": str(tmp_path / name)}
            processes.append(
                subprocess.Popen([*dask, "worker", address, *options], cwd=tmp_path / name, env=environment)
            )

        def kill_a_busy_one(done, _):
            if done == 1:  # either may have started first, and taken all the work
                busy = wait_for(lambda: [name for name in "ab" if list((tmp_path / name).glob("*.npz"))])
                processes[1 + "ab".index(busy[0])].kill()

        rows = striation.batch(quick, tmp_path / "out", sweep=STRESSES, scheduler=address, progress=kill_a_busy_one)
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert [row.cycles for row in rows] == lives_of(quick)


def test_a_plain_script_in_a_thread_with_no_home_beside_its_own_modules(quick, tmp_path):
    folder = tmp_path / "мої розрахунки"
    folder.mkdir()
    write_case(quick | {"material": {"name": "25Х1М1Ф"}}, folder / "вал 1.toml")
    for name in ("materials", "solver", "app"):
        (folder / f"{name}.py").write_text("raise SystemExit('imported the wrong module')")
    (folder / "script.py").write_text(
        "import concurrent.futures, striation\n"
        "with concurrent.futures.ThreadPoolExecutor() as pool:\n"
        "    print(pool.submit(striation.run, 'вал 1.toml').result().cycles)\n"
        "    print(pool.submit(striation.batch, 'вал 1.toml', 'out').result()[0].cycles)\n",
        encoding="utf-8",
    )
    environment = {key: value for key, value in os.environ.items() if "CACHE" not in key} | {
        "HOME": str(folder / "app.py")
    }
    output = subprocess.check_output([sys.executable, "script.py"], cwd=folder, env=environment)
    assert list(map(float, output.split())) == [striation.run(quick).cycles] * 2
