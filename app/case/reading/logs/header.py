"""Where a log's rows start, and which columns are wanted.

A table starts where its rows are numbers. A log's first rows may hold dates and dropouts alone, and none may be lost.
"""

import json
import re
from collections.abc import Sequence

from striation.case.reading.histories import is_called
from striation.case.reading.logs.channel_units import is_unit, without_gauge
from striation.case.reading.logs.channels import MEASURES
from striation.case.reading.logs.times.stamps import IN_LINE, stamp_in
from striation.case.reading.tables.columns import TIME_COLUMN, unbracketed
from striation.case.reading.tables.layout import SAMPLE, WIDEST_HEADER, Layout, Line, Lines, is_unit_row
from striation.case.reading.tables.numbers import is_number
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.sheets import Sheet, has_words, split
from striation.case.reading.tables.table import Table

_LONGEST = 5000  # characters of a line that are searched


def cells_of(line: str, delimiter: str) -> list[str]:
    """Split a line into cells, without splitting at the spaces inside a timestamp."""
    if delimiter == " " and '"' not in line:
        line = IN_LINE.sub(lambda stamp: stamp[0].replace(" ", "_"), line)
    return split(line, delimiter)


def is_value(cell: str) -> bool:
    return is_number(cell) or stamp_in(cell) is not None


def head_table(file: TableFile, head: Sheet, names: Sequence[str | int]) -> Table:
    """Find the table's layout from the first lines of the log. `names` are the wanted columns."""
    lines = Lines(head)
    plain = Sheet([IN_LINE.sub("0", line[:_LONGEST]) for line in head.lines], head.name)
    delimiter, content = Lines(plain).delimiter, lines.content
    named = None if file.columns else _named_header(lines, delimiter, names)
    if named:
        start = next(
            (at for at, line in enumerate(content) if line[0] > named[0] and _has_values(line, delimiter)), None
        )
    else:
        start = _first_row(content, delimiter)
    start = len(content) if start is None else start
    body = content[start : start + SAMPLE]
    body = body[:1] + [line for line in body[1:] if _is_row(line, delimiter)]
    rows = [cells_of(text, delimiter) for _, text in body]
    width = max(map(len, rows), default=0)
    header = named or _header_above(lines, start, delimiter, width)
    under = [line for line in content[:start] if header and line[0] > header[0]]
    units = _unit_line(under, delimiter)
    notes = [line for line in sorted([*content[:start], *lines.comments]) if line not in (header, units)]
    layout = Layout(
        delimiter,
        header[0] if header else 0,
        _headings(header[1], delimiter, width) if header else [],
        _headings(units[1], delimiter, width) if units else [],
        [number for number, _ in body],
        rows,
        [without_gauge(text) for _, text in notes],
    )
    table = Table(file, head, layout, [TIME_COLUMN, *(measure.column for measure in MEASURES.values())])
    if delimiter == " " and len(layout.units) not in (0, table.width):
        raise table.error('spaces hide which column each unit belongs to; give each a unit, or "-"')
    return table


def column_at(table: Table, name: str | int, key: str) -> int:
    if isinstance(name, int):
        found = [name - 1] * (name <= table.width)
    else:
        found = [at for at, heading in enumerate(table.headings) if heading == name]
        found = found or [at for at, heading in enumerate(table.headings) if _is_named(heading, name)]
    if len(found) == 1:
        return found[0]
    listed = ", ".join(f'{at + 1} "{heading[:30]}"' for at, heading in enumerate(table.headings[:20]) if heading)
    raise table.error(
        f"has {'several columns' if found else 'no column'} {json.dumps(name, ensure_ascii=False)}; give {key} as a "
        f"heading, or as a number from 1 to {table.width}" + f". They are: {listed}" * bool(listed),
        None if table.layout.header_line else 0,
    )


def _is_named(heading: str, name: str | int) -> bool:
    parted = re.fullmatch(r"(.+?)(?: in | / |[ _/])(\S+)", heading[:_LONGEST])
    if re.fullmatch(r"(?i)(date|datum), (time|zeit)", heading) and is_called(heading.split()[1], name):
        return True
    return is_called(heading, name) or bool(parted and is_unit(parted[2]) and is_called(parted[1], name))


def _has_values(line: Line, delimiter: str) -> bool:
    cells = cells_of(line[1], delimiter)[:WIDEST_HEADER]
    return any(map(is_value, cells)) or bool(re.match(r"\W*\d{2}", line[1]))


def _named_header(lines: Lines, delimiter: str, names: Sequence[str | int]) -> Line | None:
    """Return the first line with the most of the wanted names. A line with a number is more likely a title."""

    def score(line: Line) -> float:
        cells = _headings(line[1], delimiter)[:WIDEST_HEADER] if has_words(line[1]) or line[1][:1].isalpha() else []
        found = sum(any(_is_named(cell, name) for cell in cells) for name in set(names))
        if not found or len(cells) < 2 or any(map(stamp_in, cells)):
            return 0
        return found - 0.5 * any(map(is_number, cells))

    best = max([*lines.content, *(line for line in lines.comments if line[0])], key=score, default=None)
    if best is None or not score(best):
        return None
    above = [line for line in lines.content if line[0] < best[0]]
    first = _first_row(above, delimiter)
    if first is not None and len(above) - first > 1 and all(_is_row(line, delimiter) for line in above[first:][:2]):
        return None  # rows come before it
    as_units = all(is_unit(cell) for cell in _headings(best[1], delimiter) if cell)
    return None if as_units and above and len(_headings(above[-1][1], delimiter)) > 1 else best


def _is_row(line: Line, delimiter: str) -> bool:
    cells = [cell for cell in cells_of(line[1], delimiter)[:WIDEST_HEADER] if cell]
    values = sum(map(is_value, cells))
    return values > 1 and (is_value(cells[0]) or delimiter != " ") and any(map(is_number, cells))


def _first_row(content: Sequence[Line], delimiter: str) -> int | None:
    """Return the index of the first data row. Rows with dropouts or a bad time may precede the first complete one."""
    start = next((at for at, line in enumerate(content) if _is_row(line, delimiter)), None)
    while start:
        cells, below = (cells_of(content[at][1], delimiter) for at in (start - 1, start))
        alike = len(cells) >= len(below) > 1 and any(map(is_value, cells)) and not has_words(cells[0])
        if not (alike or (cells and is_value(cells[0])) or (len(cells) > 2 and any(map(stamp_in, cells[1:2])))):
            break
        start -= 1
    return start


def _header_above(lines: Lines, start: int, delimiter: str, width: int) -> Line | None:
    above = lines.content[max(start - 2, 0) : start]
    wide = [line for line in above if len(_headings(line[1], delimiter, width)) >= width]
    if len(above) == 2 and above[0] in wide and _holds_units(_headings(above[1][1], delimiter)):
        return above[0]
    if above and above[-1] in wide:
        return above[-1]
    before = [
        line for line in lines.comments if start < len(lines.content) and line[0] == lines.content[start][0] - 1 > 0
    ]
    return next((line for line in before if len(_headings(line[1], delimiter, width)) == width), None)


def _holds_units(cells: list[str]) -> bool:
    filled = [unbracketed(cell) for cell in cells if cell]
    return is_unit_row(cells) or any(map(is_unit, filled))


def _unit_line(under: Sequence[Line], delimiter: str) -> Line | None:
    """Find the row of units. Short words under the headings count even if unknown, so that they are refused later."""
    known = [line for line in under if _holds_units(_headings(line[1], delimiter))]
    short = [line for line in under if all(len(cell) <= 8 for cell in _headings(line[1], delimiter)[1:])]
    return next(iter(known or short), None)


def _headings(line: str, delimiter: str, width: int = 0) -> list[str]:
    """Split a header line.

    With spaces as delimiter, a unit joins the word before it, and "date time" is one heading.
    """
    if delimiter != " " or '"' in line:
        return split(line, delimiter)
    if width and len(cells := re.split(r"\s{2,}", line.strip())) == width:
        return cells
    cells = re.findall(r"\S+(?: [(\[]\S*[)\]])?", line[:_LONGEST])
    if width and len(cells) == width + 1 and TIME_COLUMN.heads(cells[1]):
        return [f"{cells[0]}, {cells[1]}", *cells[2:]]
    return cells
