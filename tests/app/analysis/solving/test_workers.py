import threading

import pytest

import striation
from striation.analysis.solving import helper, workers
from striation.analysis.solving.tasks import KTask
from striation.solver.loads.kinds import LoadCycle


@pytest.mark.slow
def test_splitting_a_regime_or_changing_the_jobs_changes_nothing(cylinder):
    cylinder["model"]["tip"] = "published"
    whole = striation.run(cylinder, jobs=1)
    assert striation.run(cylinder, jobs=2, cache=False) == whole
    cylinder["regime"].append(cylinder["regime"][0] | {"name": "again", "share": 3})
    assert striation.run(cylinder).cycles == pytest.approx(whole.cycles)


def test_ctrl_c_leaves_no_thread_and_no_files(cylinder, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        striation.run(cylinder, out=tmp_path / "out", progress=interrupt)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("striation")]
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize("killed", [False, True])
def test_a_second_process_gives_the_same_result_and_its_death_loses_nothing(cylinder, monkeypatch, killed):
    cylinder["model"]["anchor"] = "newman"
    alone, answers, solve = striation.run(cylinder, jobs=1, cache=False), {}, helper.Helper.solve

    def watched(self, task):
        if killed:
            self._process.kill()
        answers[self._process] = solve(self, task)
        return answers[self._process]

    monkeypatch.setattr(workers, "HELPER_WORTH", 0)
    monkeypatch.setattr(helper.Helper, "solve", watched)
    assert striation.run(cylinder, jobs=2, cache=False) == alone
    ((process, answer),) = answers.items()
    assert (answer is None) == killed and process.returncode is not None


@pytest.mark.slow
def test_a_solve_that_fails_in_the_second_process_says_why(cylinder):
    case, process = striation.load_case(cylinder), helper.Helper()
    past_the_axis = KTask(case.section, 150, case.solids, LoadCycle.of_end_stress(1, 0), 1)
    process.start()
    try:
        with pytest.raises(striation.SolveError, match="at a crack length of 150 mm"):
            process.solve(past_the_axis)
    finally:
        process.close()
        process.reap()
