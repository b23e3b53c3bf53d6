"""Where a sheet's table is: its delimiter, its heading, its rows, and the text around them."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from striation.case.reading.tables.numbers import is_number
from striation.case.reading.tables.sheets import Sheet, has_words, is_comment, is_missing_value, split, without_remark
from striation.case.reading.units import DIMENSIONS

HEAD = 400  # lines in which the table must start
SAMPLE = 60  # rows that show its shape
WIDEST_HEADER = 200  # cells that are looked at
SUMMARY = re.compile(r"(?i)(total|sum|mean|average|max|maximum|min|minimum|count|end)\b|.*[^\W\d] ?:")

Line = tuple[int, str]
IsHeader = Callable[[list[str]], bool]


@dataclass(frozen=True, eq=False)
class Layout:
    delimiter: str
    header_line: int
    """The header's line number, or 0 if there is none."""
    headings: list[str]
    units: list[str]
    """The row of units under the headings."""
    lines: list[int]
    rows: list[list[str]]
    notes: list[str]


class Lines:
    """A sheet's lines, sorted into comments and the rest."""

    def __init__(self, sheet: Sheet) -> None:
        self.content: list[Line] = []
        self.comments: list[Line] = [(0, note) for note in sheet.notes]
        for number, line in enumerate(sheet.lines, 1):
            if not line[:1].isdigit() or "#" in line or "//" in line:
                if is_comment(line):
                    self.comments.append((number, line.lstrip(' \t"#/!%')))
                    continue
                line, remark = without_remark(line)
                self.comments += [(0, remark)] * bool(remark)
                if not (line.strip(" \t;,|=_*-\xa0") or line.strip(" \t;,") == "-"):
                    continue
            self.content.append((number, line))
        with_digits = [line for _, line in self.content[:HEAD] if re.search(r"\d", line)]
        self.sample = [line[:5000] for line in with_digits[-SAMPLE:]]
        self.delimiter = "\t" if sheet.name is not None else self._delimiter()

    def layout(self, is_header: IsHeader, delimiter: str) -> Layout:
        """Locate the table. It starts after a line that `is_header` accepts, or else where its numbers start."""
        shape = _Shape(self.sample, delimiter)
        header, headings, start = self._known_header(is_header, shape) or self._header_above_numbers(shape)
        units: list[str] = []
        if header and start < len(self.content) and is_unit_row(cells := shape.cells(self.content[start][1])):
            units, start = cells if delimiter != " " or len(cells) == shape.width else [], start + 1
        repeated = {header[1] if header else "", self.content[start - 1][1] if units else ""}
        notes_end = start - bool(units)
        if units and start < len(self.content) and not re.search(r"\d", (third := self.content[start][1])):
            start += all(has_words(cell) for cell in shape.cells(third) if cell)  # a logger's third row of headings
        end = self._end(start, shape)
        body = self._without_block_titles(self.content[start:end], repeated, shape)
        around = [*self.content[:notes_end], *self.content[end:], *self.comments]
        notes = [text for number, text in sorted(around) if not header or number != header[0]]
        rows = [split(text, delimiter) for _, text in body]
        found = Layout(
            delimiter, header[0] if header else 0, headings, units, [number for number, _ in body], rows, notes
        )
        return _without_gaps(found)

    def _without_block_titles(self, lines: list[Line], headers: set[str], shape: "_Shape") -> list[Line]:
        """Drop repeats of the header among the rows, with any title lines above them."""
        body: list[Line] = []
        for line in lines:
            if line[1] not in headers:
                body.append(line)
                continue
            while body and has_words(body[-1][1][:3]) and not shape.fits(body[-1][1]):
                body.pop()
        return body

    def _delimiter(self) -> str:
        """Choose the delimiter that leaves most of the sample in numeric cells. A row of one cell does not count."""

        def score(delimiter: str) -> int:
            rows = (split(line, delimiter)[:WIDEST_HEADER] for line in self.sample)
            return sum(len(cell) for row in rows if len(row) > 1 for cell in row if is_number(cell))

        return max("\t;|, ", key=score)

    def _known_header(self, is_header: IsHeader, shape: "_Shape") -> tuple[Line, list[str], int] | None:
        """Return the header line, its cells and the index of the next line.

        A title may look like a header, but no row of numbers follows it.
        """
        head, found = self.content[:HEAD], None
        numbers = [number for number, _ in head]
        last_comments = [(number, text) for number, text in self.comments[:HEAD] if number + 1 in numbers and number]
        for line in sorted([*head, *last_comments]):
            after = bisect_right(numbers, line[0])
            if line in head and shape.fits(line[1]) and len(self.sample) > 1:
                break
            if (cells := next(filter(is_header, shape.headings(line[1])), None)) is not None:
                if line in head or len(cells) == shape.width:
                    found = line, cells, after
            elif line not in head:
                continue
            elif (found and not has_words(line[1]) and not is_unit_row(shape.cells(line[1]))) or (
                found and is_unit_row(shape.cells(line[1])) and len(found[1]) > 1 and found[2] == after - 1
            ):
                break
            elif found and not (is_unit_row(shape.cells(line[1])) or re.search(r"\d", line[1])):
                found = None
        return found

    def _header_above_numbers(self, shape: "_Shape") -> tuple[Line | None, list[str], int]:
        head = self.content[:HEAD]
        start = next((index for index, (_, text) in enumerate(head) if shape.fits(text)), len(head))
        while start and shape.is_malformed_row(head[start - 1][1]):
            start -= 1
        if (
            start > 1
            and is_unit_row(shape.cells(head[start - 1][1]))
            and len(shape.cells(head[start - 2][1])) >= shape.width
        ):
            start -= 1
        above = [line for line in self.comments[:HEAD] if start < len(head) and line[0] == head[start][0] - 1 > 0]
        above = [line for line in above if shape.width > 1 or len(line[1].split()) == 1]
        for line in [*head[max(start - 1, 0) : start], *above]:
            for cells in shape.headings(line[1]):
                if len(cells) >= shape.width:
                    return line, cells, start
        return None, [], start

    def _end(self, start: int, shape: "_Shape") -> int:
        """Return the index at which the footer starts. Text with a number is kept as a bad row, unless set apart."""
        end = index = len(self.content)
        while index > start + 1:
            (before, _), (number, text) = self.content[index - 2 : index]
            cells = [cell for cell in shape.cells(text) if cell]
            if shape.fits(text) or not (cells and has_words(cells[0])) or end - index > SAMPLE:
                break
            index -= 1
            plain_text = not re.search(r"\d", text) or len(text.split()) > max(2, len(cells))
            if number > before + 1 or (index + 1 == end and (plain_text or SUMMARY.match(text))):
                end = index
        return end


class _Shape:
    """What most rows of the sample look like."""

    def __init__(self, sample: Sequence[str], delimiter: str) -> None:
        self._delimiter = delimiter
        kinds = Counter(row_kinds for line in reversed(sample) if "number" in (row_kinds := self._kinds(line)))
        # Lines of a name and a value may outnumber the rows of a short table, but they come first.
        self._usual = max(
            kinds, key=lambda row_kinds: kinds[row_kinds] * (1 if row_kinds[0] == "text" else 4), default=()
        )
        self.width = len(self._usual)

    def cells(self, line: str) -> list[str]:
        return split(line, self._delimiter)

    def fits(self, line: str) -> bool:
        kinds = (*self._kinds(line), *[""] * self.width)
        return bool(self.width) and all(
            usual in ("text", "") or kind == usual for usual, kind in zip(self._usual, kinds, strict=False)
        )

    def is_malformed_row(self, line: str) -> bool:
        cells, words = self.cells(line), line.split()
        if self._usual[:1] == ("number",) and len(words) < 3 and re.fullmatch(r"[-+]?\d[\dOo.,]*", words[0]):
            return True
        if (
            self.width > 1
            and self._usual[0] != "text"
            and self._kinds(line)[:1] == self._usual[:1]
            and len(cells) >= self.width
        ):
            return True
        if any(has_words(cell) for cell, usual in zip(cells, self._usual, strict=False) if usual != "text"):
            return False
        return not (is_unit_row(cells) or re.fullmatch(r"\s*\d+([-/.])\d+\1\d+[\d\s:T]*", line) or has_words(line[:1]))

    def headings(self, line: str) -> Iterator[list[str]]:
        """Yield the ways to split a possible header line. Above space-delimited rows, a heading may contain spaces."""
        if self._delimiter not in (" ", "\t") or '"' in line or (self._delimiter == "\t" and "\t" in line.strip()):
            yield self.cells(line)
            return
        attached = re.sub(r"\s+(?=[(\[])|(?<=R) (?==)|(?<==) |\s(?=[^()\[\]]{0,30}[)\]])", "\xa0", line[:5000].strip())
        for cells in (
            re.split(r"\s{2,}|\t", line.strip()),
            re.split(r"[ \t]+", attached),
            re.split(r"\s*[,;]\s*", line),
        ):
            if len(cells) == self._filled - 1 and all(map(is_number, cells)):
                cells = ["", *cells]
            if len(cells) == self._filled or not self.width:
                yield [cell.replace("\xa0", " ") for cell in cells]

    @property
    def _filled(self) -> int:
        return sum(map(bool, self._usual))

    def _kinds(self, line: str) -> tuple[str, ...]:
        return tuple(
            "number"
            if is_number(cell)
            else "date"
            if re.fullmatch(r"\d+[-/.:]\d+[-/.:\dT Z+,APM]*", cell)
            else cell and "text"
            for cell in self.cells(line)[:WIDEST_HEADER]
        )


def is_unit_row(cells: list[str]) -> bool:
    cells = [cell for cell in cells[:WIDEST_HEADER] if cell and cell != "1"]
    if not cells or any(map(is_number, cells)) or any(map(is_missing_value, cells)):
        return False
    return any(
        cell[0] in "([" or any(dimension.knows(cell) for dimension in DIMENSIONS)
        for cell in cells
        if cell not in ("-", "#")
    )


def _without_gaps(layout: Layout) -> Layout:
    """Drop the empty cells that come from tabs used only to align the rows."""
    if layout.delimiter != "\t" or not any("" in row for row in layout.rows[:SAMPLE]):
        return layout
    rows, headings = [[cell for cell in row if cell] for row in layout.rows], layout.headings
    kept = [at for at, heading in enumerate(headings) if heading]
    if len(kept) == len(rows[0]) - 1 and kept and kept[0] and is_number(headings[kept[0]]):
        kept.insert(0, kept[0] - 1)  # the corner of a table whose headings are numbers
    patterns = {tuple(map(bool, row)) for row in layout.rows}
    if {len(row) for row in rows} != {len(kept) or len(rows[0])} or (not kept and len(patterns) > 1):
        return layout
    units = [(*layout.units, *[""] * len(headings))[at] for at in kept] if layout.units else []
    return replace(layout, headings=[headings[at] for at in kept], units=units, rows=rows)
