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
class Held:
    units: dict[str, str] = field(default_factory=dict)
    """Of stress, by where each stands."""
    quantity: str | None = None
    """If it is not a stress."""


def held_in(table: Table, at: int, stated: str | None) -> Held:
    headings = {"the heading": table.own_headings[at]} | (
        {"`columns`": table.headings[at]} if table.file.columns else {}
    )
    found = [_in_heading(table, source, text) for source, text in headings.items()]
    units = {source: unit for own in found for source, unit in own.units.items()}
    if unit := table.unit_row(at):
        if not STRESS.knows(unit):
            return Held(quantity=f'"{unit}"')
        units["the row of units"] = unit
    for held in found:
        if held.quantity:
            return held
    words = [_quantity_word(text) for text in headings.values()]
    declared = units or table.notes.declared_for(STRESS_COLUMN)
    for word in filter(None, words):
        if word in _NEVER_A_STRESS or not (
            units or (word == "load" and (stated or table.notes.declared(STRESS_COLUMN, [])))
        ):
            return Held(quantity=f"a {word}")
    if not declared and STRESS_COLUMN.rest_of(table.headings[at]) is None:
        for own in table.notes.mentions:
            if own.dimension in (FORCE, STRAIN) and not own.of_a_value:
                return Held(quantity=f'"{own.unit}"')
    return Held(units)


def unit_of_peak(table: Table, peak: float) -> dict[str, str]:
    """A title that quotes the very peak of the values gives their unit with it."""
    for own in (*table.notes.mentions, *Notes(table.headings).mentions):
        quoted = re.search(r"(\d+(?:\.\d+)?) ?$", own.before)
        if own.dimension is STRESS and quoted and math.isclose(float(quoted[1]), peak, rel_tol=0.01):
            return {"a title that quotes its peak": own.unit}
    return {}


def _in_heading(table: Table, source: str, text: str) -> Held:
    notes = Notes([text])
    if factor := notes.factor(STRESS_COLUMN):
        raise table.error(f'the heading has a factor, "{factor}"; remove it there, and give the history a scale')
    named = [own for own in notes.mentions if not own.of_a_value or _quantity_word(text)]
    units = [own.unit for own in named if own.dimension is STRESS] or _JOINED_UNIT.findall(notes.text)
    if units:
        return Held({source + " also" * bool(number): unit for number, unit in enumerate(units)})
    foreign = [own.unit for own in named if own.before or len(own.unit) > 1]
    last = re.search(r"[(\[]\s*([^\s()\[\]]{1,12})\s*[)\]]$|\s(\S*[^\W\d]/[^\W\d]\S*)$", text)
    if last and not STRESS_COLUMN.is_called(text) and (last[1] or STRESS_COLUMN.rest_of(text)):
        foreign.append(last[1] or last[2])
    return Held(quantity=f'"{foreign[0]}"' if foreign else None)


def _quantity_word(heading: str) -> str | None:
    """A long heading is rather a title."""
    words = plain(heading).replace("_", " ")
    found = _QUANTITIES.search(words) if len(words.split()) <= 4 else None
    word = found and (found[1] or "force")
    return word if word and (word in _NEVER_A_STRESS or "stress" not in words) else None
