"""The bundled data sets."""

from __future__ import annotations

import io
from typing import Any, Literal, overload

import pandas

from ._binary import call


@overload
def example(name: Literal["bathhouse"]) -> dict[str, Any]: ...  # type: ignore[overload-overlap]
@overload
def example(name: str | None = None) -> pandas.DataFrame: ...
def example(name: str | None = None) -> pandas.DataFrame | dict[str, Any]:
    """A bundled data set: a frame with its source in `attrs["citation"]`, or for a scenario a dict.

    With no name, a frame that lists them all.
    """
    if name is None:
        return pandas.DataFrame(call({"describe": {}})[0]["examples"])
    reply, _ = call({"example": name})
    if reply["csv"] is None:
        return dict(reply["scenario"])
    frame = pandas.read_csv(io.StringIO(reply["csv"]))
    frame.attrs["citation"] = reply["citation"]
    return frame
