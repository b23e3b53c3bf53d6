"""Replacing the files of a result folder all together or not at all, and touching no others."""

import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from striation.errors import InputError

RESULT = "result.json"
_MANIFEST = ".striation-files"  # what the last run wrote, so that the next can remove what it outdates


def check_folder(folder: Path, inputs: Collection[Path]) -> None:
    """Fail now, not after the solve, if the results cannot go here."""
    try:
        with tempfile.TemporaryFile(dir=next(path for path in (folder, *folder.absolute().parents) if path.exists())):
            pass
    except OSError as error:
        raise _unwritable(folder, error) from None
    _spare_inputs(folder, _earlier_files(folder), inputs)


@contextmanager
def replacing_results(folder: Path, inputs: Collection[Path]) -> Iterator[Path]:
    """Yield an empty folder. If the block ends well, its files take the place of the earlier results."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".striation-", dir=folder) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            new.mkdir()
            old.mkdir()
            yield new
            names = sorted(path.name for path in new.iterdir())
            _spare_inputs(folder, names, inputs)
            (new / _MANIFEST).write_text("\n".join(names), encoding="utf-8")
            _swap({*names, *_earlier_files(folder), _MANIFEST}, new, folder, old)
    except OSError as error:
        raise _unwritable(folder, error) from None


def _swap(names: set[str], new: Path, folder: Path, old: Path) -> None:
    """Each file changes in one rename, `result.json` last; an error or interrupt undoes them all."""
    for name in names:
        if (folder / name).exists():
            shutil.copy2(folder / name, old / name)
    begun = []
    try:
        for name in sorted(names, key=lambda name: name == RESULT):
            begun.append(name)
            _put(new / name, folder / name)
    except BaseException:
        for name in begun:
            _put(old / name, folder / name)
        raise


def _put(source: Path, target: Path) -> None:
    if source.exists():
        source.replace(target)
    else:
        target.unlink(missing_ok=True)


def _earlier_files(folder: Path) -> list[str]:
    try:
        listed = (folder / _MANIFEST).read_text(encoding="utf-8").splitlines()
    except (OSError, ValueError):
        return []
    return [path.name for path in folder.iterdir() if path.name in listed and path.is_file()]


def _spare_inputs(folder: Path, names: Collection[str], inputs: Collection[Path]) -> None:
    for name in names:
        if (folder / name).resolve() in inputs:
            raise InputError(f"{folder / name}: is an input that this run would replace; choose another output folder")


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{folder}: cannot write results there ({error.strerror or error}); choose another output folder")
