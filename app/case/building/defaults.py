"""What each format leaves unsaid, written out as keys, so that the rest of the product knows one form."""

from collections.abc import Sequence

from striation.case.building.parts.fronts import contour_misfit
from striation.case.keys.geometry import EmbeddedCrackKeys, SurfaceCrackKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import CaseKeys, ModelKeys
from striation.case.regimes import Regime
from striation.materials.material import Material

CLOSED_FORMS = ("infinite-sheet",)
FLAWED_PLATES = ("surface-crack-plate", "embedded-crack-plate")


def with_default_method(keys: CaseKeys, materials: Sequence[Material], origin: Origin) -> CaseKeys:
    """Anchor a case that names no method on its best growth law, or grow it by that law where no anchor can serve.

    The papers' tip, and strain tables, can only mean the papers' method.
    """
    model, geometry = keys.model, getattr(keys.geometry, "type", None)
    if keys.format < 2 or model.given("method", "anchor") or model.tip == "published":
        return keys
    if any(regime.strain_table and not regime.k_table for regime in keys.regime):
        return keys
    flaw = bool(keys.crack.shape or geometry in FLAWED_PLATES) and not keys.crack.given("shape_exponent")
    solved = geometry not in (None, *CLOSED_FORMS, *FLAWED_PLATES) and not any(
        r.k_table for r in keys.regime if not r.once
    )
    has_curves = all(material.cyclic_curves for material in materials) or not keys.crack.initial
    key = "anchor" if (flaw or (solved and has_curves)) and not model.retardation else "method"
    return keys.model_copy(update={"model": model.model_copy(update={key: _best_law(materials, origin)})})


def with_implied_shape(keys: CaseKeys, materials: Sequence[Material]) -> CaseKeys:
    """Name the shape that format 1 implies for a plate's crack beside scatter, an assessment or a table of toughness.

    That changes no life. It admits an embedded crack that is no contour, and lists a surface crack's K at its depth.
    """
    plate, crack = keys.geometry, keys.crack
    implied = keys.scatter or keys.assessment or any(material.toughness_curve for material in materials)
    if keys.format > 1 or crack.shape or crack.given("shape_exponent") or not implied:
        return keys
    misfit = isinstance(plate, EmbeddedCrackKeys) and contour_misfit(keys, plate)
    shape = "surface" if isinstance(plate, SurfaceCrackKeys) else "embedded" if misfit else None
    return keys.model_copy(update={"crack": crack.model_copy(update={"shape": shape})}) if shape else keys


def with_default_pairing(keys: CaseKeys, model: ModelKeys, regimes: Sequence[Regime], solves_pairs: bool) -> ModelKeys:
    """Pair the regimes, unless the case says otherwise or they cannot be paired. Then a run warns of what is lost."""
    joinable = all(regime.has_loads for regime in regimes) and len({regime.displacements for regime in regimes}) == 1
    if keys.format < 2 or model.pair_regimes is not None or (solves_pairs and not joinable):
        return model
    return model.model_copy(update={"pair_regimes": True})


def _best_law(materials: Sequence[Material], origin: Origin) -> str:
    """Name the most trusted law that all materials have. The two-stage model is no measured curve."""
    measured = [
        [name for name in material.growth_laws if name not in ("two-stage", "generic")] for material in materials
    ]
    if common := [name for name in measured[0] if all(name in names for names in measured)]:
        return common[0]
    if any(measured):
        known = "; ".join(
            f"{m.name} has {', '.join(names) or 'none'}" for m, names in zip(materials, measured, strict=True)
        )
        raise origin.error(
            "model.anchor",
            f"is missing, and the materials have no measured growth law in common ({known}). "
            'Give them one, or set it to "generic"',
        )
    return "generic"
