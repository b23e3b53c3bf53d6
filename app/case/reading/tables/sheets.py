"""A file as lines of text, and a line as cells."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from striation.case.reading.files import decode, read_bytes
from striation.errors import InputError

MAX_ROWS = 5_000_000
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SHEET_ERROR = re.compile(r"#{3,12}|#[A-ZА-ЯІЇЄ][A-ZА-ЯІЇЄÄÖÜ/0']*[!?]?")
_NO_VALUE = re.compile(r"(?i)[-+]?(nan|inf|infinity|n/?a|null|none|err(or)?(:\d+)?)|=.*")
_WORDS = re.compile(r"[^\W\d]{2}|^[^\W\d]\b(?![.,]\d)|^(?![OolI])[^\W\d]\d\d?\b(?![.,]\d)")
_COMMENT = re.compile(r"\s*\"?(#|//|!|%(?![,;\t|]))")
_REMARK = re.compile(r"\s(#|//)(?![^\s,;]*[!?](?:[\s,;]|$)|N/A)|(?<=[\d,;])(#|//)\s")
_DATE_AND_TIME = re.compile(r"(?<=\d[-/.]\d\d) (?=\d?\d:\d\d)|(?<=[-/.]\d{4}) (?=\d?\d:\d\d)")


@dataclass(frozen=True)
class Sheet:
    lines: list[str]
    name: str | None = None
    """The name of a workbook's sheet, or None for a text file. In a workbook a point never separates thousands."""
    notes: tuple[str, ...] = ()
    """Text that stands elsewhere in the workbook."""


def read_sheets(path: Path) -> list[Sheet]:
    """Return the file's sheets that hold a digit, or one empty sheet. A text file is a single sheet."""
    content = read_bytes(path)
    if not content.startswith(WORKBOOK_MARKS):
        if max(content.count(b"\n"), content.count(b"\r")) > MAX_ROWS:
            raise InputError(f"{path}: is over the limit of {MAX_ROWS} rows; give a shorter table")
        return [Sheet(decode(content, path).split("\n"))]
    from striation.case.reading.tables.workbooks import read_workbook

    sheets, formats = read_workbook(path, content)
    filled = [name for name, lines in sheets.items() if any(re.search(r"\d", line) for line in lines)]
    texts = {name: [line for line in lines[:100] if has_words(line)] for name, lines in sheets.items()}
    return [
        Sheet(
            sheets[name], name, (*formats, name, *(line for other in texts if other != name for line in texts[other]))
        )
        for name in filled
    ] or [Sheet([])]


def is_comment(line: str) -> bool:
    """Tell whether a line is a comment. A spreadsheet error like #DIV/0! or #Н/Д starts the same way, but is not."""
    return bool(_COMMENT.match(line)) and not _SHEET_ERROR.fullmatch(re.split(r"[\s,;|]", line.strip(), maxsplit=1)[0])


def without_remark(line: str) -> tuple[str, str]:
    """Split a row of numbers from the comment that follows it."""
    remark = _REMARK.search(line) if re.match(r"\s*[-+.\"]{0,2}\d", line) else None
    return (line[: remark.start()], line[remark.end() :]) if remark else (line, "")


def has_words(text: str) -> bool:
    """Tell whether the text has words. A marker of a missing value, like "NaN", does not count."""
    return bool(_WORDS.search(text[:300])) and not is_missing_value(text)


def is_missing_value(cell: str) -> bool:
    return bool(_NO_VALUE.fullmatch(cell) or _SHEET_ERROR.fullmatch(cell))


def split(line: str, delimiter: str) -> list[str]:
    """Split a line into cells, and drop empty ones at the end. With no delimiter the line is one cell."""
    if not delimiter:
        return [line.strip(" \t;,").strip('"')]
    if delimiter == " " and '"' not in line:
        return (_DATE_AND_TIME.sub("T", line) if ":" in line else line).split()
    try:
        quoted = '"' in line and csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True)
        cells = [cell.strip() for cell in (next(quoted, []) if quoted else line.split(delimiter))]
    except (csv.Error, ValueError):
        cells = [line]
    while cells and not cells[-1]:
        cells.pop()
    return cells
