"""Whether the materials and regimes give what the chosen method needs."""

from striation.case.case import Case
from striation.errors import InputError
from striation.materials.material import Material
from striation.materials.strain_life import LifeTable


def use_a_law(case: Case) -> str:
    """Word the cure of choosing a growth law, with those that the materials have."""
    laws = ", ".join(f'"{name}"' for name in case.laws)
    return f"set model.method to a growth law ({laws or 'once the material has one'})"


def check_damage_data(case: Case) -> None:
    """Check that the damage method has its smooth-specimen curves, and loads or strain tables."""
    origin, other = case.origin, use_a_law(case)
    other_than_lives = "give crack.initial" if case.model.anchored else f"set model.anchor, or {other}"
    for material in case.materials:
        needs_lives = not case.model.anchored or not case.path.initial
        if material.strain_life is None and material in case.layers.items and needs_lives:
            raise origin.error(key_of(case, material), f"has no strain_life; add it, or {other_than_lives}")
        if len(case.tabulated) < len(case.regimes) and material.cyclic_curve is None:
            raise origin.error(key_of(case, material), f"has no cyclic_curve; add it, or {other}")
        if case.model.mean_stress == "morrow" and isinstance(material.strain_life, LifeTable):
            raise origin.error("model.mean_stress", '"morrow" needs Coffin-Manson-Basquin constants; use "swt"')
    if (case.model.closure or case.model.mean_stress != "none") and any(r.strain_table for r in case.tabulated):
        raise origin.error("model", "mean_stress and closure need solved stresses; turn them off for a strain_table")
    if case.model.mean_stress != "none" and case.model.method == "neuber":
        raise origin.error("model.mean_stress", 'needs plastic stresses; use method = "damage"')
    for number, regime in enumerate(case.regimes, 1):
        if not regime.has_loads and not regime.strain_table:
            raise origin.error(f"regime[{number}]", f"has only a k_table; add a strain_table, or {other}")
        if not case.path.initial and not regime.has_loads:
            raise origin.error(f"regime[{number}]", "initiation needs loads, not tables; give them, or crack.initial")
        for material in () if regime.heated else case.layers.items:
            if error := outside_lives(case, material, f"regime[{number}].temperature", regime.temperature):
                raise error


def check_anchor_data(case: Case) -> None:
    """Check that every material on the crack's way has the anchor's constants, if there is an anchor."""
    origin, anchor = case.origin, case.model.anchor or ""
    for material in case.layers.items if anchor else ():
        if anchor not in material.growth_laws:
            known = " or ".join(f'"{name}"' for name in dict.fromkeys([*material.growth_laws, "generic"]))
            raise origin.error(
                "model.anchor",
                f'{material.name} has no constants for "{anchor}"; add [material.{anchor.replace("-", "_")}], or use '
                f"{known}. `striation calibrate --fit generic` scales the generic curve through a measured rate",
            )


def check_anchor(case: Case) -> None:
    """Check that the case's tips can be solved and read against its anchor."""
    origin, anchor = case.origin, case.model.anchor
    check_anchor_data(case)
    if not case.has_solved_tips:
        raise origin.error(
            "model.anchor",
            'needs method = "damage" with tip = "converged", on a meshed part with loads in every regime; '
            f'remove it, or set method = "{anchor}"',
        )
    if anchor not in case.laws:
        raise origin.error("regime", f'"{anchor}" needs the nominal stress; give every regime max_stress alone')


def check_law(case: Case) -> None:
    """Check that a growth law has a crack, constants and K."""
    origin, method = case.origin, case.model.method
    if not case.path.initial:
        raise origin.error("crack.initial", f'is missing or zero, but "{method}" grows only a crack that is there')
    for material in case.layers.items:
        if method not in material.growth_laws:
            table = f"[material.{method.replace('-', '_')}]"
            raise origin.error("model.method", f'{material.name} has no constants for "{method}"; add {table}')
    for number, regime in enumerate(case.regimes, 1):
        if not regime.has_loads and not regime.k_table:
            raise origin.error(f"regime[{number}]", f'"{method}" needs K; give a load or a k_table')
    if method not in case.laws:
        raise origin.error("regime", f'"{method}" needs the nominal stress; give every regime max_stress alone')


def check_pairs(case: Case) -> None:
    """Check that pairs can be solved as cycles, for which their regimes need loads, and the same supports."""
    if case.tabulated:
        raise case.origin.error(
            "model.pair_regimes", "cannot join strain tables; give every regime loads, or remove it"
        )
    supports = {regime.displacements for regime in case.regimes}
    if len(supports) > 1:
        raise case.origin.error(
            "model.pair_regimes", "needs displacements on the same edges in every regime; give them so, or remove it"
        )


def check_properties(case: Case) -> None:
    """Check that every material has the physical properties that the loads need."""
    for regime in case.regimes:
        for material in case.materials if case.strains_when_even(regime) else ():
            if material.expansion is None:
                raise case.origin.error(
                    key_of(case, material), "model.stress_free_temperature needs its expansion; add that"
                )
        for material in case.materials:
            if missing := [key for key in regime.needed_properties if getattr(material, key) is None]:
                problem = f'regime "{regime.name}" needs its {", ".join(missing)}; add that'
                raise case.origin.error(key_of(case, material), problem)


def outside_lives(case: Case, material: Material, key: str, *temperatures: float) -> InputError | None:
    life = material.strain_life
    for temperature in temperatures:
        if isinstance(life, LifeTable) and not life.temperatures[0] <= temperature <= life.temperatures[-1]:
            return case.origin.error(
                key,
                f"{temperature:g} °C is outside the lives of {material.name}, which cover "
                f"{life.temperatures[0]:g} to {life.temperatures[-1]:g} °C; correct it, or add lives for it",
            )
    return None


def key_of(case: Case, material: Material) -> str:
    number = case.materials.index(material)
    return f"region[{number}].material" if number else "material"
