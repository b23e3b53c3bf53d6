"""Numbers with no more digits than the methods support."""


def format_cycles(cycles: float) -> str:
    """Format to three significant digits at most, since no life is known better."""
    rounded = float(f"{cycles:.3g}")
    return f"{rounded:,.0f}".replace(",", " ") if 1000 <= rounded < 1e9 else f"{rounded:.3g}"


def time_unit(seconds: float) -> tuple[str, float]:
    """Choose the unit that suits a time of this length. Return it with its size in seconds."""
    units = (("days", 86_400.0), ("h", 3600.0), ("min", 60.0))
    return next((unit for unit in units if seconds >= 2 * unit[1]), ("s", 1.0))


def format_time(seconds: float) -> str:
    unit, length = time_unit(seconds)
    return f"{format_cycles(seconds / length)} {unit}"
