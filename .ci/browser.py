"""What the checks need of a browser."""

from __future__ import annotations

import os
import shutil
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

Message = dict[str, Any]

PATIENCE_SECONDS: int = 120
# Chromium drops a page's eleventh download in one second.
SECONDS_A_DOWNLOAD: float = 0.15


def find_program(*names: str) -> str:
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        raise SystemExit(f"{names[0]} is not on PATH")
    return found


class Browser(ABC):
    """One tab, which saves its downloads in a folder."""

    @abstractmethod
    def resize(self, width: int) -> None: ...

    @abstractmethod
    def open(self, address: str, width: int) -> None: ...

    @abstractmethod
    def evaluate(self, script: str) -> Any:
        """The value of an expression, once any promise has been kept."""

    @abstractmethod
    def press_space(self) -> None: ...

    @abstractmethod
    def insert(self, text: str) -> None:
        """Puts text in place of the selection, as pasting does."""

    @abstractmethod
    def pick(self, selector: str, paths: list[Path]) -> None:
        """Chooses files in a file input."""

    @abstractmethod
    def drop(self, selector: str, paths: list[Path]) -> None:
        """Drops files or folders on the page, which also has that input."""

    @abstractmethod
    def complaints(self, own: str) -> list[str]:
        """What the page has logged, and what it has requested from outside the address `own`."""

    @abstractmethod
    def screenshot(self, path: Path, top: int = 0, height: int | None = None) -> None: ...

    @abstractmethod
    def close(self) -> None: ...

    def barriers(self) -> list[str]:
        """What stands in the way of people with disabilities. One browser is enough to tell."""
        return []

    def wait_for(self, condition: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.evaluate(f"Boolean({condition})"):
            if time.monotonic() > deadline:
                raise SystemExit(f"never true: {condition}\n{self.evaluate('document.body.innerText')[:3000]}")
            time.sleep(0.02)

    @staticmethod
    def saved(path: Path) -> bytes:
        """Waits for a download."""
        time.sleep(SECONDS_A_DOWNLOAD)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (path.exists() and path.stat().st_size) or any(
            name.endswith((".crdownload", ".part")) for name in os.listdir(path.parent)
        ):
            if time.monotonic() > deadline:
                raise SystemExit(f"{path.name} was not saved")
            time.sleep(0.02)
        return path.read_bytes()
