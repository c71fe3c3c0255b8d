"""Draws one of the report's figures on matplotlib's axes, from the layers that the binary describes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

#: Okabe and Ito's, as on the report.
COLOURS: list[str] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"]
MARKERS: str = "os^D"
#: The span at which the report, too, turns to a log scale.
LOG_SPAN: float = 20


def draw_layer(axes: Axes, layer: dict[str, Any]) -> None:
    # Each datum is one column: a band's two ends, or an interval's value and ends.
    x, y = numpy.reshape(layer["points"], (-1, layer["stride"], 2)).T
    style: dict[str, Any] = {"color": COLOURS[layer["series"] % len(COLOURS)], "label": layer["label"] or None}
    marker = MARKERS[layer["series"] % len(MARKERS)]
    rule: dict[str, Any] = {**style, "color": "#555555", "linestyle": "--", "linewidth": 1}
    match layer["shape"]:
        case "Band":
            axes.fill_between(x[0], y[0], y[1], alpha=0.2, linewidth=0, **style)
        case "Line":
            alone = marker if x.size == 1 else ""
            axes.plot(x[0], y[0], linestyle="--" if layer["dashed"] else "-", marker=alone, **style)
        case "Trace":
            axes.plot(x[0], y[0], linewidth=0.8, **style)
        case "Points":
            axes.plot(x[0], y[0], marker, **style)
        case "Intervals":
            axes.errorbar(x[0], y[0], xerr=abs(x[1:] - x[0]), fmt=marker, **style)
        case "Ranges":
            axes.hlines(y[0], x[0], x[1], linewidth=5, **style)
        case "Bars":
            axes.barh(y[0], x[1] - x[0], left=x[0], height=0.6, **style)
        case "Vertical":
            axes.axvline(x[0, 0], **rule)
        case "Horizontal":
            axes.axhline(y[0, 0], **rule)


def label_axis(axis: Axis, about: dict[str, Any]) -> None:
    from matplotlib import ticker

    axis.set_label_text(about["label"])
    match about["kind"]["name"]:
        case "Categories":
            axis.set_ticks(range(len(about["kind"]["names"])), about["kind"]["names"], parse_math=False)
        case "Percent":
            axis.set_major_formatter(ticker.PercentFormatter(1))
        case "Whole":
            axis.set_major_locator(ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        case _:
            axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))


def draw(figure: dict[str, Any], axes: Axes | None) -> Axes:
    if axes is None:
        try:
            from matplotlib import pyplot
        except ImportError as error:
            raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
        axes = pyplot.figure(layout="constrained").add_subplot()
    layers = [layer for layer in figure["layers"] if layer["points"]]
    for layer in layers:
        draw_layer(axes, layer)
    for side, (name, rule) in enumerate([("x", "Horizontal"), ("y", "Vertical")]):
        about = figure[name]
        values = [point[side] for layer in layers if layer["shape"] != rule for point in layer["points"]]
        least, most = min(values, default=0), max(values, default=0)
        if about["may_be_log"] and 0 < LOG_SPAN * least <= most:
            axes.set(**{f"{name}scale": "log"})
        elif about["from_zero"] and least >= 0:
            axes.set(**{f"{name}lim": (0, None)})
        label_axis(axes.yaxis if side else axes.xaxis, about)
    axes.yaxis.set_inverted(figure["y"]["kind"]["name"] == "Categories")
    # A user's name may hold a dollar sign, which is no formula.
    axes.set_title(": ".join(filter(None, [figure["subject"], figure["title"]])), parse_math=False)
    if any(layer["label"] for layer in layers):
        for text in axes.legend(frameon=False).get_texts():
            text.set_parse_math(False)
    return axes
