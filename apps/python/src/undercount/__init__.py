"""Estimates the hidden part of an HIV epidemic from routine data.

Each function runs the `undercount` binary that came with this package, and returns a `Result`.
"""

from importlib.metadata import version

from ._analyses import calibrate, diagnose, ode, removal, simulate, survival, transmission
from ._errors import UndercountError, UndercountWarning
from ._examples import example
from ._result import Result

__version__: str = version("undercount")
__all__ = [
    "Result",
    "UndercountError",
    "UndercountWarning",
    "calibrate",
    "diagnose",
    "example",
    "ode",
    "removal",
    "simulate",
    "survival",
    "transmission",
]
