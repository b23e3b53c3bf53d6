"""The files of a result folder, written and read back."""

from pathlib import Path

from pydantic import ValidationError

from striation.analysis.result import Analysis, Record, RegimeResult
from striation.errors import InputError
from striation.report.folder import RESULT
from striation.report.tables import regime_label, result_tables, write_csv


def write_results(analysis: Analysis, folder: Path, report: bool) -> list[str]:
    """Return a sentence about each figure that could not be drawn."""
    result = analysis.result
    (folder / RESULT).write_text(result.model_dump_json() + "\n", encoding="utf-8")
    for name, columns in result_tables(result).items():
        write_csv(folder / f"{name}.csv", columns)
    for number, regime in enumerate(result.regimes, 1):
        for fields in analysis.fields.get(regime.name, []):
            from striation.report.vtu import write_vtu

            write_vtu(fields, folder / _fields_name(number, regime, fields.crack_length))
    if not report:
        return []
    from striation.report.page import write_report

    return write_report(analysis, folder)


def read_record(folder: Path) -> Record:
    try:
        return Record.model_validate_json((folder / RESULT).read_bytes())
    except OSError as error:
        raise InputError(f"{folder / RESULT}: cannot be read ({error.strerror}); name a run's result folder") from None
    except ValidationError as error:
        newer = any(problem["loc"] == ("format",) for problem in error.errors())
        advice = "is in a newer format; upgrade Striation" if newer else "is damaged, or no result; run the case again"
        raise InputError(f"{folder / RESULT}: {advice}") from None


def read_results(folder: Path) -> Analysis:
    """Load a result folder, with the fields of whichever VTU files are present."""
    analysis = Analysis(read_record(folder))
    for number, regime in enumerate(analysis.result.regimes, 1):
        for length in regime.length_mm:
            if (path := folder / _fields_name(number, regime, length)).exists():
                from striation.report.vtu import read_vtu

                try:
                    analysis.fields.setdefault(regime.name, []).append(read_vtu(path, length))
                except Exception:  # damage can surface in any layer of the reader
                    raise InputError(f"{path}: is damaged; remove it, or run the case again") from None
    return analysis


def _fields_name(number: int, regime: RegimeResult, length: float) -> str:
    return f"fields-{regime_label(number, regime.name)}-{length:.10g}mm.vtu"
