"""The commands. Each imports what it needs when it runs, so that `--help` stays light."""

import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from striation.benchmarks.studies import STUDIES
from striation.errors import InputError, SolveError

EXAMPLES = {path.stem: path for path in sorted((Path(__file__).parents[1] / "examples").glob("*.toml"))}

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("striation", version("striation"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """How many load cycles a cracked plate or axisymmetric part has left."""


@app.command()
def run(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="The case file (TOML).")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder for the results.", show_default="CASE-results")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print result.json in place of the summary.")] = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Skip the plot.")] = False,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Reuse no earlier solution. This version never does.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Solves to run at once.", show_default="one per core")
    ] = None,
) -> None:
    """Compute the life of a case. Exits with 0 for a result, 2 for bad input, 1 for a failed solve."""
    import striation
    from striation.cli.display import print_json, print_summary, print_warnings, progress_bar

    checked = striation.load_case(case)
    folder = out or Path(f"{case.stem}-results")
    with progress_bar() as progress:
        result = striation.run(checked, out=folder, report=not no_report, jobs=jobs, progress=progress)
    if json:
        print_json(result.model_dump_json())
    else:
        print_summary(result, folder)
    print_warnings(result)


@app.command()
def mesh(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="The case file (TOML).")],
    length: Annotated[
        float | None, typer.Option(metavar="MM", help="The crack length.", show_default="the first")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="PNG, SVG or PDF.", show_default="CASE-mesh.png")
    ] = None,
) -> None:
    """Draw the mesh, supports and loads, without solving."""
    import striation
    from striation.api.drawing import draw_mesh

    print(draw_mesh(striation.load_case(case), length, out or Path(f"{case.stem}-mesh.png")))


@app.command()
def example(
    name: Annotated[str, typer.Argument(help=f"One of: {', '.join(EXAMPLES)}.")] = "cylinder",
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The file to write.", show_default="NAME.toml")
    ] = None,
) -> None:
    """Write a commented starter case."""
    if name not in EXAMPLES:
        raise InputError(f'there is no example "{name}"; use one of: {", ".join(EXAMPLES)}')
    target = out or Path(f"{name}.toml")
    try:
        with target.open("xb") as file:
            file.write(EXAMPLES[name].read_bytes())
    except OSError as error:
        raise InputError(f"{target}: cannot be created ({error.strerror}); name a new file with --out") from None
    print(f"Wrote {target}. Run it with: striation run {target}")


@app.command()
def benchmark(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help=f"Any of: {', '.join(STUDIES)}.", show_default="the papers' results"),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the rows as JSON.")] = False,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for tables and figures.")] = Path(
        "benchmark-results"
    ),
) -> None:
    """Recompute published results. Exits with 1 if a row is outside its tolerance."""
    from striation.cli.benchmark import run_studies

    if not run_studies(names or [], out, json):
        raise typer.Exit(1)


def main() -> None:
    # Solves run in parallel already; idle BLAS threads would only spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a title need not fit the console's code page
    gc.set_threshold(200_000)  # start-up makes many objects and little garbage
    try:
        app(prog_name="striation")
    except (InputError, SolveError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # spares a last collection on exit
