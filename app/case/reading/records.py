"""Test records: crack length against cycles, of one specimen or several."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from striation.case.reading.regime_tables import crack_lengths
from striation.case.reading.tables.columns import CRACK_LENGTH, CYCLES_COLUMN, K_RANGE, SPECIMEN, WHOLE_LENGTH
from striation.case.reading.tables.finding import headed, read_table
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.table import Table
from striation.errors import InputError
from striation.kinetics.cycles.counting import Indices
from striation.kinetics.laws.specimens import Specimen, reading_noise
from striation.materials.elasticity import Floats

MOST_SPECIMENS = 500
NOISE_BAND = 8  # standard deviations by which a reading may lie below an earlier one
LEAST_DIP = 0.02  # of the whole growth, which is always allowed
_NUMBERED = re.compile(r"(?i)(cycles|n)[ _]?\d+")


def load_record(file: TableFile) -> list[Specimen]:
    expected = [CRACK_LENGTH, WHOLE_LENGTH, CYCLES_COLUMN, SPECIMEN, K_RANGE]
    return read_table(file, expected, headed(CRACK_LENGTH, WHOLE_LENGTH), _specimens)


def _specimens(table: Table) -> list[Specimen]:
    example = ["specimen", "cycles", "length (mm)"][-max(table.width, 2) :]
    lengths, found = crack_lengths(table, example, gaps=True), []
    stated_k = np.full(len(lengths), np.nan)
    with suppress(InputError):  # it only checks the case's load
        stated_k = stated_k if (at := table.find(K_RANGE)) is None else table.quantities(at, K_RANGE, gaps=True)
    for name, rows, cycles in _series(table, lengths, example):
        rows = rows[~np.isnan(lengths[rows] + cycles[rows])]
        rows = rows[np.lexsort((lengths[rows], cycles[rows]))]
        _check(table, rows, lengths[rows], cycles[rows])
        found.append(Specimen(name, lengths[rows], cycles[rows], stated_k[rows]))
    return found


def _series(table: Table, lengths: Floats, example: Sequence[str]) -> list[tuple[str, Indices, Floats]]:
    """Return each specimen's name, its rows, and the cycle counts of all rows."""
    every, named = np.arange(len(lengths)), table.find_all(CYCLES_COLUMN)
    numbered = [at for at, heading in enumerate(table.headings) if _NUMBERED.fullmatch(heading)]
    if len(numbered) > 1:
        unit = table.unit(
            CYCLES_COLUMN, {"the row of units": stated_unit} if (stated_unit := table.unit_row(numbered[0])) else {}
        )
        columns = {
            table.headings[at]: table.converted(table.numbers(at, gaps=True), CYCLES_COLUMN, table.place(at), *unit)
            for at in numbered
        }
        return [(name, every, cycles) for name, cycles in columns.items()]
    if table.file.columns and len(named) > 1:
        return [
            (table.file_headings[at] or f"column {at + 1}", every, table.quantities(at, CYCLES_COLUMN, gaps=True))
            for at in named
        ]
    cycles = table.quantities(table.index(CYCLES_COLUMN, example), CYCLES_COLUMN, gaps=True)
    if (
        (at := table.find(SPECIMEN)) is not None
        and SPECIMEN.heads(table.headings[at])
        and len(set(table.cells(at)) - {""}) <= len(lengths) / 2
    ):
        cells = np.array(table.cells(at))
        names = cells[np.maximum.accumulate(every * (cells != ""))]  # a name may stand only in its first row
        distinct = list(dict.fromkeys(names.tolist()))
        groups = [(name, np.flatnonzero(names == name)) for name in distinct[: MOST_SPECIMENS + 1]]
    else:
        runs = np.split(every, np.flatnonzero(np.diff(cycles) < 0) + 1)
        apart = all(len(run) > 2 for run in runs) and all(
            cycles[b[0]] < cycles[a[1]] < cycles[b[-1]] for a, b in pairwise(runs)
        )
        groups = [(str(number), run) for number, run in enumerate(runs if apart else [every], 1)]
    if len(groups) > MOST_SPECIMENS:
        raise table.error(f"has over {MOST_SPECIMENS} specimens; give fewer")
    return [(name, rows, cycles) for name, rows in groups]


def _check(table: Table, rows: Indices, lengths: Floats, cycles: Floats) -> None:
    """Refuse a record that does not grow, or whose length drops by more than reading noise explains."""
    if len(rows) < 2 or lengths.min() <= 0 or cycles[0] < 0 or cycles[-1] == cycles[0] or lengths[-1] <= lengths[0]:
        problem = "give two or more readings of each specimen, with positive lengths that rise with the cycles"
        raise table.error(problem, int(rows[lengths.argmin()]) if len(rows) else None)
    allowed = max(min(NOISE_BAND * reading_noise(lengths, cycles), 0.2 * np.ptp(lengths)), LEAST_DIP * np.ptp(lengths))
    dips = np.maximum.accumulate(lengths) - lengths
    for step in np.flatnonzero(dips > allowed).tolist():
        earlier = table.lines[rows[lengths[:step].argmax()]]
        raise table.error(
            f"the length is {dips[step]:.3g} mm less than on line {earlier}, which is more than reading noise; remove "
            'the wrong one, or give several specimens a column headed "specimen"',
            int(rows[step]),
        )
