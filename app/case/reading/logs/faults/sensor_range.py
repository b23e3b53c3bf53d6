"""Converting a channel's readings to the default unit, and checking them against the sensor's range."""

import numpy as np

from striation.case.reading.logs.channel_units import Unit
from striation.case.reading.logs.channels import MEASURES, Channel
from striation.case.reading.logs.findings import Finding, counted
from striation.case.reading.logs.rows import refusal
from striation.case.reading.logs.times.stamps import Integers, Mask
from striation.case.reading.tables.reading import ColumnReading
from striation.case.reading.tables.table import Table
from striation.materials.elasticity import Floats

_NINES = [9999, 9999.9, 9999.99, 9999.999, 99_999, 99_999.9, 999_999, 9_999_999, 32_767, 32_768, 3276.7, 3276.8]
SENTINELS = [*_NINES, *(-code for code in _NINES), -999, -999.25, -999.9, -999.99, 65_535, 6553.5, 2**31 - 1, -(2**31)]
ZERO_DRIFT = 0.01  # of the peak, by which a sensor at rest may read below zero


def checked_readings(
    table: Table, at: int, channel: Channel, unit: Unit, written: Floats, lines: Integers, over: tuple[int, str] | None
) -> tuple[Floats, list[Finding]]:
    """Convert a channel's readings. Those outside its `valid` range become NaN, and impossible ones are refused.

    `over` is the line and the text of the first mark like "Over range".
    """
    measure, clauses, peak_lost = MEASURES[channel.quantity], list[str](), over is not None
    assert measure.column.dimension is not None
    if channel.valid and (outside := (written < channel.valid[0]) | (written > channel.valid[1])).any():
        rows = np.flatnonzero(outside)
        row = rows[np.abs(written[rows]).argmax()]
        peak_lost |= not np.isin(written[rows], SENTINELS).all()
        clauses.append(
            f"is outside {channel.key}.valid in {counted(len(rows), 'row')}, taken as dropouts, of which the largest "
            f"is {written[row]:g} in line {lines[row]}"
        )
        written = np.where(outside, np.nan, written)
    if over:
        clauses.append(f'is marked "{over[1]}", first in line {over[0]}, so a peak may be missing')
    if np.isnan(written).all():
        remedy = f"{channel.key}.column" + f", or {channel.key}.valid" * bool(channel.valid)
        raise table.error(f"{table.place(at)} holds no valid readings; correct {remedy}")
    scaled = np.clip(written, -1e200, 1e200) * (channel.scale or 1)
    values = np.asarray(measure.column.dimension.convert(scaled, unit.name))
    impossible = values > measure.highest
    drift = ZERO_DRIFT * np.max(values, where=values <= measure.highest, initial=0) if measure.lowest == 0 else 0
    impossible |= values < measure.lowest - drift
    if not channel.valid:
        impossible |= _sentinels(written)
    for first in np.flatnonzero(impossible)[:1].tolist():
        raise refusal(
            table,
            lines[first],
            f"{written[first]:g} in {table.place(at)} is not a plausible {channel.quantity}. Check its unit and scale, "
            f"or give the sensor's range as {channel.key}.valid = [lowest, highest], in the file's own numbers; a "
            "reading outside it is then a dropout",
        )
    if (below := values < measure.lowest).any():
        clauses.append(
            f"is just below zero in {counted(int(below.sum()), 'row')}, first in line {lines[below.argmax()]}, and is "
            "taken as zero there"
        )
        values[below] = 0
    source = unit.source + (f", with a scale of {channel.scale:g}" if channel.scale and not unit.instead else "")
    extremes = float(np.nanmin(scaled)), float(np.nanmax(scaled))
    table.reading.columns.append(ColumnReading(channel.quantity, table.place(at), unit.name, source, *extremes))
    sentence = f"The {channel.quantity} {'; it '.join(clauses)}."
    return values, [Finding("out-of-range", "warning" if peak_lost else "note", sentence, channel)] * bool(clauses)


def _sentinels(written: Floats) -> Mask:
    """Mark a logger's codes for no reading, such as -9999. A code within the range of the other readings is kept."""
    coded = np.isin(written, SENTINELS)
    if not coded.any() or not len(others := written[~coded & (np.abs(written) < 1e200)]):
        return coded
    margin = 0.05 * np.ptp(others)
    apart: Mask = (written < others.min() - margin) | (written > others.max() + margin)
    return coded & apart
