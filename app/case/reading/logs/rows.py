"""A log's lines as the cells of its wanted columns, a block at a time."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from striation.case.reading.logs.header import cells_of, is_value
from striation.case.reading.logs.times.stamps import Integers
from striation.case.reading.tables.layout import SAMPLE, SUMMARY
from striation.case.reading.tables.notes import MOST_NOTES
from striation.case.reading.tables.numbers import is_number
from striation.case.reading.tables.sheets import has_words, is_comment, without_remark
from striation.case.reading.tables.table import Table
from striation.errors import InputError

_UNLIKE_A_ROW = re.compile(r"\n(?!\d)")


@dataclass(frozen=True, eq=False)
class Block:
    lines: Integers
    cells: dict[int, list[str]]
    """The cells of each wanted column, by its index."""


def refusal(table: Table, line: int | np.integer, problem: str) -> InputError:
    return InputError(f"{table.label}, line {line}: {problem}")


class Rows:
    def __init__(self, table: Table, head: Sequence[str], time_at: int, wanted: Iterable[int]) -> None:
        self._table, self._delimiter = table, table.layout.delimiter
        self._time_at, self._wanted = time_at, {time_at, *wanted}
        self._preamble = set(head[: table.lines[0] - 1])  # which files that were joined repeat
        self.notes: list[str] = []
        """Comments among the rows, and the text after them."""

    def blocks(self, text: Iterable[list[str]]) -> Iterator[Block]:
        skipped, number, held = self._table.lines[0] - 1, self._table.lines[0], list[str]()
        for lines in text:
            lines, skipped = held + lines[skipped:], max(skipped - len(lines), 0)
            lines, held = lines[:-SAMPLE], lines[-SAMPLE:]  # the last may be closing text
            if lines:
                yield self.at_once(lines, number) or self.one_by_one(lines, number)
            number += len(lines)
        yield self.one_by_one(self._without_closing_text(held), number)

    def at_once(self, lines: list[str], first: int) -> Block | None:
        """Split a block by the fast path. Return None unless every line is a plain row with the same cell count."""
        delimiter, text = self._delimiter, "\n" + "\n".join(lines)
        if delimiter == " " or '"' in text or "#" in text or "//" in text or _UNLIKE_A_ROW.search(text):
            return None
        counts = set(map(str.count, lines, repeat(delimiter)))
        if len(counts) > 1 or (width := counts.pop() + 1) < self._table.width or not self._preamble.isdisjoint(lines):
            return None
        cells = text[1:].replace("\n", delimiter).split(delimiter)
        if any(any(cells[at::width]) for at in range(self._table.width, width)):
            return None
        columns = {at: list(map(str.strip, cells[at::width])) for at in self._wanted}
        return Block(np.arange(first, first + len(lines)), columns)

    def one_by_one(self, lines: list[str], first: int) -> Block:
        """Split a block line by line, skipping comments and repeated headers."""
        numbers, rows, width = [], [], self._table.width
        for number, line in enumerate(lines, first):
            if line in self._preamble or not line.strip(' \t;,|=_*-"\xa0'):
                continue
            if not line[0].isdigit() and is_comment(line):
                self._note(line)
                continue
            if "#" in line or "//" in line:
                line, remark = without_remark(line)
                self._note(remark)
            cells = cells_of(line, self._delimiter)
            if len(cells) != width and (self._delimiter == " " or any(map(is_number, cells[width:]))):
                raise refusal(
                    self._table, number, f"{len(cells)} cells under {width} headings; fill every cell, and no more"
                )
            numbers.append(number)
            rows.append(cells)
        columns = {at: [row[at] if at < len(row) else "" for row in rows] for at in self._wanted}
        return Block(np.array(numbers, np.int64), columns)

    def _without_closing_text(self, lines: list[str]) -> list[str]:
        """Drop the footer. A line with readings is kept as a row with a bad time, unless it is labelled a summary."""
        while lines:
            cells = cells_of(line := lines[-1], self._delimiter)
            if any(cells) and not is_comment(line) and line.strip(" \t;,|=_*-"):
                wanted = [cells[at] for at in self._wanted if at < len(cells)]
                prose = not any(map(is_value, wanted)) or (self._delimiter == " " and len(cells) != self._table.width)
                timed = any(map(is_value, cells[self._time_at :][:1])) or re.match(r"\W*\d+[-/.:]", line)
                if timed or not (has_words(cells[0]) and (prose or SUMMARY.match(line.lstrip('"')))):
                    break
            self._note(lines.pop())
        return lines

    def _note(self, text: str) -> None:
        if text and len(self.notes) < MOST_NOTES:
            self.notes.append(text.lstrip(' \t"#/!%'))
