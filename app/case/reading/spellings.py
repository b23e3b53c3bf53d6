"""Every unit that may be written, in lower case, with its size. What is not listed here is refused."""

import math
from collections.abc import Mapping

POUND_FORCE, KILOGRAM_FORCE, INCH = 4.4482216152605, 9.80665, 25.4


def _listed(sizes: Mapping[str, float]) -> dict[str, float]:
    """Expand keys that list several spellings of one unit. A word that ends in + may also take a plural s."""
    words = {word: size for spellings, size in sizes.items() for word in spellings.split()}
    return {word.rstrip("+") + end: size for word, size in words.items() for end in ("", "s")[: 1 + word.endswith("+")]}


# In mm
LENGTHS = _listed(
    {
        "nm nanometer+ nanometre+ нм": 1e-6,
        "μm um micron+ micrometer+ micrometre+ мкм": 1e-3,
        "mm millimeter+ millimetre+ мм": 1.0,
        "cm centimeter+ centimetre+ см": 10.0,
        "dm decimeter+ decimetre+ дм": 100.0,
        "m meter+ metre+ м": 1e3,
        "km kilometer+ kilometre+": 1e6,
        "mil+ thou": INCH / 1000,
        "in inch inches": INCH,
        "ft foot feet": 12 * INCH,
        "yd yard+": 36 * INCH,
    }
)
# In N. A kilogram or a pound over an area is always a force.
FORCES = _listed(
    {
        "millinewton+": 1e-3,
        "n newton+ н": 1.0,
        "dan decanewton+": 10.0,
        "kn kilonewton+ кн": 1e3,
        "mn meganewton+ мн": 1e6,
        "gn giganewton+": 1e9,
        "kgf kg kp kilogram_force force_kilogram кгс кг": KILOGRAM_FORCE,
        "tf tonne_force metric_ton_force force_metric_ton тс": 1e3 * KILOGRAM_FORCE,
        "lbf lb+ pound_force force_pound": POUND_FORCE,
        "kip+ klbf": 1e3 * POUND_FORCE,
        "ton_force force_ton": 2e3 * POUND_FORCE,
    }
)
# In MPa, besides any force over the square of a length
STRESSES = _listed(
    {
        "pa pascal+ па": 1e-6,
        "hpa hectopascal+ mbar millibar+": 1e-4,
        "kpa kilopascal+ кпа": 1e-3,
        "mpa megapascal+ мпа": 1.0,
        "gpa gigapascal+ гпа": 1e3,
        "tpa": 1e6,
        "bar+ бар": 0.1,
        "hbar": 10.0,
        "kbar kilobar+": 100.0,
        "atm atmosphere+ атм": 0.101325,
        "technical_atmosphere": KILOGRAM_FORCE / 100,
        "psi pound_force_per_square_inch": POUND_FORCE / INCH**2,
        "ksi kpsi kip_per_square_inch": 1e3 * POUND_FORCE / INCH**2,
        "msi mpsi": 1e6 * POUND_FORCE / INCH**2,
    }
)
# In s
TIMES = _listed(
    {
        "μs us microsecond+": 1e-6,
        "ms msec millisecond+ мс": 1e-3,
        "s sec+ second+ с сек": 1.0,
        "ks": 1e3,
        "min+ minute+ хв мин": 60.0,
        "h hr+ hour+ std год ч": 3600.0,
        "d day+": 86_400.0,
        "week+": 7 * 86_400.0,
        "month+": 365.25 / 12 * 86_400,
        "yr+ year+": 365.25 * 86_400,
    }
)
# In rpm
SPEEDS = _listed(
    {
        "rpm 1/min /min min^-1 min-1 r/min rev/min u/min об/хв об/мин": 1.0,
        "hz гц 1/s s^-1 rev/s rps": 60.0,
        "rad/s": 30 / math.pi,
    }
)
# As fractions
STRAINS = _listed(
    {
        "fraction - 1 mm/mm m/m in/in": 1.0,
        "% percent pct": 0.01,
        "‰ mm/m": 1e-3,
        "με ue microstrain+ μstrain ustrain μm/m um/m": 1e-6,
    }
)
# In cycles
COUNTS = _listed(
    {
        "- 1 # cycle+ cyc count+ zyklen lastspiele цикл цикли циклів циклы циклов": 1.0,
        "k kc kcyc kcycle+ kilocycle+ kilo-cycle+ thousand+ тис тыс": 1e3,
        "mcycle+ megacycle+ million+ млн": 1e6,
    }
)
# The size of a degree, and the scale's reading at 0 °C. They may follow ° or "deg".
TEMPERATURES = {
    **dict.fromkeys(("c", "с", "celsius"), (1.0, 0.0)),
    **dict.fromkeys(("k", "к", "kelvin", "kelvins"), (1.0, 273.15)),
    **dict.fromkeys(("f", "fahrenheit"), (5 / 9, 32.0)),
    "rankine": (5 / 9, 491.67),
}
PER_CYCLE = ("cycles", "cycle", "cyc", "cy", "c", "zyklus", "lastspiel", "lw", "цикл")
