"""The tables of a material's cyclic curve and lives."""

import re

from striation.case.reading.tables.columns import CYCLES_COLUMN, STRAIN_COLUMN, STRESS_COLUMN, TEMPERATURE_COLUMN
from striation.case.reading.tables.finding import headed, read_table
from striation.case.reading.tables.grids import corner_is, grid_columns, grid_values, heading_quantities
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.table import Table
from striation.materials.elasticity import Floats


def load_cyclic_curve(file: TableFile, unit: str | None) -> tuple[Floats, Floats]:
    """Read a cyclic stress-strain curve, as rising strains (fractions) and their stresses."""

    def read(table: Table) -> tuple[Floats, Floats]:
        example = ["strain (%)", "stress (MPa)"]
        table.refuse_ranges()
        strain = table.quantities(table.index(STRAIN_COLUMN, example), STRAIN_COLUMN, unit)
        stress, rows = (
            table.quantities(table.index(STRESS_COLUMN, example), STRESS_COLUMN),
            table.rising(strain, "strain"),
        )
        return strain[rows], stress[rows]

    return read_table(file, [STRAIN_COLUMN, STRESS_COLUMN], headed(STRAIN_COLUMN), read)


def load_lives(file: TableFile, unit: str) -> tuple[Floats, Floats, Floats]:
    """Read a strain-life table: temperatures, amplitudes as fractions, and cycles as (temperature, amplitude)."""

    def read(table: Table) -> tuple[Floats, Floats, Floats]:
        first, *columns = grid_columns(table, TEMPERATURE_COLUMN, ["temperature (°C)", "0.2", "0.5"])
        table.refuse_ranges()
        if re.search(r"reversals|\b2 ?n_?f\b", table.notes.text) and "cycles" not in table.notes.text:
            raise table.error("the title speaks of reversals, but the table must hold cycles; halve them, and say so")
        temperatures = table.quantities(first, TEMPERATURE_COLUMN)
        table.rising(temperatures, "temperature")
        amplitudes, _ = heading_quantities(table, columns, STRAIN_COLUMN, unit)
        return temperatures, amplitudes, grid_values(table, columns, CYCLES_COLUMN)

    return read_table(file, [TEMPERATURE_COLUMN, STRAIN_COLUMN, CYCLES_COLUMN], corner_is(TEMPERATURE_COLUMN), read)
