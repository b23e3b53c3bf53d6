"""What `run` shows in the terminal. Users' text is never read as markup."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table

from striation.analysis.result import RegimeResult, Result
from striation.report.summary import format_cycles, headline

MOST_ROWS = 6


def _console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    console = _console(stderr=True)
    columns = ("Solving", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, planned: bar.update(task, completed=done, total=planned)


def print_summary(result: Result, folder: Path) -> None:
    console = _console()
    if result.title:
        console.print(result.title)
    console.print(headline(result), style="bold")
    if len(result.growth.cycles) > 1:
        console.print(_growth_table(result))
    for regime in result.regimes:
        console.print(f'Regime "{regime.name}"')
        console.print(_regime_table(regime))
    console.print(
        f"The life depends strongly on the segment length ({result.segment_mm:g} mm), which is a material parameter."
    )
    console.print(f"Results are in {folder}", soft_wrap=True)


def print_warnings(result: Result) -> None:
    console = _console(stderr=True)
    for warning in result.warnings:
        console.print(f"Warning: {warning}", style="yellow", soft_wrap=True)


def _table(columns: dict[str, list[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    for heading in columns:
        table.add_column(heading, justify="right")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*row)
    return table


def _growth_table(result: Result) -> Table:
    last = len(result.growth.cycles) - 1
    rows = sorted({round(row * last / MOST_ROWS) for row in range(MOST_ROWS + 1)})
    return _table(
        {
            "Crack (mm)": [f"{result.growth.length_mm[row]:g}" for row in rows],
            "Cycles": [format_cycles(result.growth.cycles[row]) for row in rows],
        }
    )


def _regime_table(regime: RegimeResult) -> Table:
    columns = {
        "Crack (mm)": [f"{length:g}" for length in regime.length_mm],
        f"Strain amplitude {regime.x_mm[0]:g} mm ahead": [f"{row[0]:.3%}" for row in regime.strain_amplitude],
    }
    if regime.k_max_mpa_sqrt_m:
        columns["K max (MPa·√m)"] = [f"{k:.1f}" for k in regime.k_max_mpa_sqrt_m]
    return _table(columns)
