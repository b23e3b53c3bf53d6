"""What a history's column holds: a stress in some unit, or another quantity."""

import math
import re
from dataclasses import dataclass, field

from striation.case.reading.tables.columns import STRESS_COLUMN
from striation.case.reading.tables.notes import Notes
from striation.case.reading.tables.table import Table
from striation.case.reading.units import FORCE, STRAIN, STRESS, plain

_QUANTITIES = re.compile(
    r"(force|(?<!over)load|(?<!re)strain|displacement|temperature|pressure|speed|torque|moment|acceleration|voltage|\brange"
    r"|amplitude|kraft|\blast\b|dehnung|\bweg\b|druck|drehzahl|сила|навантаження|нагрузка|деформац|тиск|давление)"
    r"(?!s? (history|sequence|spectrum|block|case|gauge|gage|data|vessel))|^(f[xyz]?|p) ?\d?$"
)
_NEVER_A_STRESS = ("pressure", "range", "amplitude", "druck", "тиск", "давление")
_JOINED_UNIT = re.compile(r"(?<=[^\W\d])([kmg]pa|ksi|psi)$")


@dataclass(frozen=True)
class ColumnContent:
    """What a column holds, according to its heading, its row of units and the file's titles."""

    units: dict[str, str] = field(default_factory=dict)
    """The stress units that the file states, keyed by where each is written."""
    quantity: str | None = None
    """The quantity that the column holds, if it is not a stress."""


def column_content(table: Table, at: int, stated: str | None) -> ColumnContent:
    """Find the column's stress unit, or else the other quantity that it holds."""
    headings = {"the heading": table.file_headings[at]} | (
        {"`columns`": table.headings[at]} if table.file.columns else {}
    )
    found = [_in_heading(table, source, text) for source, text in headings.items()]
    units = {source: unit for content in found for source, unit in content.units.items()}
    if unit := table.unit_row(at):
        if not STRESS.knows(unit):
            return ColumnContent(quantity=f'"{unit}"')
        units["the row of units"] = unit
    for content in found:
        if content.quantity:
            return content
    words = [_quantity_word(text) for text in headings.values()]
    declared = units or table.notes.declared_for(STRESS_COLUMN)
    for word in filter(None, words):
        if word in _NEVER_A_STRESS or not (
            units or (word == "load" and (stated or table.notes.declared(STRESS_COLUMN, [])))
        ):
            return ColumnContent(quantity=f"a {word}")
    if not declared and STRESS_COLUMN.rest_of(table.headings[at]) is None:
        for mention in table.notes.mentions:
            if mention.dimension in (FORCE, STRAIN) and not mention.of_a_value:
                return ColumnContent(quantity=f'"{mention.unit}"')
    return ColumnContent(units)


def unit_of_peak(table: Table, peak: float) -> dict[str, str]:
    """Return the unit from a title that quotes the peak of the values, such as "peak 250 MPa"."""
    for mention in (*table.notes.mentions, *Notes(table.headings).mentions):
        quoted = re.search(r"(\d+(?:\.\d+)?) ?$", mention.before)
        if mention.dimension is STRESS and quoted and math.isclose(float(quoted[1]), peak, rel_tol=0.01):
            return {"a title that quotes its peak": mention.unit}
    return {}


def _in_heading(table: Table, source: str, text: str) -> ColumnContent:
    notes = Notes([text])
    if factor := notes.factor(STRESS_COLUMN):
        raise table.error(f'the heading has a factor, "{factor}"; remove it there, and give the history a scale')
    named = [mention for mention in notes.mentions if not mention.of_a_value or _quantity_word(text)]
    units = [mention.unit for mention in named if mention.dimension is STRESS] or _JOINED_UNIT.findall(notes.text)
    if units:
        return ColumnContent({source + " also" * bool(number): unit for number, unit in enumerate(units)})
    foreign = [mention.unit for mention in named if mention.before or len(mention.unit) > 1]
    last = re.search(r"[(\[]\s*([^\s()\[\]]{1,12})\s*[)\]]$|\s(\S*[^\W\d]/[^\W\d]\S*)$", text)
    if last and not STRESS_COLUMN.is_called(text) and (last[1] or STRESS_COLUMN.rest_of(text)):
        foreign.append(last[1] or last[2])
    return ColumnContent(quantity=f'"{foreign[0]}"' if foreign else None)


def _quantity_word(heading: str) -> str | None:
    """Return the non-stress quantity that a heading names, if any. A long heading is a title, and is ignored."""
    words = plain(heading).replace("_", " ")
    found = _QUANTITIES.search(words) if len(words.split()) <= 4 else None
    word = found and (found[1] or "force")
    return word if word and (word in _NEVER_A_STRESS or "stress" not in words) else None
