"""A long text file as blocks of lines, so that it is never held whole."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from striation.case.reading.files import code_page, marked_encoding, unreadable
from striation.case.reading.tables.sheets import WORKBOOK_MARKS
from striation.errors import InputError

MAX_LINES = 6_000_000
MAX_BYTES = 2_000_000_000
BLOCK = 500_000  # characters
LONGEST_LINE = 100_000


def text_encoding(path: Path) -> str | None:
    """Return the file's text encoding, or None for a workbook. A file over the size limits is refused unparsed."""
    try:
        with path.open("rb") as file:
            chunk = start = file.read(1 << 20)
            if start.startswith(WORKBOOK_MARKS):
                return None
            ending, lines, size = b"\n" if b"\n" in start else b"\r", 0, 0
            while chunk:
                lines, size = lines + chunk.count(ending), size + len(chunk)
                if lines > MAX_LINES or size > MAX_BYTES:
                    raise InputError(
                        f"{path}: is over a log's limit of {MAX_LINES} lines and {MAX_BYTES // 10**6} MB; give a "
                        "shorter period, or fewer columns"
                    )
                chunk = file.read(1 << 20)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    try:
        codecs.getincrementaldecoder(encoding := marked_encoding(start))().decode(start)
    except UnicodeError:
        return code_page(start)
    return encoding


def blocks_of(path: Path, encoding: str) -> Iterator[list[str]]:
    try:
        with path.open(encoding=encoding, errors="replace") as file:
            while text := file.read(BLOCK):
                rest = file.readline(LONGEST_LINE)
                if "\0" in (text := text + rest):
                    raise InputError(f"{path}: is not text in a known encoding; save it as plain text in UTF-8")
                if len(rest) == LONGEST_LINE:
                    raise InputError(f"{path}: has a line of over {LONGEST_LINE} characters; give one row a line")
                yield text.rstrip("\x1a").removesuffix("\n").split("\n")
    except OSError as error:
        raise unreadable(path, error) from None
