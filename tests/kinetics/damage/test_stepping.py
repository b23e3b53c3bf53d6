import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.damage import stepping as damage_module
from striation.kinetics.damage.stepping import DamageSource, step_damage
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.interpolation import interpolate
from striation.materials.strain_life import LifeCurve

LIFE = LifeCurve(np.array([1e-3, 1e-1]), np.array([1e5, 10.0]), (0, 0.1))  # N = 0.1/ε²


def source(amplitudes, share=1.0):
    """The same amplitudes at the centres of unit segments for every crack length."""
    table = StrainTable(np.array([1.0]), np.arange(len(amplitudes)) + 0.5, np.array([amplitudes]))
    return DamageSource(table, Layers((LIFE,)), share)


def power_source(scale, rise, fall, share):
    """Amplitudes that rise as a power of the crack's length, and fall as a power of the distance."""
    lengths, distances = np.array([1.0, 2.5, 4.0, 6.0]), np.geomspace(1e-4, 8, 40)
    amplitude = scale * lengths[:, None] ** rise / distances**fall
    return DamageSource(StrainTable(lengths, distances, amplitude), Layers((LIFE,)), share)


def power_sources(least_fall=0.3):
    return st.builds(
        power_source, st.floats(1e-3, 3e-3), st.floats(0.3, 1), st.floats(least_fall, 0.7), st.floats(0.1, 2)
    )


def exact_and_grouped(one):
    path = CrackPath(1, 6, 0.0025)
    exact = step_damage(path, [one]).cycles
    with pytest.MonkeyPatch.context() as patch:  # the fixture would not be undone between examples
        patch.setattr(damage_module, "EXACT_SEGMENTS", 0)
        return exact, step_damage(path, [one]).cycles


def test_damage_in_the_first_segment_only_and_a_part_segment():
    growth = step_damage(CrackPath(1, 4.5, 1), [source([0.01, 0])])
    assert growth.lengths.tolist() == [1, 2, 3, 4, 4.5]
    assert growth.cycles == pytest.approx([0, 1000, 2000, 3000, 3500])


def test_damage_ahead_gives_the_geometric_series():
    growth = step_damage(CrackPath(1, 21, 1), [source([0.01, 0.005, 0])])
    assert growth.segment_cycles == pytest.approx(1000 * (1 - (-0.25) ** np.arange(1, 21)) / 1.25)


def test_shares_are_normalised_and_add_by_miners_rule():
    growth = step_damage(
        CrackPath(1, 2, 1), [source([0.01, 0], 3 / 8), source([0.02, 0], 1 / 8), source([1e-4, 0], 0.5)]
    )
    assert growth.cycles[-1] == pytest.approx(1 / (3 / 8 / 1000 + 1 / 8 / 250))


def test_a_spent_segment_breaks_at_once():
    growth = step_damage(CrackPath(1, 4, 1), [source([0.01, 0.02, 0])])
    assert growth.segment_cycles == pytest.approx([1000, 0, 1000])


def test_arrest_where_the_amplitude_falls_under_the_curve():
    table = StrainTable(np.array([1.0, 11.0]), np.array([0.5, 1.5]), np.array([[0.0021, 0], [0.0001, 0]]))
    growth = step_damage(CrackPath(1, 11, 1), [DamageSource(table, Layers((LIFE,)), 1)])
    assert (growth.arrested, growth.lengths[-1]) == (True, 7)


@pytest.mark.slow
@given(st.lists(power_sources(), min_size=1, max_size=3))
def test_kernel_against_the_rule_written_plainly(sources):
    path = CrackPath(0.8, 6.8, 0.05)
    centres = 0.025 + 0.05 * np.arange(120)
    damage, lives = np.zeros(120), []
    for step, length in enumerate(path.lengths[:-1]):
        rate = 0
        for one in sources:
            amplitude = interpolate(one.table.crack_lengths, one.table.at_distances(centres).T, np.array([length]))
            rate += one.share * LIFE.damage_per_cycle(amplitude[:, 0])
        lives.append(max(0, 1 - damage[step]) / rate[0])
        damage[step:] += rate[: 120 - step] * lives[-1]
    assert step_damage(path, sources).cycles[1:] == pytest.approx(np.cumsum(lives), rel=1e-10)


@pytest.mark.slow
@given(power_sources(least_fall=0.5))  # as ahead of an elastic tip, or faster
def test_grouping_far_steps_changes_life_by_under_a_thousandth(one):
    exact, grouped = exact_and_grouped(one)
    assert grouped[-1] != exact[-1]
    assert grouped == pytest.approx(exact, rel=1e-3)


def test_grouping_stays_as_exact_where_the_amplitude_falls_slowly_to_the_endurance():
    exact, grouped = exact_and_grouped(power_source(1e-3, 0.3, 0.3, 1))
    assert grouped == pytest.approx(exact, rel=1e-3)


def test_each_segment_takes_its_own_life_curve():
    weaker = LifeCurve(LIFE.strain_amplitude, LIFE.cycles / 2, (0, 0.1))
    growth = step_damage(
        CrackPath(1, 4, 1), [DamageSource(source([0.01, 0.005, 0]).table, Layers((LIFE, weaker), (2.0,)), 1)]
    )
    assert growth.segment_cycles == pytest.approx([1000, 500 * (1 - 1000 / 2000), 500 * (1 - 250 / 2000)])
