"""What `validate`, `materials` and `batch` print."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from striation.batches.summary import BatchRow, label
from striation.case.building.material import load_material
from striation.case.case import Case, FlawCase, SectionCase, UnplacedCase
from striation.case.keys.table import Origin, suggestion
from striation.cli.display import console, print_file, table
from striation.errors import InputError
from striation.materials.library import OTHER_NAMES, built_in_file, built_in_files
from striation.meshing.sections.outline import polyline
from striation.report.numbers import format_cycles
from striation.report.text import printable

MOST_ROWS = 40


def print_case(case: Case) -> None:
    geometry = case.inputs.case.get("geometry", {}).get("type", "no geometry")
    lines = [
        f"{case.origin.label} is valid: {geometry}, {' and '.join(material.name for material in case.materials)}.",
        f"A crack from {case.path.initial:g} to {case.path.final:g} mm, by {case.model.method}"
        + f", anchored on {case.model.anchor}," * case.model.anchored
        + (f" in {case.path.segment_count} segments." if case.model.steps_damage else "."),
    ]
    if isinstance(case, UnplacedCase):
        lines.append("The run places it where the surface is worst.")
    elif isinstance(case, SectionCase) and not case.section.symmetric:
        (x, y), (dx, dy) = case.section.boundary[0].start, case.section.axes[0] + 0.0
        lines.append(f"From ({x:g}, {y:g}) along [{dx:.4g}, {dy:.4g}], across {case.span:g} mm.")
    if isinstance(case, FlawCase):
        centre = (
            "" if case.centre is None else f", with its centre {case.centre - case.mouth_depth:g} mm from the mouth"
        )
        plane = "" if case.wall.plane == "plate" else f", {case.wall.plane}"
        lines.append(
            f"The flaw: {case.shape}{plane}, of half-length {case.half_length:g} mm "
            f"in a wall of {case.wall.thickness:g} mm{centre}."
        )
    for regime in (*case.regimes, *case.once):
        often = "once" if regime in case.once else f"{regime.share:.1%} of the cycles"
        lines.append(f'Regime "{regime.name}", {often}: {regime.description}.')
        lines += [finding.sentence for finding in regime.findings]
    lines += [*case.inputs.tables, *case.unused_keys]
    if geometry == "cad" and isinstance(case, SectionCase):
        (left, bottom), (right, top) = (ends(polyline(case.section.outer), axis=0) for ends in (np.min, np.max))
        lines.append(
            f"{case.inputs.case['geometry']['file']}: x from {left:g} to {right:g} mm, "
            f"y from {bottom:g} to {top:g} mm, an area of {case.section.area:g} mm², "
            f"and {len(case.section.holes)} hole(s)."
        )
    print(printable("\n".join(lines)))


def print_materials(name: str | None) -> None:
    if name is not None:
        if (path := built_in_file(name)) is None:
            raise InputError(f'no built-in material is called "{name}"; {suggestion(name, built_in_files())}')
        print_file(path.read_text(encoding="utf-8"))
        return
    materials = [load_material({"name": known}, Origin("built-in", Path())) for known in built_in_files()]
    columns = {
        "Name": [material.name for material in materials],
        "Methods": [", ".join(["damage", "neuber"] * bool(m.strain_life) + list(m.growth_laws)) for m in materials],
        "Also known as": [", ".join(OTHER_NAMES.get(material.name, [])) for material in materials],
    }
    console().print(table(columns, left=columns))
    print("`striation materials NAME` prints the data and their source.")


def print_batch(rows: Sequence[BatchRow], folder: Path) -> None:
    shown = rows[:MOST_ROWS]
    columns: dict[str, list[str]] = {
        "Case": [row.name + (f": {label(row)}" if row.values else "") for row in shown],
        "Cycles": ["" if row.cycles is None else format_cycles(row.cycles) for row in shown],
        "Stop": [row.stop or row.status for row in shown],
        "Warnings": [str(len(row.warnings) or "") for row in shown],
    }
    console().print(table(columns, left=["Case", "Stop"]))
    done = sum(row.status == "ok" for row in rows)
    print(
        printable(f"{done} of {len(rows)} cases have a result. They and their warnings are in {folder / 'summary.csv'}")
    )
