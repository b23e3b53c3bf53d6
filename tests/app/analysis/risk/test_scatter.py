import numpy as np
import pytest
from scipy import stats

import striation
from sample_cases import NARROW_PLATE, by_paris, paris_life


def lognormal(mean, std):
    sigma = np.sqrt(np.log1p((std / mean) ** 2))
    return stats.lognorm(sigma, scale=mean * np.exp(-(sigma**2) / 2))


@pytest.mark.slow
def test_lognormal_load_and_strength_give_a_lognormal_life(sheet):
    sheet["scatter"] = {"load": {"std": 0.1}, "strength": {"std": 0.1}, "samples": 100_000}
    scatter = striation.run(sheet).scatter
    exact = stats.lognorm(4 * np.sqrt(2 * np.log1p(0.01)), scale=paris_life(2))
    for row in scatter.percentiles:
        assert abs(row.cycles - exact.ppf(row.probability)) < row.high - row.low < 0.1 * row.cycles
    assert scatter.failure.probability == pytest.approx(exact.cdf(scatter.failure.cycles), abs=0.005)
    assert (
        striation.run(sheet).scatter
        == scatter
        != striation.run(sheet | {"scatter": sheet["scatter"] | {"seed": 1}}).scatter
    )


def test_scatter_of_the_flaw_with_a_threshold(sheet):
    sheet["material"]["paris"]["threshold"] = 100 * np.sqrt(np.pi * lognormal(2, 0.6).ppf(0.07) / 1000)
    result = striation.run(sheet | {"scatter": {"initial": {"std": 0.6}}})
    for row in result.scatter.percentiles[1:]:
        exact = paris_life(lognormal(2, 0.6).isf(row.probability))
        assert row.cycles == (None if row.probability > 0.93 else pytest.approx(exact, rel=0.03))
    assert "scatter-arrests" in result.warning_codes


@pytest.mark.slow
@pytest.mark.parametrize("key", ["load", "initial", "strength"])
def test_percentiles_of_the_damage_life_are_the_lives_at_those_percentiles(cylinder, rotor_steel, key):
    cylinder |= {"model": {"tip": "published"}, "crack": {"initial": 20, "final": 26, "lengths": [20, 23, 26]}}
    mean = 20 if key == "initial" else 1
    row = striation.run(cylinder | {"scatter": {key: {"std": 0.07 * mean}, "samples": 50_000}}).scatter.percentiles[2]
    worst = lognormal(mean, 0.07 * mean).ppf(0.05 if key == "strength" else 0.95)
    if key == "load":
        cylinder["regime"][0]["max_stress"] *= worst
    elif key == "initial":
        cylinder["crack"]["initial"] = worst
    else:
        life = rotor_steel.strain_life
        table = {
            "strain_amplitude": life.strain_amplitude * worst,
            "temperatures": life.temperatures,
            "cycles": life.cycles,
        }
        cylinder["material"]["strain_life"] = {k: v.tolist() for k, v in table.items()} | {
            "unit": "fraction",
            "measure": "intensity",
        }
    assert (row.probability, row.cycles) == (0.05, pytest.approx(striation.run(cylinder).cycles, rel=0.02))


def test_overloaded_samples_fail_at_once(sheet):
    sheet["material"]["toughness"] = 1.3 * 100 * np.sqrt(np.pi * 0.002)
    rows = striation.run(sheet | {"scatter": {"load": {"std": 0.2}}}).scatter.percentiles
    assert [row.cycles == 0 for row in rows[:5]] == [True, True, True, False, False]  # 8% of the loads are over 1.3


@pytest.mark.parametrize(("stress", "mean"), [(320, 1), (355, 0.9)])
def test_parts_that_collapse_at_once_have_no_life(sheet, stress, mean):
    sheet["material"]["yield_strength"], sheet["regime"][0]["max_stress"] = 350, stress
    failure = striation.run(sheet | {"scatter": {"load": {"mean": mean, "std": 0.08}}}).scatter.failure
    assert failure.probability[0] == pytest.approx(lognormal(mean, 0.08).sf(350 / stress), abs=0.015)


@pytest.mark.parametrize(("stress", "std"), [(75, 0.01), (70.7, 0.05)])
def test_the_share_that_grows_near_a_threshold_errs_a_little_on_the_safe_side(sheet, stress, std):
    sheet["material"]["paris"]["threshold"], sheet["regime"][0]["max_stress"] = 6, stress
    growing = striation.run(sheet | {"scatter": {"load": {"std": std}}}).scatter.failure.probability[-1]
    assert 0.95 < growing / lognormal(1, std).sf(6 / np.sqrt(np.pi * 0.002) / stress) < 1.45


def test_samples_far_from_the_nominal_case_keep_their_own_life(table_case):
    direct, text = striation.run(table_case).cycles, table_case.read_text()
    table_case.write_text(
        text.replace("initial = 4", "initial = 11.9") + "[scatter]\ninitial = { mean = 4, std = 0.001 }"
    )
    assert striation.run(table_case).scatter.percentiles[4].cycles == pytest.approx(direct, rel=0.005)


def test_a_load_that_may_be_nearly_nothing(sheet):
    scatter = striation.run(sheet | {"scatter": {"load": {"distribution": "normal", "mean": 0.3, "std": 0.1}}}).scatter
    assert scatter.percentiles[4].cycles == pytest.approx(paris_life(2) / 0.3**4, rel=0.05)


@pytest.mark.slow
def test_scatter_leaves_the_residual_stress():
    regime = {"max_stress": 150, "ratio": 0, "load": [{"type": "residual", "x": [0, 50], "stress": [-100, -100]}]}
    result = striation.run(
        by_paris(NARROW_PLATE, 2, 10, regime) | {"scatter": {"load": {"distribution": "normal", "std": 0.1}}}
    )
    tenth = next(row.cycles for row in result.scatter.percentiles if row.probability == 0.1)
    assert tenth == pytest.approx(result.cycles * (50 / (150 * 1.12816 - 100)) ** 3, rel=0.04)
