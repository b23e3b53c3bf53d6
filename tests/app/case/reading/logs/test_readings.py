import numpy as np
import pytest

from sample_logs import SPEED, channel, found, minutes, read
from striation import InputError
from striation.case.keys.logs import ChannelKeys

PRESSURE = channel("bar", "pressure")


def noise(rows, size=1.0, seed=0):
    return np.random.default_rng(seed).normal(0, size, rows).round(2)


def with_cells(cells, rows=100):
    return minutes([cells.get(row, 1000 + row) for row in range(rows)])


@pytest.mark.parametrize(
    ("heading", "quantity", "keys", "value"),
    [
        ("rpm", "speed", {}, 212),
        ("Speed [Hz]", "speed", {}, 12_720),
        ("SpeedHz", "speed", {}, 12_720),
        ("n", "speed", {"unit": "Hz"}, 12_720),
        ("Speed (%)", "speed", {"scale": 30}, 6360),
        ("p (barg)", "pressure", {}, 21.2),
        ("p [bar(g)]", "pressure", {"unit": "bar"}, 21.2),
        ("p_in_psig", "pressure", {}, 1.461689),
        ("p", "pressure", {"unit": "barg", "scale": 2}, 42.4),
        ("p (bar)", "stress", {"scale": 2}, 42.4),
        ("Pressure (bar)", "stress", {"scale": 2}, 424),
        ("T (°F)", "temperature", {}, 100),
        ("K", "temperature", {}, -61.15),
        ("Temp F", "temperature", {}, 100),
        ("Steam_degF", "temperature", {}, 100),
        ("T (inlet) [K]", "temperature", {}, -61.15),
        ("T_in", "temperature", {"unit": "°F"}, 100),
        ("F (kN)", "force", {}, 212_000),
        ("u (in)", "displacement", {}, 5384.8),
        ("h (kW/(m²·K))", "film coefficient", {}, 212_000),
        ("h [W/m2K]", "film coefficient", {}, 212),
        ("h (Btu/h·ft²·°F)", "film coefficient", {}, 1203.792),
    ],
)
def test_units(tmp_path, heading, quantity, keys, value):
    wanted = channel(2, quantity, **keys)
    log = read(tmp_path, minutes([212, 212], header=f"time,{heading}"), wanted)
    assert log.values[wanted] == pytest.approx(value)
    assert all(finding.severity == "note" for finding in log.findings)


@pytest.mark.parametrize(
    ("header", "quantity", "keys", "problem"),
    [
        ("time,rpm", "speed", {"unit": "Hz"}, r"several units.*load\.speed\.unit"),
        ("time,n (rpm)\n,Hz", "speed", {}, "several units"),
        ("time,n", "speed", {"unit": "bar"}, "not a unit of speed"),
        ("time,bar", "speed", {}, "a scale"),
        ("time,p (mmHg)", "pressure", {"unit": "bar"}, "a scale"),
        ("time,p\n,mmHg", "pressure", {}, "a scale"),
        ("time,Ramp (°C/min)", "temperature", {}, "a scale"),
        ("time,Steam pressure", "temperature", {}, "a scale"),
        ("time,Speed (rpm x1000)", "speed", {}, "factor"),
        ("Units: English\ntime,T", "temperature", {}, "has no unit"),
    ],
)
def test_refused_units(tmp_path, header, quantity, keys, problem):
    with pytest.raises(InputError, match=problem):
        read(tmp_path, minutes([1, 2], header=header), channel(2, quantity, **keys))


def test_a_title_gives_a_unit_and_the_default_warns(tmp_path):
    wanted = channel("pressure", "pressure")
    log = read(tmp_path, minutes([10, 20], header="# pressure in barg\ntime,pressure"), wanted)
    assert (log.values[wanted].tolist(), log.findings) == ([1, 2], [])
    log = read(tmp_path, minutes([10, 20], header="time,pressure"), wanted)
    assert (log.values[wanted].tolist(), found(log)["unit"].severity) == ([10, 20], "warning")


@pytest.mark.parametrize("mark", ["", "NaN", "Bad", "I/O Timeout", "#N/A", "#DIV/0!", "---"])
def test_dropouts_are_bridged_and_reported_once(tmp_path, mark):
    log = read(tmp_path, with_cells(dict.fromkeys([0, 10, 11, 99], mark)))
    assert log.values[SPEED].tolist() == [1001, *range(1001, 1099), 1098]
    (finding,) = log.findings
    assert (finding.kind, finding.channel) == ("dropout", SPEED)
    assert "4 rows" in finding.sentence
    assert "line 12 to 13" in finding.sentence


@pytest.mark.parametrize(
    ("cells", "problem"),
    [
        (dict.fromkeys(range(10, 60), "Bad"), r"line 12: load\.speed has no reading for 51 min.*max_gap"),
        (dict.fromkeys(range(50), ""), "line 2: .*max_gap"),
        (dict.fromkeys(range(100), "Bad"), "no valid readings"),
        ({5: -9999}, r"line 7: -9999 .*load\.speed\.valid"),
        ({5: 32767}, "line 7: .*valid"),
        ({5: -200}, "line 7: .*valid"),
        ({5: 1e30}, "line 7: .*valid"),
        ({5: "3O00"}, 'line 7: .*"3O00"'),
        ({5: '"3,000"'}, "line 7: .*ambiguous"),
        ({75: "3,5"}, "line 77: 3 cells under 2"),
    ],
)
def test_refused_readings(tmp_path, cells, problem):
    with pytest.raises(InputError, match=problem):
        read(tmp_path, with_cells(cells))


def test_a_code_among_the_readings_is_a_reading(tmp_path):
    assert read(tmp_path, minutes([0, 9999, 12_000])).values[SPEED][1] == 9999


def test_a_peak_that_is_set_aside_is_named(tmp_path):
    wanted = channel(valid=[0, 3000])
    log = read(tmp_path, with_cells({5: -9999}), wanted)
    assert (log.values[wanted][5], found(log)["out-of-range"].severity) == (1005, "note")
    finding = found(read(tmp_path, with_cells({5: 3400}), wanted))["out-of-range"]
    assert finding.severity == "warning"
    assert "3400 in line 7" in finding.sentence
    assert found(read(tmp_path, with_cells({5: "Over Range"})))["out-of-range"].severity == "warning"
    with pytest.raises(ValueError, match="lowest"):
        ChannelKeys(column=1, valid=[3000, 0])


def test_a_speed_that_drifts_below_zero(tmp_path):
    log = read(tmp_path, minutes([-0.4, 3000]))
    assert (log.values[SPEED].tolist(), list(found(log))) == ([0, 3000], ["out-of-range"])


@pytest.mark.parametrize("spike", [[3300], [0], [3900, 3900]])
def test_a_spike_is_kept(tmp_path, spike):
    speeds = 3000 + noise(200)
    speeds[50 : 50 + len(spike)] = spike
    log = read(tmp_path, minutes(speeds))
    assert log.values[SPEED].tolist() == speeds.tolist()
    assert "line 52" in found(log)["spike"].sentence


def plant():
    """Two runs with a stop between them."""
    running = np.interp(np.arange(1500), [0, 150, 200, 600, 620, 900, 950, 1500], [0, 0, 1, 1, 0, 0, 1, 1])
    return 3000 * running, (160 + noise(1500)) * running


def kinds(folder, speeds, pressures):
    log = read(folder, minutes(speeds, pressures, header="time,rpm,bar"), SPEED, PRESSURE)
    return [(finding.kind, finding.channel) for finding in log.findings]


def test_standstill_a_locked_speed_and_flat_holds_are_no_faults(tmp_path):
    speeds, pressures = plant()
    assert kinds(tmp_path, speeds, pressures) == []
    assert kinds(tmp_path, speeds, np.roll(speeds, 100) / 20) == []
    assert kinds(tmp_path, speeds, np.full(1500, 160)) == []
    speeds[950:] += noise(550)
    pressures[300:500] *= 0.5
    assert kinds(tmp_path, speeds, pressures) == []


def test_a_sensor_that_misses_a_stop_is_frozen(tmp_path):
    speeds, pressures = plant()
    assert kinds(tmp_path, np.maximum.accumulate(speeds), pressures) == [("frozen", SPEED)]
    pressures[500:800] = pressures[500]
    assert kinds(tmp_path, speeds, pressures) == [("frozen", PRESSURE)]


def test_a_logger_that_hangs_freezes_every_sensor_at_once(tmp_path):
    speeds, pressures = plant()
    running = int(pressures.argmax())
    speeds[running:][:300], pressures[running:][:300] = speeds[running], pressures[running]
    assert ("frozen", PRESSURE) in kinds(tmp_path, speeds, pressures)
