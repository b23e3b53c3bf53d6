"""Drawing a case's mesh without solving it."""

from pathlib import Path

from striation.analysis.recording.part import describe_part
from striation.analysis.solving.tasks import TipMesh
from striation.case.case import Case, FlawCase, SectionCase
from striation.errors import InputError
from striation.report.figures.canvas import save_as
from striation.report.figures.part import part_figure
from striation.report.plotting import own_style


def draw_mesh(case: Case, length: float | None, file: Path) -> str:
    """Return a sentence about the mesh."""
    if not isinstance(case, SectionCase):
        raise case.origin.error("geometry", "has no mesh to draw; it is absent, or has a closed-form K")
    section, part, model = case.section, describe_part(case), case.model
    if isinstance(case, FlawCase) and length is not None:
        raise InputError("--length does not apply, as a flaw with a shape is not meshed; remove it")
    if length is not None and not case.first_meshed <= length <= case.path.final:
        raise InputError(f"--length is {length:g}, but must be from {case.first_meshed:g} to {case.path.final:g} mm")
    (length,) = case.tip_lengths.meshable([length or case.first_meshed])
    fine = max((regime.fine_edges(section) for regime in case.regimes), key=len)
    tip = model.tip if model.steps_damage else "converged"
    mesh = TipMesh(section, length, tip, model.segment, model.refinement, fine).build()
    with own_style():
        save_as(part_figure(part, (mesh.points, mesh.cells), mesh.tip_x, model.segment), file)
    size = (
        f"{mesh.points.size} unknowns" if case.layer_planes is None else f"{len(case.layer_planes) - 1} layers of them"
    )
    return f"Wrote {file}: {len(mesh.cells)} elements and {size}, for a crack of {length:g} mm."
