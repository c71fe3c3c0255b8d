"""Times the browser app as its user sees it, in Chromium."""

from __future__ import annotations

import statistics
import sys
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


def wait_after_a_change(binary: Path, example: str) -> float:
    """The median milliseconds from a keystroke until the new answer has been painted."""
    with started(binary) as app:
        app.ask("removal")
        app.click(f"#example-{example}")
        app.expect("#status", "Up to date")
        return float(
            statistics.median(app.browser.evaluate(CHANGE.replace("VALUE", f"0.{n}")) for n in range(960, 981))
        )
