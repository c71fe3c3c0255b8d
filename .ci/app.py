"""The browser app, started for a check or a benchmark and worked as a user would work it."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from browser import Browser


class App:
    """Its `folder` holds the files that are uploaded and downloaded."""

    def __init__(self, binary: Path, address: str, browser: Browser, folder: Path) -> None:
        self.binary, self.address, self.browser, self.folder = binary, address, browser, folder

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
        self.browser.press(" ", 32)

    def type(self, selector: str, text: str) -> None:
        self.focus(selector)
        self.browser.evaluate("document.activeElement.select()")
        self.browser.call("Input.insertText", text=text)

    def choose(self, selector: str, value: str) -> None:
        self.focus(selector)
        change = "dispatchEvent(new Event('change', {bubbles: true}))"
        self.browser.evaluate(f"Object.assign(document.activeElement, {{value: {json.dumps(value)}}}).{change}")

    def upload(self, *names: str) -> None:
        picker = self.browser.call("Runtime.evaluate", expression=self.find("#files"))["result"]["objectId"]
        self.browser.call("DOM.setFileInputFiles", objectId=picker, files=[str(self.folder / name) for name in names])

    def drop(self, *names: str) -> None:
        data = {"items": [], "files": [str(self.folder / name) for name in names], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.browser.call("Input.dispatchDragEvent", type=kind, x=200, y=200, data=data)

    def download(self, name: str) -> bytes:
        path = self.folder / name
        path.unlink(missing_ok=True)
        self.click(f"[id='download-{name}']")
        return self.browser.saved(path)

    def terminal(self, *arguments: str) -> bytes:
        return subprocess.run([self.binary, *arguments], cwd=self.folder, check=True, capture_output=True).stdout


@contextmanager
def started(binary: Path) -> Iterator[App]:
    command = [str(binary), "serve", "--port", "0", "--no-open"]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server,
    ):
        try:
            assert server.stdout
            address, browser = server.stdout.readline().strip(), Browser(Path(name) / "profile")
            try:
                browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=name)
                yield App(binary, address, browser, Path(name))
            finally:
                browser.close()
        finally:
            server.kill()
