"""The quantities that tables hold, and the headings by which each is known."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from striation.case.reading.units import (
    CYCLES,
    GROWTH_RATE,
    LENGTH,
    RATIO,
    STRAIN,
    STRESS,
    STRESS_INTENSITY,
    TEMPERATURE,
    TIME,
    Dimension,
)

LONGEST_HEADING = 120
_QUALIFIERS = re.compile(
    "the|of|no|number|num|count|counter|elapsed|accumulated|cumulative|measured|nominal|applied|corrected|"
    "compliance|optical|visual|dcpd|pd|raw|net|nom|peak|gross|remote|values?|data"
)
_CUTS = re.compile(r"[\s_,(\[{/:×*]|(?<=[)\]])")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    dimension: Dimension | None
    others: str = ""
    """Its other names, in lower case and without their spaces."""

    def is_called(self, label: str) -> bool:
        """Tell whether a label is one of the column's names, or a name and its symbol, like "crack length, a"."""
        text, names = _squashed(label), self._names
        return text in names or any(len(name) > 2 and text.removeprefix(name) in names for name in names)

    def rest_of(self, heading: str) -> str | None:
        """Return what follows the column's name in a heading, usually the unit. None if the name does not start it."""
        if len(heading) > LONGEST_HEADING:
            return None
        if self.dimension is CYCLES and re.search("(?i)cyc", heading) and CYCLES.knows(heading):
            return heading
        for end in sorted({len(heading), *(cut.start() for cut in _CUTS.finditer(heading))}, reverse=True):
            if self.is_called(heading[:end]):
                # A label's punctuation is dropped, and may belong to the unit.
                return unbracketed(heading[len(re.sub(r"[\W_]+$", "", heading[:end])) :].lstrip(").]"))
        return None

    def heads(self, heading: str) -> bool:
        """Tell whether the heading is this column's name, with at most a unit."""
        rest = self.rest_of(heading)
        return rest is not None and (rest in ("", "#") or bool(self.dimension and self.dimension.knows(rest)))

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset([_squashed(self.name), *self.others.split()])


def unbracketed(unit: str) -> str:
    unit = re.sub(r"(?i)^(?:in|в)\s+(?=[^\s/^*])(?!per)", "", unit.strip(" \xa0_,/:="))
    return unit[1:-1].strip() if unit[:1] + unit[-1:] in ("()", "[]", "{}") else unit


@lru_cache(4096)
def _squashed(label: str) -> str:
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", label).replace("∆", "Δ").lower())
    return "".join(word for word in words if not _QUALIFIERS.fullmatch(word)).replace("δ", "delta")


X = Column("x", LENGTH, "х distance distances")
Y = Column("y", LENGTH)
CRACK_LENGTH = Column(
    "length",
    LENGTH,
    "lengths cracklength cracklengths cracksize crackdepth crack halflength halfcracklength crackhalflength l a "
    "länge risslänge довжина довжинатріщини длина длинатрещины",
)
WHOLE_LENGTH = Column("2a", LENGTH, "2l cracklength2a")
STRESS_COLUMN = Column(
    "stress",
    STRESS,
    "stresses stressamplitude residualstress sigma σ spannung spannungsamplitude eigenspannung напруження напряжение",
)
STRAIN_COLUMN = Column(
    "strain",
    STRAIN,
    "strains strainamplitude amplitude amplitudes ε dehnung dehnungsamplitude деформація деформация",
)
TEMPERATURE_COLUMN = Column("temperature", TEMPERATURE, "temperatures temp temperatur температура t т")
TIME_COLUMN = Column("time", TIME, "times t timestamp date datetime zeit час время")
K_MAX = Column("k_max", STRESS_INTENSITY, "maxk maximumk kmaximum")
K_MIN = Column("k_min", STRESS_INTENSITY, "mink minimumk kminimum")
K_RANGE = Column("delta_k", STRESS_INTENSITY, "dk delk krange deltaki stressintensityrange stressintensityfactorrange")
RATIO_COLUMN = Column("ratio", RATIO, "r rratio stressratio loadratio forceratio kratio")
RATE = Column("rate", GROWTH_RATE, "rates growthrate crackgrowthrate dadn dldn fcgr")
CYCLES_COLUMN = Column(
    "cycles",
    CYCLES,
    "cycle n totalcycles cyclestotal loadcycles fatiguecycles zyklen zyklus lastspiele lastspielzahl цикли циклы",
)
SPECIMEN = Column("specimen", None, "specimenid sample sampleid id test testid coupon unit probe зразок образец")
