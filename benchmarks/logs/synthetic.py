"""A synthetic log of a steam turbine, measured on no real plant.

`python -m striation.benchmarks.logs.synthetic FILE` writes the one of the example `plant-log`.
"""

import sys
from pathlib import Path

import numpy as np

HEADING = "# SYNTHETIC: made by striation.benchmarks.logs.synthetic, and measured on no plant.\n"
COLUMNS = "time,speed (rpm),steam (degC),film (W/m2K)\n"
HOUR, DAY = 3600.0, 86_400.0
CHUNK = 100_000


def write_log(path: Path, days: int = 84, step: int = 600, seed: int = 0) -> None:
    """A start each weekday morning, a stop each night, cooling over the weekend, and now and then a trip."""
    rng = np.random.default_rng(seed)
    corners = [(0.0, 0.0, 300.0, 200.0)]
    for day in (day for day in range(days) if day % 7 < 5):
        start, warming = day * DAY + rng.uniform(4, 6) * HOUR, rng.uniform(1.2, 2.5) * HOUR
        tripped = rng.random() < 0.06
        stop, cooling = (
            day * DAY + (rng.uniform(12, 18) if tripped else rng.uniform(20, 21)) * HOUR,
            0.3 if tripped else 1.5,
        )
        metal = 300.0 if day % 7 == 0 else 410.0
        corners += [
            (start, 0, metal, 200),
            (start + 0.3 * HOUR, 3000, metal + 20, 2000),
            (start + warming, 3000, 535, 3000),
            (stop, 3000, 535, 3000),
            (stop + cooling * HOUR, 1500 if tripped else 3000, 380 if tripped else 450, 2000),
            (stop + 2.5 * HOUR, 0, 430, 200),
        ]
    known, *histories = np.array([*corners, (days * DAY, 0, 300, 200)]).T
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(HEADING + COLUMNS)
        for first in range(0, int(days * DAY), CHUNK * step):
            times = np.arange(first, min(first + CHUNK * step, int(days * DAY)), step)
            speed, steam, film = (np.interp(times, known, history) for history in histories)
            stamps = np.datetime_as_string(np.datetime64("2024-01-01T00:00") + (times // 60).astype("timedelta64[m]"))
            columns = speed + (speed > 0) * rng.uniform(0, 3, len(times)), steam + rng.normal(0, 0.7, len(times)), film
            rows = zip(stamps.tolist(), *(column.round().astype(int).tolist() for column in columns), strict=True)
            file.writelines(f"{stamp},{a},{b},{c}\n" for stamp, a, b, c in rows)


if __name__ == "__main__":
    write_log(Path(sys.argv[1]))
