"""Figures. They are built without pyplot, so they need no screen and share no state."""

import textwrap

from matplotlib.figure import Figure

from striation.analysis.result import Result
from striation.report.summary import headline


def growth_figure(result: Result) -> Figure:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.add_subplot()
    axes.plot(result.growth.cycles, result.growth.length_mm, marker="o", markevery=[-1], clip_on=False)
    axes.set(xlabel="Cycles N", ylabel="Crack length l (mm)", xlim=(0, None))
    axes.grid(alpha=0.3)
    notice = f" ({len(result.warnings)} warning(s): see result.json)" if result.warnings else ""
    axes.set_title(headline(result) + notice, fontsize="medium")
    if result.title:
        figure.suptitle(textwrap.fill(result.title, 70, max_lines=2), parse_math=False)
    return figure
