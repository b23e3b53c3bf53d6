"""The built-in materials: the files in `data/`."""

import re
from pathlib import Path

# Grades as their standards spell them. Cyrillic letters and the Latin ones that look the same are taken as one.
OTHER_NAMES = {
    "25Kh1M1F": ["25Х1М1Ф", "25Х1М1ФА", "Р2МА", "25Kh1M1FA", "R2MA"],
    "15Kh2MFA": ["15Х2МФА"],
    "Kh16N5M": ["Х16Н5М"],
}
_LOOKALIKES = str.maketrans("авекмнорстх", "abekmhopctx")


def built_in_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted((Path(__file__).parent / "data").glob("*.toml"))}


def built_in_file(name: str) -> Path | None:
    known = {
        _plain(spelt): path for stem, path in built_in_files().items() for spelt in (stem, *OTHER_NAMES.get(stem, []))
    }
    return known.get(_plain(name))


def _plain(name: str) -> str:
    return re.sub(r"[\s-]", "", name).lower().translate(_LOOKALIKES)
