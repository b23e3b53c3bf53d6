"""Replacing the files of a result folder all together or not at all, and touching no others."""

import shutil
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from striation.errors import InputError

RESULT = "result.json"
_MANIFEST = ".striation-files"  # what the last run wrote, so that the next can remove what it outdates
_PAUSES = (0, 0.05, 0.3)  # seconds before each try at a file


def check_folder(folder: Path, inputs: Collection[Path]) -> None:
    """Fail now, not after the solve, if the results cannot go here."""
    try:
        with _scratch(next((path for path in (folder, *folder.absolute().parents) if path.exists()), folder)):
            pass
    except OSError as error:
        raise _unwritable(folder, error) from None
    _spare_inputs(folder, _earlier_files(folder), inputs)


@contextmanager
def replacing_results(folder: Path, inputs: Collection[Path]) -> Iterator[Path]:
    """Yield an empty folder. If the block ends well, its files take the place of the earlier results."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _scratch(folder) as scratch:
            new, old = scratch / "new", scratch / "old"
            new.mkdir()
            old.mkdir()
            yield new
            names = sorted(path.name for path in new.iterdir())
            _spare_inputs(folder, names, inputs)
            (new / _MANIFEST).write_text("\n".join(names), encoding="utf-8")
            outdated = [name for name in _earlier_files(folder) if name not in names]
            _swap(outdated, [_MANIFEST, *sorted(names, key=lambda name: name == RESULT)], new, folder, old)
    except OSError as error:
        raise _unwritable(folder, error) from None


@contextmanager
def _scratch(parent: Path) -> Iterator[Path]:
    """Make a scratch folder.

    `tempfile` will not do: on Windows its files stay private to their owner, and it retries for hours if denied.
    """
    scratch = parent / f".striation-{uuid4().hex[:8]}"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _swap(outdated: list[str], fresh: list[str], new: Path, folder: Path, old: Path) -> None:
    """Each file changes in one step; an error or interrupt undoes them all.

    The outdated go first, and copies are kept by number: where letter case is ignored, two names may be one file.
    """
    targets = [folder / name for name in (*outdated, *fresh)]
    copies = [old / str(number) for number in range(len(targets))]
    for target, copy in zip(targets, copies, strict=True):
        if target.exists():
            shutil.copy2(target, copy)
    sources = [*[None] * len(outdated), *(new / name for name in fresh)]
    begun = []
    try:
        for source, target, copy in zip(sources, targets, copies, strict=True):
            begun.append((copy, target))
            _put(source, target)
    except BaseException:
        for copy, target in reversed(begun):
            with suppress(InputError):  # a file that is held open has not changed
                _put(copy if copy.exists() else None, target)
        raise


def _put(source: Path | None, target: Path) -> None:
    """Replace or delete a file, with retries.

    Windows refuses while a file is open: for a moment in a virus scanner, or for good in a spreadsheet.
    """
    for pause in _PAUSES:
        time.sleep(pause)
        with suppress(PermissionError):
            if source:
                source.replace(target)
            else:
                target.unlink(missing_ok=True)
            return
    raise InputError(f"{target}: cannot be replaced; close any program that has it open, or choose another folder")


def _earlier_files(folder: Path) -> list[str]:
    try:
        listed = (folder / _MANIFEST).read_text(encoding="utf-8").splitlines()
    except (OSError, ValueError):
        return []
    return [path.name for path in folder.iterdir() if path.name in listed and path.is_file()]


def _spare_inputs(folder: Path, names: Collection[str], inputs: Collection[Path]) -> None:
    present = [path for path in inputs if path.exists()]
    for name in names:
        if (folder / name).exists() and any(map((folder / name).samefile, present)):  # however its name is spelt
            raise InputError(f"{folder / name}: is an input that this run would replace; choose another output folder")


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{folder}: cannot write results there ({error.strerror or error}); choose another output folder")
