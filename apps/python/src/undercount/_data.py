"""From Python's values to the JSON that the binary takes, and from its tables to pandas."""

from __future__ import annotations

import datetime
import math
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, Protocol, TypeAlias

import numpy
import numpy.typing
import pandas

from ._errors import UndercountError


class Frame(Protocol):
    """A data frame of pandas or polars."""

    @property
    def columns(self) -> Any: ...


class Inference(Protocol):
    """ArviZ's InferenceData or DataTree."""

    def __getitem__(self, group: str, /) -> Any: ...


#: A duration goes in years, as the time between two dates does.
YEAR: pandas.Timedelta = pandas.Timedelta(days=365.25)
DURATIONS = (datetime.timedelta, numpy.timedelta64)

File: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = Frame | Mapping[str, Any] | File | Sequence[File]
Draws: TypeAlias = Table | numpy.typing.ArrayLike | Inference
Scenario: TypeAlias = Mapping[str, Any] | File
Settings: TypeAlias = Mapping[str, Any] | File


def plain(value: Any) -> Any:
    """The value as JSON can hold it. JSON has no NaN or infinity, so those go as text."""
    if value is None or isinstance(value, str | bool):
        return value
    elif isinstance(value, numpy.datetime64):
        return plain(pandas.Timestamp(value))
    elif isinstance(value, DURATIONS):
        return float(pandas.Timedelta(value) / YEAR)
    elif isinstance(value, numpy.bool_):
        return bool(value)
    elif isinstance(value, numbers.Integral):
        return int(value)
    elif isinstance(value, numbers.Real | Decimal):
        return float(value) if math.isfinite(value) else str(float(value))
    elif isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    elif isinstance(value, numpy.ndarray) and value.ndim == 0:
        return plain(value[()])
    elif isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(each) for each in value]
    elif isinstance(value, datetime.datetime) and not pandas.isna(value) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def cells(name: str, values: Any) -> list[Any]:
    """A column's values, with None for the missing."""
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise UndercountError(f"the column {name!r} is one value, and not a sequence of them", "bad-file")
    # By way of objects, so that a missing value does not turn a column's whole numbers into floats.
    listed = values.to_list() if hasattr(values, "to_list") else list(values)
    column = values if isinstance(values, pandas.Series) else pandas.Series(listed, dtype=object)
    is_ready = isinstance(column.dtype, numpy.dtype) and column.dtype.kind in "biuf"
    if is_ready and numpy.isfinite(column.to_numpy()).all():
        return listed
    return [None if missing else plain(each) for each, missing in zip(listed, column.isna(), strict=True)]


def holds_durations(values: Any) -> bool:
    if isinstance(values, pandas.Series) and values.dtype != object:
        return values.dtype.kind == "m"
    return any(isinstance(each, DURATIONS) for each in values)


def columns_of(table: Any) -> list[tuple[str, Any]]:
    if isinstance(table, pandas.DataFrame):
        # An index that has a name, such as the year, is a column that has been moved.
        levels = [table.index.get_level_values(level).to_series() for level in range(table.index.nlevels)]
        moved = [(level.name, level) for level in levels if level.name is not None and level.name not in table.columns]
        pairs = [*moved, *table.items()]
        return [(" ".join(map(str, name)) if isinstance(name, tuple) else str(name), each) for name, each in pairs]
    elif isinstance(table, Mapping):
        return [(str(name), values) for name, values in table.items()]
    elif hasattr(table, "get_columns"):
        return [(series.name, series) for series in table.get_columns()]
    raise TypeError(f"data must be a data frame, a dict of columns or a path, and not {type(table).__name__}")


def labelled_draws(draws: Any) -> dict[str, Any]:
    """An array of chains by draws for each scalar of ArviZ's or xarray's objects, and any divergences."""
    posterior = getattr(draws, "posterior", draws)
    arrays = posterior.data_vars if hasattr(posterior, "data_vars") else {posterior.name or "x": posterior}
    found = {}
    for name, array in arrays.items():
        if not {"chain", "draw"} <= set(array.dims):
            raise UndercountError(f"{name} needs the dimensions chain and draw", "bad-draws")
        ordered = array.transpose("chain", "draw", ...)
        labels = [ordered[dimension].values for dimension in ordered.dims[2:]]
        for place in numpy.ndindex(ordered.shape[2:]):
            index = ",".join(str(own[at]) for own, at in zip(labels, place, strict=True))
            found[f"{name}[{index}]" if place else str(name)] = ordered.values[(..., *place)]
    statistics = getattr(draws, "sample_stats", {})
    if "diverging" in statistics:
        found["divergent__"] = statistics["diverging"].transpose("chain", "draw").values
    return found


def draws_as_table(draws: Any) -> Any:
    """Arrays of chains by draws become columns. A table stays as it is."""
    if not hasattr(draws, "columns") and (hasattr(draws, "posterior") or hasattr(draws, "dims")):
        draws = labelled_draws(draws)
    if isinstance(draws, Mapping) and draws and all(numpy.ndim(each) == 2 for each in draws.values()):
        variables: dict[str, Any] = {name: numpy.asarray(each, dtype=float) for name, each in draws.items()}
    elif isinstance(draws, Mapping) or hasattr(draws, "columns"):
        return draws
    else:
        array = numpy.atleast_3d(numpy.asarray(draws, dtype=float))
        variables = {f"x[{index}]": array[:, :, index] for index in range(array.shape[2])}
    shapes = {each.shape for each in variables.values()}
    if len(shapes) != 1 or len(min(shapes)) != 2:
        raise UndercountError("draws must be chains by draws by variables, alike for every variable", "bad-draws")
    chain, draw = numpy.indices(shapes.pop()) + 1
    return pandas.DataFrame(
        {name: each.ravel() for name, each in {".chain": chain, ".iteration": draw, **variables}.items()}
    )


def absolute(path: File) -> str:
    """The report may be made later, from another working directory."""
    return os.path.abspath(os.path.expanduser(path))


def data_request(analysis: str, data: Any) -> dict[str, Any]:
    paths = data if isinstance(data, list | tuple) else [data]
    if data is None:
        return {}
    elif all(isinstance(path, str | os.PathLike) for path in paths):
        return {"paths": [absolute(path) for path in paths]}
    elif analysis == "transmission":
        if not isinstance(data, Mapping):
            raise TypeError(f"a scenario must be a dict or a path, and not {type(data).__name__}")
        return {"scenario": plain(data)}
    table = draws_as_table(data) if analysis == "diagnose" else data
    columns = columns_of(table)
    return {
        "columns": [{"name": name, "values": cells(name, values)} for name, values in columns],
        "durations": [name for name, values in columns if holds_durations(values)],
    }


def frame_of(columns: list[dict[str, Any]]) -> pandas.DataFrame:
    def values(column: dict[str, Any]) -> Any:
        if column["is_text"]:
            return pandas.Series(column["values"], dtype=object)
        return numpy.array(column["values"], dtype=float if None in column["values"] else None)

    return pandas.DataFrame({column["name"]: values(column) for column in columns})
