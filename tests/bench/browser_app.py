"""Times the browser app as its user sees it, in Chromium."""

from __future__ import annotations

import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / ".ci"))

from app import started  # noqa: E402

CHANGE: str = """new Promise((done) => {
  const start = performance.now();
  const painted = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  const watcher = new MutationObserver(() => (watcher.disconnect(), painted()));
  watcher.observe(document.getElementById('answer'), { childList: true });
  Object.assign(document.getElementById('setting-survival'), { value: VALUE }).dispatchEvent(new Event('input'));
})"""


def wait_after_a_change(binary: Path, example: str, file: Path | None = None) -> float:
    """The median milliseconds from a keystroke until the new answer has been painted."""
    with started(binary, file) as app:
        app.ask("removal")
        app.click(f"#example-{example}")
        app.expect("#status", "Up to date")
        return float(
            statistics.median(app.browser.evaluate(CHANGE.replace("VALUE", f"0.{n}")) for n in range(960, 981))
        )


def waits_of_the_file(binary: Path, file: Path, cases: Path) -> list[float]:
    """The seconds until it is ready, until a national series is shown, and until a list of cases is."""
    with started(binary, file) as app:
        rows = app.terminal("example", "northland").decode().splitlines(keepends=True)
        (app.folder / "national.csv").write_text("".join(row for row in rows if "between men" not in row))
        waits = []
        for step in (
            lambda: app.ask("ode"),
            lambda: (app.upload("national.csv"), app.expect("#answer", "national.csv")),
            lambda: (app.upload(str(cases)), app.expect("#answer", cases.name)),
        ):
            start = time.monotonic()
            step()
            waits.append(time.monotonic() - start)
        return waits
