"""Takes the README's picture of the app.

Usage: screenshot.py BINARY PICTURE
"""

from __future__ import annotations

import sys
from pathlib import Path

from app import started

HEIGHT: int = 850


def main() -> None:
    with started(Path(sys.argv[1]).resolve()) as app:
        app.ask("removal")
        app.click("#example-riverside")
        app.expect("#status", "Up to date")
        top = app.browser.evaluate("Math.round(document.getElementById('work').getBoundingClientRect().top + scrollY)")
        app.browser.screenshot(Path(sys.argv[2]), top, HEIGHT)


if __name__ == "__main__":
    main()
