"""The package's exception and warning, which both carry a stable code."""

from __future__ import annotations

import keyword
import re
from typing import Any


def keyword_of(setting: str) -> str:
    """`from` is Python's own word, so its keyword is `from_`."""
    return f"{setting}_" if keyword.iskeyword(setting) else setting


class UndercountError(ValueError):
    """Bad data or a bad setting.

    Attributes:
        code: A stable code, such as "bad-cell" or "bad-setting".
        setting: The keyword at fault, if one is.
        cell: Where the fault is: its source, sheet, row and column. Rows count as in a spreadsheet,
            so row 2 is a frame's first.
        hint: The way out, if the message does not hold it.
    """

    def __init__(
        self,
        message: str,
        code: str = "failed",
        setting: str | None = None,
        cell: dict[str, Any] | None = None,
        hint: str | None = None,
    ) -> None:
        if setting:
            message = re.sub(rf"^{re.escape(setting)}\b", keyword_of(setting), message)
        super().__init__(f"{message}; {hint}" if hint else message)
        self.code, self.setting, self.cell, self.hint = code, setting and keyword_of(setting), cell, hint


class UndercountWarning(UserWarning):
    """A reason to read a result with care.

    Attributes:
        code: A stable code, such as "prior-driven". A group that could not be fitted has "no-result".
    """

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
