"""Any text gives a value or an InputError. `striation benchmark reading` measures how long that takes."""

import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import striation
from sample_files import saved
from striation.case.reading.histories import load_history
from striation.case.reading.material_tables import load_cyclic_curve, load_lives
from striation.case.reading.rates import RateSettings, load_rates
from striation.case.reading.records import load_record
from striation.case.reading.regime_tables import load_k_table, load_residual, load_strain_table, load_temperatures
from striation.case.reading.units import DIMENSIONS
from striation.meshing.sections.shapes import cylinder

NAMES = [
    "x",
    "y",
    "stress",
    "strain",
    "length",
    "2a",
    "cycles",
    "N1",
    "N2",
    "specimen",
    "dK",
    "k_max",
    "R",
    "rate",
    "T",
    "time",
]
UNITS = ["mm", "in", "ksi", "MPa√m", "%", "m/cycle", "°F", "min", "kN", "x1000", "sq m^9", "-", "R=0.1"]
ODD = [
    "",
    " ",
    '"',
    "#",
    "#N/A",
    "nan",
    "1e999",
    "1e308",
    "1e-320",
    "1,234",
    "1 000",
    "10:00",
    "=A1",
    "(",
    "\x00",
    "²",
    "٣",
]
numbers = st.one_of(st.integers(-3, 40).map(str), st.floats(-1, 100).map(repr), st.floats().map(repr))
words = st.sampled_from(NAMES + UNITS + ODD) | st.text(max_size=6)
headings = st.sampled_from(NAMES) | st.builds("{} ({})".format, st.sampled_from(NAMES), words) | numbers | words


@st.composite
def tables(draw):
    width, delimiter = draw(st.integers(1, 4)), draw(st.sampled_from(",;\t |"))

    def rows(cells, most):
        return st.lists(st.lists(cells, min_size=width, max_size=width).map(delimiter.join), max_size=most)

    lines = draw(rows(headings, 2)) + draw(rows(numbers, 8))
    for place, line in draw(st.lists(st.tuples(st.integers(0, 9), st.lists(words | numbers, max_size=4)), max_size=2)):
        lines.insert(place, delimiter.join(line))
    return "\n".join(lines), draw(st.none() | st.lists(headings, min_size=width, max_size=width))


READERS = [
    lambda file: load_history(file, None, None, None).stress,
    lambda file: load_history(file, "ksi", 2, 3.0).stress,
    lambda file: load_strain_table(file, "%").strain_amplitude,
    lambda file: load_k_table(file, "MPa√m", 0.1, None)[0].k_min,
    load_residual,
    lambda file: load_temperatures(file, cylinder(9, 9))[1].values,
    lambda file: load_cyclic_curve(file, None),
    lambda file: load_lives(file, "%")[2],
    lambda file: load_rates(file, RateSettings(usual_ratio=0)).rate,
    lambda file: load_record(file)[0].lengths,
]


@pytest.mark.slow
@settings(max_examples=150)
@given(table=tables() | st.tuples(st.text(), st.none()))
def test_any_table(tmp_path_factory, table):
    file = saved(tmp_path_factory.getbasetemp(), *table)
    for read in READERS:
        try:
            assert np.isfinite(read(file)).all()
        except striation.InputError as error:
            assert str(error).startswith(str(file.path))


@settings(max_examples=100)
@given(number=numbers, unit=st.lists(words | st.sampled_from("*/^·.-()2"), max_size=6).map("".join))
def test_any_quantity(number, unit):
    for dimension in DIMENSIONS:
        with suppress(ValueError):  # the keys turn it into an InputError
            assert math.isfinite(dimension.parse(f"{number} {unit}"))


@given(
    values=st.lists(st.integers(-5000, 5000).map(lambda n: n / 8), min_size=2, max_size=30),
    form=st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", "."), (" ", "."), ("|", ".")]),
    title=st.sampled_from(["", "Rig 4\n", "# run 7, 20 Hz\n", "Operator: N\nDate: 2024-05-03\n\n"]),
    header=st.booleans(),
)
def test_a_history_comes_back_from_any_layout(tmp_path_factory, values, form, title, header):
    (delimiter, mark), values = form, [700.5, *values]
    rows = [f"{number / 2}{delimiter}{value}".replace(".", mark) for number, value in enumerate(values)]
    text = title + "\n".join([f"time{delimiter}A"] * header + rows)
    assert load_history(saved(tmp_path_factory.getbasetemp(), text), None, 2, None).stress.tolist() == values
