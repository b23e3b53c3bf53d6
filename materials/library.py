"""The built-in materials: the files in `data/`."""

from pathlib import Path


def built_in_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted((Path(__file__).parent / "data").glob("*.toml"))}
