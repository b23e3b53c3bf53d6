"""How far along its path the crack can go before K reaches the toughness."""

from dataclasses import replace

from striation.analysis.solving.solves import Solves
from striation.case.case import Case
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import fracture_length
from striation.kinetics.life import Stop
from striation.kinetics.path import CrackPath


def unbroken_path(case: Case, path: CrackPath, solves: Solves) -> tuple[CrackPath, Stop]:
    length = breaking_length(case, path, solves.k.tables())
    return (path, "final-length") if length is None else (replace(path, final=length), "fracture")


def breaking_length(case: Case, path: CrackPath, tables: list[KTable]) -> float | None:
    return fracture_length(min(case.first_crack, path.final), path.final, tables, case.toughness_at) if tables else None
