"""Runs an analysis, and holds what it found."""

from __future__ import annotations

import html
import json
import os
import sys
import warnings
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas

from ._binary import call
from ._data import File, absolute, data_request, frame_of, plain
from ._errors import UndercountError, UndercountWarning
from ._plot import draw

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: A result with many groups would otherwise fill the screen.
MOST_LINES: int = 60


class Result:
    """What an analysis found.

    Attributes:
        table: One tidy frame, with the columns of the command's CSV.
        indicators: From `ode`, each indicator beside its target, and whether that is met.
        draws: Joint posterior draws, if `removal` or `ode` was asked for them.
        warnings: A dict with the code and the message of each caution.
        verdict: How far to trust it: its `grade`, the grade `of` each headline number, and the `reasons`.
        settings: Every setting as it was used. Pass it as `settings=` to remake the result.
    """

    def __init__(self, request: dict[str, Any]) -> None:
        reply, self._json = call({"run": request})
        self._request, self._text, self._page = request, str(reply["text"]), reply.get("page")
        self.table: pandas.DataFrame = frame_of(reply["table"])
        indicators = reply["indicators"]
        self.indicators: pandas.DataFrame | None = frame_of(indicators) if indicators else None
        self._standing: list[str] = reply["standing"]
        self.draws: pandas.DataFrame | None = frame_of(reply["draws"]) if reply["draws"] else None
        self.warnings: list[dict[str, str]] = reply["warnings"]
        self.verdict: dict[str, Any] = reply["verdict"]
        self.settings: dict[str, Any] = reply["settings"]

    @cached_property
    def result(self) -> dict[str, Any]:
        """The whole nested result, as the command's JSON has it."""
        return dict(json.loads(self._json))

    def save_report(self, path: File) -> None:
        """Writes the report, as one HTML page that needs no network."""
        target = Path(absolute(path))
        if target.exists() and any(os.path.exists(read) and target.samefile(read) for read in self._paths()):
            raise UndercountError(f"{path} is an input, and is never overwritten", "bad-file")
        target.write_bytes(self._drawn()["html"].encode())

    def plot(self, ax: Axes | None = None, figure: str = "") -> Axes:
        """Draws the report's main figure with matplotlib, and gives the axes.

        Args:
            ax: The axes to draw on; new ones by default.
            figure: Words in the title of another of the report's figures, such as "cascade".
        """
        figures = self._drawn()["figures"]
        for each in figures:
            if figure.lower() in f"{each['subject']}: {each['title']}".lower():
                return draw(each, ax)
        titles = ", ".join(dict.fromkeys(repr(each["title"]) for each in figures))
        raise UndercountError("there is no such figure", "no-figure", hint=titles and f"the figures are {titles}")

    def _paths(self) -> list[str]:
        return [path for path in [*self._request.get("paths", ()), self._request["settings"]] if isinstance(path, str)]

    def _drawn(self) -> dict[str, Any]:
        """Drawing can take longer than the fit, so it is left until it is wanted, and then runs again."""
        if self._page is None:
            reply, again = call({"run": {**self._request, "page": True}})
            if again != self._json:
                raise UndercountError("the file has changed since this result was made", "changed", hint="run it again")
            self._page = reply["page"]
        return dict(self._page)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        lines = self._text.splitlines()
        rest = ["... print the result for the rest"] if len(lines) > MOST_LINES else []
        return "\n".join(lines[:MOST_LINES] + rest)

    def _repr_html_(self) -> str:
        page = self._drawn()
        verdict = [f"How far to trust it: {page['verdict']}."] if page["verdict"] else []
        return "".join(f"<p>{html.escape(text)}</p>" for text in page["findings"] + verdict) + str(page["svg"] or "")


def run(analysis: str, arguments: dict[str, Any]) -> Result:
    """`arguments` are those of one of the package's functions."""
    keywords = {name.rstrip("_"): value for name, value in arguments.items() if value is not None}
    data, settings = keywords.pop("data", None), keywords.pop("settings", None)
    result = Result(
        {
            "analysis": analysis,
            **data_request(analysis, data),
            "keywords": plain(keywords),
            "settings": plain(settings) if settings is None or isinstance(settings, Mapping) else absolute(settings),
            # A notebook is about to ask for the figure.
            "page": "ipykernel" in sys.modules,
        }
    )
    # A note that every result of its kind has would teach users to silence them all.
    for warning in (each for each in result.warnings if each["code"] not in result._standing):
        warnings.warn(UndercountWarning(f"{warning['message']} [{warning['code']}]", warning["code"]), stacklevel=3)
    return result
