"""The browser app, started for a check or a benchmark and worked as a user would work it."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from browser import Browser
from chromium import Chromium


def require(is_true: bool, fault: str) -> None:
    if not is_true:
        raise SystemExit(fault)


class App:
    """Its `folder` holds the files that are uploaded and downloaded."""

    def __init__(self, binary: Path, address: str, browser: Browser, folder: Path) -> None:
        self.binary, self.address, self.browser, self.folder = binary, address, browser, folder
        self.is_served = address.startswith("http")
        #: Where to save a picture of each step.
        self.pictures: Path | None = None

    def ask(self, analysis: str, width: int = 1300) -> None:
        """Opens the page afresh, and chooses a question."""
        self.browser.open(self.address, width)
        self.browser.wait_for("'ready' in document.body.dataset")
        self.click(f"[value={analysis}]")

    @staticmethod
    def find(selector: str) -> str:
        return f"document.querySelector({json.dumps(selector)})"

    def text(self, selector: str) -> str:
        return str(self.browser.evaluate(f"{self.find(selector)}?.textContent ?? ''"))

    def expect(self, selector: str, words: str = "") -> None:
        self.browser.wait_for(f"{self.find(selector)}?.textContent.includes({json.dumps(words)})")

    def focus(self, selector: str) -> None:
        """Fails if the control is hidden or disabled, as it would for a user."""
        self.browser.wait_for(f"({self.find(selector)}?.focus(), document.activeElement === {self.find(selector)})")

    def click(self, selector: str) -> None:
        """By keyboard, so that every step is shown to need no mouse."""
        self.focus(selector)
        self.browser.press_space()

    def type(self, selector: str, text: str) -> None:
        self.focus(selector)
        self.browser.evaluate("document.activeElement.select()")
        self.browser.insert(text)

    def choose(self, selector: str, value: str) -> None:
        self.focus(selector)
        change = "dispatchEvent(new Event('change', {bubbles: true}))"
        self.browser.evaluate(f"Object.assign(document.activeElement, {{value: {json.dumps(value)}}}).{change}")

    def upload(self, *names: str) -> None:
        self.browser.pick("#files", [self.folder / name for name in names])

    def drop(self, *names: str) -> None:
        self.browser.drop("#files", [self.folder / name for name in names])

    def download(self, name: str) -> bytes:
        path = self.folder / name
        path.unlink(missing_ok=True)
        self.click(f"[id='download-{name}']")
        return self.browser.saved(path)

    def terminal(self, *arguments: str) -> bytes:
        return subprocess.run([self.binary, *arguments], cwd=self.folder, check=True, capture_output=True).stdout


@contextmanager
def started(binary: Path, file: Path | None = None, kind: Callable[[Path], Browser] = Chromium) -> Iterator[App]:
    """The app in `file`, or else as the binary serves it."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        if file:
            address = file.resolve().as_uri()
        else:
            command = [str(binary), "serve", "--port", "0", "--no-open"]
            server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
            stack.enter_context(server)
            stack.callback(server.kill)
            assert server.stdout
            address = server.stdout.readline().strip()
        browser = kind(folder)
        stack.callback(browser.close)
        yield App(binary, address, browser, folder)
