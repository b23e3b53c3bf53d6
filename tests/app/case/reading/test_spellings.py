import math

import pytest

from striation.case.reading import units

KSI_ROOT_INCH = 6.894757 * math.sqrt(0.0254)


@pytest.mark.parametrize(
    ("dimension", "spellings", "size"),
    [
        (
            units.STRESS_INTENSITY,
            "MPa*sqrt(m)|MPa * sqrt( m )|MPa√m|MPa.m^0.5|MPa m^1/2|MPa·m^(1/2)|MN/m^3/2|MN/m^1.5|MNm^-3/2",
            1,
        ),
        (units.STRESS_INTENSITY, "MPa m½|MPa-m0.5|MPa_sqrt_m|МПа·√м|MPa m**0.5|MN m^{-3/2}|MPa·m⁰·⁵", 1),
        (units.STRESS_INTENSITY, "ksi-in^0.5|ksi√in|ksi*sqrt(in)|KSI root inch", KSI_ROOT_INCH),
        (units.STRESS_INTENSITY, "N/mm^1.5|N/mm^3/2|MPa√mm|N/mm3/2", math.sqrt(0.001)),
        (units.STRESS_INTENSITY, "kN/mm^1.5", math.sqrt(1000)),
        (units.STRESS_INTENSITY, "kgf/mm^3/2", 9.80665 * math.sqrt(0.001)),
        (units.GROWTH_RATE, "m/cycle|m/cycles|m/cyc|m per cycle|m|м/цикл|m_per_cycle|m cycle^-1", 1000),
        (units.GROWTH_RATE, "in/cycle|inches/cyc", 25.4),
        (units.STRESS, "MPa|N/mm/mm|N/mm2|N/mm²|N/mm**2|MN/m^2|N mm^-2|megapascals|Н/мм²|N / mm^2", 1),
        (units.STRESS, "psi|lbf/in^2|lb/sq in", 0.006894757),
        (units.FORCE, "MN|meganewton", 1e6),
        (units.FORCE, "mN", 1e-3),
        (units.SPEED, "rpm|1/min|min^-1|U/min", 1),
        (units.CYCLES, "kilocycles|kcycles|x1000|×10³|10^3 cycles|thousands", 1000),
    ],
)
def test_spellings(dimension, spellings, size):
    for unit in spellings.split("|"):
        assert dimension.convert(1.0, unit) == pytest.approx(size), unit


@pytest.mark.parametrize("text", ["808.15 deg K", "808.15 K", "535 °С", "535 deg C", "535℃", "995 °F", "1454.67 degR"])
def test_temperatures(text):
    assert units.TEMPERATURE.parse(text) == pytest.approx(535)


def test_a_unit_may_start_with_a_digit():
    assert units.SPEED.parse("3000 1/min") == units.SPEED.parse("50 Hz") == 3000


@pytest.mark.parametrize(
    ("dimension", "spellings"),
    [
        (units.LENGTH, "sq square cubic m^9|m*rad|Nm|mm/cycle|m^2/m"),
        (units.GROWTH_RATE, "m/s|m/kcycle|m/rad|1e-6 mm/cycle"),
        (units.STRESS, "N/mm|N mm^2|kN|MPa*deg|MPa√m|N/mm^3"),
        (units.STRESS_INTENSITY, "MPa|MPa/m^0.5|MPa m^-0.5|MN m^1.5|MPa m"),
        (units.TEMPERATURE, "deg|delta_degC|R"),
    ],
)
def test_what_is_not_listed_is_refused(dimension, spellings):
    assert not [unit for unit in spellings.split("|") if dimension.knows(unit)]
