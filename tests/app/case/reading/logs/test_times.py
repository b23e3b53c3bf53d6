from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from sample_logs import SPEED, START, found, minutes, read
from striation import InputError


def stamped(*stamps, header="time;rpm"):
    return "\n".join([header, *(f"{stamp};{number}" for number, stamp in enumerate(stamps))])


@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M",
        "%Y/%m/%d %H:%M:%S.%f",
        "%Y%m%dT%H%M%S",
        "%d.%m.%Y %H:%M",
        "%d.%m.%y %H:%M:%S",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M:%S %p",
        "%m/%d/%y %I:%M%p",
        "%d-%b-%y %H:%M:%S",
        "%d %B %Y %H:%M",
        '"%a, %b %d, %Y %I:%M %p"',
    ],
)
def test_spellings_of_a_date(tmp_path, form, delimiter):
    hours = [0, 1, 2, 8, 13, 14]
    rows = [f"{(START + timedelta(hours=hour)).strftime(form)}{delimiter}{hour}" for hour in hours]
    log = read(tmp_path, "\n".join([f"time{delimiter}rpm", *rows]))
    assert (log.start, log.findings) == (START, [])
    assert (log.times / 3600).tolist() == log.values[SPEED].tolist() == hours


@pytest.mark.parametrize("time", ["Date", "Time", 1, 2])
@pytest.mark.parametrize("delimiter", ",;")
def test_date_and_time_in_two_columns(tmp_path, time, delimiter):
    text = "Date,Time,rpm\n31.01.2024,23:59,1\n01.02.2024,0:01,2\n".replace(",", delimiter)
    log = read(tmp_path, text, time=time)
    assert (log.start, log.times.tolist()) == (datetime(2024, 1, 31, 23, 59), [0, 120])


def test_zones_give_the_time_that_passed(tmp_path):
    log = read(
        tmp_path,
        stamped("2024-10-27T02:59+02:00", "2024-10-27T02:00+0100", "2024-10-27 01:01Z", "2024-10-26 21:32-03:30"),
    )
    assert (log.times.tolist(), log.findings) == ([0, 60, 120, 180], [])
    assert log.start == datetime(2024, 10, 27, 0, 59, tzinfo=UTC)


def test_the_order_of_day_and_month_is_never_guessed(tmp_path):
    text = stamped("01/02/2024", "01/03/2024")
    with pytest.raises(InputError, match=r"line 2: .*two ways.*date_order"):
        read(tmp_path, text)
    assert read(tmp_path, text, date_order="mdy").times[1] == 86_400
    assert read(tmp_path, text, date_order="dmy").times[1] == 29 * 86_400
    assert read(tmp_path, text.replace("time", "time (mm/dd/yyyy)")).times[1] == 86_400
    assert read(tmp_path, text + "\n01/13/2024;5").times[1] == 86_400


@pytest.mark.parametrize(
    ("stamps", "problem"),
    [
        (["13/01/2024", "01/14/2024"], "line 3: .*no possible date"),
        (["2023-02-28", "2023-02-29"], "line 3: .*no possible date"),
        (["2024-01-01 10:00", "2024-01-01 25:00"], "line 3: .*no date and time"),
        (["2024-01-01 10:00", "2024-01-01 11:00Z"], "line 3: .*zone"),
        (["2024-01-01 10:00", "", "2024-01-01 11:00"], "line 3: .*no date and time"),
        (["2024-01-01 10:00", "2024-01-01 11:00", "Bad"], "line 4: .*no date and time"),
        (["Bad", "2024-01-01 10:00", "2024-01-01 11:00"], "line 2: "),
        ([0, 10, 5, 20, 30], "line 4: .*before that of line 3"),
        ([5, 5], "two or more times"),
        ([45000.25, 45000.5], "time_unit"),
        ([1700000000000, 1700000060000], "time_unit"),
        (["10:00", "10:20"], "line 2: "),
    ],
)
def test_refused_times(tmp_path, stamps, problem):
    with pytest.raises(InputError, match=problem):
        read(tmp_path, stamped(*stamps))


@pytest.mark.parametrize(
    ("header", "stamps", "keys", "step", "kinds"),
    [
        ("time (min);rpm", [5, 7], {}, 120, []),
        ("h;rpm", [0, 1], {"time": "h"}, 3600, []),
        ("time_h;rpm", [0, "0,5"], {}, 1800, []),
        ("time;rpm\nd;-", [0, 1], {}, 86_400, []),
        ("time;rpm", [0, 2], {"time_unit": "h"}, 7200, []),
        ("time;rpm", [0, 2], {}, 2, ["unit"]),
        ("time;rpm", [1700000000, 1700000060], {}, 60, []),
        ("time;rpm", ["0:00:00", "26:00:30"], {}, 93_630, []),
    ],
)
def test_elapsed_time(tmp_path, header, stamps, keys, step, kinds):
    log = read(tmp_path, stamped(*stamps, header=header), **keys)
    assert (log.times.tolist(), log.start, list(found(log))) == ([0, step], None, kinds)


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("step", [1, 10, 60])
@pytest.mark.parametrize(("day", "change", "shift"), [((10, 27), 900, -60), ((3, 31), 840, 60)])
def test_a_clock_change_keeps_every_row(tmp_path, day, change, shift, step, newest_first):
    start, passed = datetime(2024, *day) - timedelta(hours=12), range(0, 1200, step)
    header, *rows = minutes(
        passed, start=start, at=[minute + shift * (minute >= change) for minute in passed]
    ).splitlines()
    log = read(tmp_path, "\n".join([header, *(rows[::-1] if newest_first else rows)]))
    assert (log.times / 60).tolist() == log.values[SPEED].tolist() == list(passed)
    assert log.start == start
    assert set(found(log)) == {"clock-change", *["newest-first"] * newest_first}


def test_an_hour_back_at_noon_is_no_clock_change(tmp_path):
    with pytest.raises(InputError, match="line 72: the time is 59 min before"):
        read(tmp_path, minutes(range(140), at=[*range(70), *range(10, 80)]))


def test_a_repeated_time_stays_a_sudden_change(tmp_path):
    log = read(tmp_path, minutes([0, 0, 3000, 3000], at=[0, 20, 20, 300]))
    assert (log.times.tolist(), log.values[SPEED].tolist()) == ([0, 1200, 1201, 18_000], [0, 0, 3000, 3000])
    assert "line 4" in found(log)["repeated-time"].sentence


def test_stamps_coarser_than_the_samples(tmp_path):
    log = read(tmp_path, minutes(range(120), at=[row // 6 for row in range(120)]))
    assert np.diff(log.times) == pytest.approx(10)


def test_gaps(tmp_path):
    short = found(read(tmp_path, minutes(range(100), at=[*range(10), *range(15, 105)])))["gap"]
    assert short.severity == "note"
    assert "6 min, from line 11 to 12" in short.sentence
    text = minutes(range(20), at=[*range(10), *range(309, 319)])
    with pytest.raises(InputError, match=r'line 12: no row for 5 h.*max_gap = "6 h"'):
        read(tmp_path, text)
    assert found(read(tmp_path, text, max_gap="5 h"))["gap"].severity == "warning"


def test_a_log_written_by_hand_has_no_gaps(tmp_path):
    assert read(tmp_path, minutes([0, 3000, 3000, 3000, 0], at=[0, 20, 120, 360, 720])).findings == []
    assert read(tmp_path, minutes([0, 1000, 2000, 3000, 0], at=[0, 1, 2, 3, 7200])).times[-1] == 432_000


def test_dotted_dates_whose_last_field_counts_the_days(tmp_path):
    with pytest.raises(InputError, match="two ways"):
        read(tmp_path, "time,rpm\n" + "".join(f"24.03.{day:02},{100 * day}\n" for day in range(1, 9)))
