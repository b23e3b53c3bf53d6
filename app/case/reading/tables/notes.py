"""The units that a table's title and comments name."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from striation.case.reading.tables.columns import Column
from striation.case.reading.tables.numbers import number_in
from striation.case.reading.units import (
    CYCLES,
    DIMENSIONS,
    GROWTH_RATE,
    LENGTH,
    RATIO,
    STRESS,
    STRESS_INTENSITY,
    TEMPERATURE,
    TIME,
    Dimension,
    regular,
)

MOST_NOTES = 60  # from each end of the file
LONGEST_NOTE = 400
_IMPERIAL = re.compile(r"[kp]si|(?<![a-z])(in|inch|inches|ft|feet|mils?|lbf?|kips?|f|fahrenheit)(?![a-z])|degf")
# These are also words or symbols, so they count only where a unit would stand.
_WORDLIKE = re.compile(r"[^\W\d]|in|bars?|feet|foot|yards?|mils?|thou|meters?|pa|dan|um|us|ue|std|fraction|с|год")
_LEADS = re.compile(r"(?:[(\[,/_;\t\d]|\bin|\bв|\bunits?\W*|^)\s*$")
_ENDS = re.compile(r"\s*(?:$|[)\],;\t]|\.(?!\w)|and\b)")
_FACTOR = r"(?:10\^?\(?-?\d+\)?|1e[-+]?\d+|10{2,}|0\.0*1)"
_SCALED = re.compile(
    rf"(?<![\w.])(?<![\d.] )[x×*] ?{_FACTOR}(?![\d.]|\s*[x×])|(?:\bin|[(\[]) ?(?:10\^-?\d+|1e-?\d+)"
    r"|(?:\bin|[(\[]) ?10{2,} ?(?:psi|pa|lbf?|n)\b|(?:thousand|hundred|million)s? of (?!cycles)\w+"
)
_OTHER_PROPERTY = re.compile(
    r"\b(pressure|supply|modulus|yield|strength|width|thickness|diameter|radius|height)\b(\W+[^\W\d]+){0,2}\W*$"
)
_SYSTEM = re.compile(
    r"\b(english|imperial|us|u\.s\.|customary|inch-pound) units|units?\W+(english|imperial|us\b|u\.s|customary)"
)
RATIO_IN_TEXT = re.compile(
    r"(?i)(?<![^\W_])(?:r|(?:stress|load) ratio)[ _]?[=:]? ?([+-]?(?:\d+(?:[.,]\d+)?|\.\d+))(?![\d.]?\d| ?mm)"
)
_RELATED = {
    LENGTH: (LENGTH, GROWTH_RATE, STRESS_INTENSITY),
    STRESS: (STRESS, STRESS_INTENSITY),
    STRESS_INTENSITY: (STRESS, STRESS_INTENSITY),
    GROWTH_RATE: (LENGTH, GROWTH_RATE, STRESS_INTENSITY),
    TEMPERATURE: (TEMPERATURE,),
}


@dataclass(frozen=True)
class Mention:
    """One occurrence of a unit in a title or a comment."""

    unit: str
    dimension: Dimension
    before: str
    """The text that leads up to it."""
    of_a_value: bool
    """Whether it belongs to a single value, as in "200 MPa" or "width (in): 2", and so perhaps to no column."""

    @property
    def is_imperial(self) -> bool:
        return bool(_IMPERIAL.search(self.unit.lower()))

    def follows(self, column: Column) -> bool:
        return _ends_with_name(self.before, column)


class Notes:
    def __init__(self, lines: Iterable[str]) -> None:
        distinct = list(dict.fromkeys(line[:LONGEST_NOTE] for line in lines))
        kept = distinct if len(distinct) <= 2 * MOST_NOTES else distinct[:MOST_NOTES] + distinct[-MOST_NOTES:]
        self._written = regular("\n".join(kept))
        self.text = self._written.lower()

    @cached_property
    def mentions(self) -> list[Mention]:
        return [mention for line in self._written.split("\n") for mention in _mentions(line)]

    @property
    def ratios(self) -> set[float | None]:
        return {number_in(text) for text in RATIO_IN_TEXT.findall(self.text)}

    def declared_for(self, column: Column) -> list[str]:
        """Return the units that directly follow the column's name."""
        dimension = column.dimension
        return [
            mention.unit
            for mention in self.mentions
            if dimension and dimension.knows(mention.unit) and mention.follows(column)
        ]

    def declared(self, column: Column, others: Sequence[Column]) -> list[str]:
        """Return the units of the column's dimension that belong to none of the table's other columns."""
        candidates = [
            mention for mention in self.mentions if mention.dimension is column.dimension and not mention.of_a_value
        ]
        return [mention.unit for mention in candidates if not any(map(mention.follows, set(others) - {column}))]

    def doubt(self, column: Column, assumed: str) -> str | None:
        """Return any text that contradicts the `assumed` default unit of a column that states none."""
        dimension = column.dimension
        assert dimension is not None
        if dimension in _RELATED and (system := _SYSTEM.search(self.text)):
            return system[0]
        for mention in self.mentions:
            if mention.dimension in _RELATED.get(dimension, ()):
                other = (
                    not mention.of_a_value
                    and dimension.knows(mention.unit)
                    and not dimension.same(mention.unit, assumed)
                )
                if other or mention.is_imperial:
                    return mention.unit
        return None

    def unknown(self, column: Column) -> str | None:
        """Return a scale factor on the numbers, or an unrecognised unit that follows the column's name."""
        for found in re.finditer(r"[(\[]([^\s()\[\]]{1,12})[)\]]", self.text):
            unit, before = found[1], self.text[: found.start()].rpartition("\n")[2]
            odd = re.fullmatch(r"[^\W\d]{2,4}|.*[^\W\d][/^].*", unit) and not column.is_called(f"{column.name} {unit}")
            if odd and column.dimension and not column.dimension.knows(unit) and _ends_with_name(before, column):
                return unit
        return self.factor(column)

    def factor(self, column: Column) -> str | None:
        scaled = _SCALED.search(self.text)
        return scaled[0].lstrip("([") if scaled and column.dimension is not RATIO else None


def _ends_with_name(text: str, column: Column) -> bool:
    words = re.sub(r"(?:\W(?:is|are|given|in|units?|в))*\W*$", "", text[-60:]).split()
    return any(column.is_called(" ".join(words[-count:])) for count in (1, 2, 3)) and not re.search(r"\d\s*$", text)


@cache
def _scanner(dimension: Dimension) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?<![√^])(?:{dimension.pattern})(?![^\W_]|\^)")


def _mentions(written: str) -> Iterator[Mention]:
    """Find the units in a line. Compound units go first and are blanked out, so the m of m/cycle is not a length."""
    rest = line = written.lower()
    for dimension in DIMENSIONS:
        for found in _scanner(dimension).finditer(rest):
            unit, before, after = found[0], line[: found.start()], line[found.end() :]
            unit = unit.rstrip(")}") if unit.count("(") + unit.count("{") == 0 else re.sub(r"\)\)$", ")", unit)
            if (dimension is GROWTH_RATE and not found["per"]) or not re.search(r"[^\W\d]|[%‰]", unit):
                continue
            if dimension is CYCLES and (len(unit) < 3 or unit[-1].isdigit() or dimension.convert(1.0, unit) == 1):
                continue
            wordlike = _WORDLIKE.fullmatch(unit) or dimension is TIME
            if wordlike and not (_LEADS.search(before) and _ENDS.match(after)):
                continue
            of_a_value = re.search(r"\d[\s,;\t]*$", before) or re.match(r"[)\]]?\s*[:=,;\t]\s*[-+]?\d", after)
            of_a_value = of_a_value or _OTHER_PROPERTY.search(before[-40:])
            rest = rest[: found.start()] + "\0" * len(found[0]) + rest[found.end() :]
            yield Mention(written[found.start() :][: len(unit)], dimension, before, bool(of_a_value))
