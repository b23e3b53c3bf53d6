"""What reading a long workbook costs, and the longest that an odd text takes to be read or refused."""

import tempfile
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import striation
from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import seconds_of

ROWS = 300_000
ODD_SIZE = 100_000  # characters
ODD_PIECES = [
    "1",
    "1,",
    "1 ",
    "x,",
    "stress ",
    "(",
    '"',
    "# 1 in ksi\n",
    "a b,c d (mm)\n",
    "1,1\n",
    "1e",
    "m/",
    "R=1,",
    "\t",
]
_SPACE = "http://schemas.openxmlformats.org"


def reading(bench: Bench) -> Iterator[Row]:
    stress = np.random.default_rng(0).normal(50, 30, ROWS).round(3).tolist()
    with tempfile.TemporaryDirectory() as scratch:
        text, book = Path(scratch, "history.csv"), Path(scratch, "history.xlsx")
        text.write_text("".join(f"{row},{value}\n" for row, value in enumerate(stress)), encoding="utf-8")
        _write_workbook(book, stress)
        seconds = {path: min(seconds_of(partial(_read_history, path)) for _ in range(3)) for path in (text, book)}
        yield Row(f"a workbook of {ROWS} rows over the same as CSV", seconds[book] / seconds[text])
        yield Row("that workbook, in seconds", seconds[book], 3, "target", limit="at most")
        slowest = 0.0
        for piece, start in product(ODD_PIECES, ["", "x,stress\n"]):
            text.write_text(start + piece * (ODD_SIZE // len(piece)) + "\n1,2\n", encoding="utf-8")
            slowest = max(slowest, *(seconds_of(partial(_try, read, text)) for read in (_read_history, _read_rates)))
        yield Row("the slowest of some odd texts of 100 kB, in seconds", slowest, 1, "target", limit="at most")


def _case(**regime: Any) -> Keys:
    case = {"geometry": {"type": "infinite-sheet"}, "crack": {"initial": 1, "final": 9}, "material": {"name": "S355"}}
    return case | {"regime": [regime], "model": {"method": "generic"}}


def _read_history(path: Path) -> None:
    striation.load_case(_case(history={"file": str(path), "column": 2}))


def _read_rates(path: Path) -> None:
    striation.calibrate(_case(max_stress=100, ratio=0), path, fit="paris")


def _try(read: Callable[[Path], None], path: Path) -> None:
    with suppress(striation.InputError):
        read(path)


def _write_workbook(path: Path, values: Sequence[float]) -> None:
    """Write a minimal workbook, with the row's number beside each value."""
    rows = "".join(
        f'<row r="{row}"><c r="A{row}"><v>{row}</v></c><c r="B{row}"><v>{value}</v></c></row>'
        for row, value in enumerate(values, 1)
    )
    kinds, main = f"{_SPACE}/officeDocument/2006/relationships", f'xmlns="{_SPACE}/spreadsheetml/2006/main"'

    def link(kind: str, target: str) -> str:
        one = f'<Relationship Id="rId1" Type="{kinds}/{kind}" Target="{target}"/>'
        return f'<Relationships xmlns="{_SPACE}/package/2006/relationships">{one}</Relationships>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", link("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml"))
        sheets = '<sheets><sheet name="history" sheetId="1" r:id="rId1"/></sheets>'
        book.writestr("xl/workbook.xml", f'<workbook {main} xmlns:r="{kinds}">{sheets}</workbook>')
        book.writestr("xl/worksheets/sheet1.xml", f"<worksheet {main}><sheetData>{rows}</sheetData></worksheet>")
