from datetime import timedelta
from unittest.mock import patch

import numpy as np
import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from sample_files import saved
from sample_logs import SPEED, START, channel, minutes, read
from striation import InputError
from striation.case.keys.logs import LogKeys
from striation.case.reading.logs import text as log_text
from striation.case.reading.logs.log import load_log
from striation.case.reading.logs.rows import Rows
from striation.case.reading.tables.reading import TableFile

ROWS = "15.01.2024 11:58;Bad;1\n15.01.2024 11:59;10,5;1\n15.01.2024 12:00;20;1\n"


@pytest.mark.parametrize("by_number", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "time;n (Hz);x\n" + ROWS,
        "Unit 4\nExported;15.01.2024\nInterval;60\n\ntime;n;x\n;Hz;bar\n" + ROWS,
        "# time;n [Hz];x\n" + ROWS + "\nEnd of report\n",
        "time;n, Hz;x\n" + ROWS + "Max;20;1\n",
        "time;n_Hz;x\n" + ROWS.replace("1\n", "1\n\n# a remark\ntime;n_Hz;x\n", 1),
        "date time n (Hz) x\n" + ROWS.replace(";", " "),
    ],
)
def test_layouts(tmp_path, text, by_number):
    wanted = channel(2 if by_number else "n")
    log = read(tmp_path, text, wanted, time=1 if by_number else "time")
    assert (log.start, log.values[wanted].tolist()) == (START, [630, 630, 1200])


def test_points_that_part_thousands_are_refused_and_decimal_points_are_not(tmp_path):
    def log(*speeds):
        return read(tmp_path, "time (h);rpm\n" + "".join(f"{hour};{speed}\n" for hour, speed in enumerate(speeds)))

    with pytest.raises(InputError, match=r'line 4: "2\.263" is ambiguous'):
        log(0, 595, "2.263", "3.000")
    assert log(0, 595, "2.263", "3.5").values[SPEED].tolist() == [0, 595, 2.263, 3.5]


def test_a_last_row_with_a_label_is_no_summary(tmp_path):
    log = read(tmp_path, "phase,time (h),rpm\nstart,0,0\nmax,1,3000\nend,9,0\n")
    assert log.values[SPEED].tolist() == [0, 3000, 0]


def test_a_title_that_names_the_time_is_no_header(tmp_path):
    wanted = channel(2)
    assert read(tmp_path, "time;60\ntime;n (Hz);x\n" + ROWS, wanted).values[wanted][-1] == 1200


def test_columns_name_a_log_with_no_header(tmp_path):
    assert read(tmp_path, ROWS, columns=["time", "rpm", ""]).values[SPEED].tolist() == [10.5, 10.5, 20]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encodings(tmp_path, encoding, ending):
    wanted, text = channel("Тиск", "pressure"), ("Час;Тиск, бар;x\n" + ROWS).replace("\n", ending)
    assert read(tmp_path, text, wanted, time="Час", encoding=encoding).values[wanted][-1] == 2


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls"])
def test_a_workbook_s_dates(tmp_path, name):
    if name.endswith("x"):
        book = xlsxwriter.Workbook(tmp_path / name)
        sheet, style = book.add_worksheet(), book.add_format({"num_format": "m/d/yy h:mm"})
    else:
        book = xlwt.Workbook()
        sheet, style = book.add_sheet("one"), xlwt.easyxf(num_format_str="m/d/yy h:mm")
    sheet.write(0, 0, "time")
    sheet.write(0, 1, "rpm")
    for row, minute in enumerate([0, 722, 723], 1):  # the second is midnight
        sheet.write(row, 0, START + timedelta(minutes=minute), style)
        sheet.write(row, 1, row / 2)
    book.close() if name.endswith("x") else book.save(tmp_path / name)
    log = load_log(TableFile(tmp_path / name), LogKeys(file=name, time="time"), [SPEED])
    assert (log.start, log.times.tolist(), log.values[SPEED].tolist()) == (START, [0, 43_320, 43_380], [0.5, 1, 1.5])


def test_the_reading_is_recorded(tmp_path):
    file = saved(tmp_path, minutes(range(121)))
    load_log(file, LogKeys(file="a", time="time"), [SPEED])
    assert list(file.readings[0].sentences()) == [
        f"{file.path}: 121 rows, from line 2 to 122.",
        '  time in column 1 "time": 0 to 2 h, by its dates, from 2024-01-15 11:58:00.',
        '  speed in column 2 "rpm": 0 to 120 rpm, by the heading.',
    ]


def test_a_missing_column_names_its_key(tmp_path):
    with pytest.raises(InputError, match=r'no column "n"; give load\.speed\.column .* 2 "rpm"'):
        read(tmp_path, minutes([1, 2]), channel("n"))


def test_a_log_over_the_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(log_text, "MAX_LINES", 10)
    with pytest.raises(InputError, match="limit of 10 lines"):
        read(tmp_path, "no log\n" * 11)


def test_blocks_join_without_losing_a_row(tmp_path, monkeypatch):
    monkeypatch.setattr(log_text, "BLOCK", 1000)
    log = read(tmp_path, minutes(range(1000)))
    assert (log.times / 60).tolist() == log.values[SPEED].tolist() == (log.lines - 2).tolist() == list(range(1000))


ODD = ["", " ", "Bad", "#N/A", '"', '"7"', " 8 ", "1,5", "1;5", "5 # x", "-9999", "1e308", "1e-320", "nan", "٣", "\t"]
ODD += ["\n", "\n\n", "\n# x\n", "2024-01-15", "1/2/24", "99:99", "10:00:00", "time", "rpm", "(", "\x00", "\x85", "=A1"]
cells = st.sampled_from(ODD) | st.text(max_size=5) | st.floats().map(repr)


@st.composite
def spoilt_logs(draw, sizes):
    size, dated = draw(sizes), draw(st.booleans())
    rows = [line.split(",") for line in minutes(range(size), range(size), header="time,rpm,x").splitlines()]
    rows = [[cells[0] if dated or not row else str(row), *cells[1:]] for row, cells in enumerate(rows)]
    for row, at, cell in draw(st.lists(st.tuples(st.integers(0, size), st.integers(0, 2), cells), max_size=4)):
        rows[row][at] = cell
    delimiter, ended = draw(st.sampled_from([",", ";", "\t", "|", " ", ", "])), draw(st.booleans())
    return "\n".join(delimiter.join(row + [""] * ended) for row in rows)


def outcome(folder, text, *channels, **keys):
    try:
        log = read(folder, text, *channels, **keys)
    except InputError as error:
        assert str(error).startswith(str(folder))
        return str(error)
    assert log.times[0] == 0
    assert (np.diff(log.times) > 0).all()
    assert all(np.isfinite(values).all() and len(values) == len(log.times) for values in log.values.values())
    return log.times.tolist(), [values.tolist() for values in log.values.values()], log.lines.tolist(), log.findings


@pytest.mark.slow
@settings(max_examples=100)
@given(text=spoilt_logs(st.integers(100, 150)))
def test_the_fast_path_agrees_with_the_general_one(tmp_path_factory, text):
    fast = outcome(tmp_path_factory.getbasetemp(), text)
    with patch.object(Rows, "at_once", return_value=None):
        assert outcome(tmp_path_factory.getbasetemp(), text) == fast


def test_plain_rows_take_the_fast_path(tmp_path):
    with patch.object(Rows, "one_by_one", autospec=True, side_effect=Rows.one_by_one) as general:
        read(tmp_path, minutes(range(500)))
    assert sum(len(call.args[1]) for call in general.call_args_list) < 100


@pytest.mark.slow
@settings(max_examples=200)
@given(text=spoilt_logs(st.integers(0, 12)) | st.text() | st.lists(cells).map(",".join))
def test_any_text_gives_values_or_an_input_error(tmp_path_factory, text):
    outcome(tmp_path_factory.getbasetemp(), text)
    outcome(tmp_path_factory.getbasetemp(), text, channel(2, "force", scale=1e20), channel(3, "temperature"), time=1)
