import threading

import pytest

import striation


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
