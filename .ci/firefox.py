"""Drives headless Firefox over Marionette, with the standard library alone."""

from __future__ import annotations

import base64
import json
import socket
import subprocess
import time
from pathlib import Path
from typing import Any

from browser import PATIENCE_SECONDS, Browser, find_program

PREFERENCES: dict[str, Any] = {
    # It picks a free port, and writes it in the profile.
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    "browser.download.always_ask_before_handling_new_types": False,
    "focusmanager.testmode": True,
}
#: Marionette passes on no console, so the page's own events are kept.
LISTEN: str = """['error', 'unhandledrejection', 'securitypolicyviolation'].forEach((kind) => addEventListener(kind,
  (event) => (document.body.dataset.faults += `${kind}: ${event.message ?? event.reason ?? event.blockedURI}\\n`)),
  (document.body.dataset.faults = ''))"""


class Firefox(Browser):
    def __init__(self, folder: Path) -> None:
        profile = folder / "profile"
        profile.mkdir()
        preferences = {**PREFERENCES, "browser.download.dir": str(folder)}
        lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items())
        (profile / "user.js").write_text("".join(lines))
        command = [find_program("firefox-esr", "firefox"), "--headless", "--marionette", "--profile", str(profile)]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        port, deadline = profile / "MarionetteActivePort", time.monotonic() + PATIENCE_SECONDS
        while not (port.exists() and port.read_text()):
            if time.monotonic() > deadline:
                raise SystemExit("firefox did not start")
            time.sleep(0.1)
        self.stream = socket.create_connection(("127.0.0.1", int(port.read_text())), PATIENCE_SECONDS).makefile("rwb")
        self.receive()
        self.call("NewSession", timeouts={"script": 1000 * PATIENCE_SECONDS})

    def receive(self) -> Any:
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def call(self, command: str, **params: Any) -> Any:
        text = json.dumps([0, 1, f"WebDriver:{command}", params]).encode()
        self.stream.write(b"%d:%s" % (len(text), text))
        self.stream.flush()
        _, _, error, result = self.receive()
        if error:
            raise SystemExit(f"{command} {params}: {error['message']}")
        return result.get("value")

    def resize(self, width: int) -> None:
        self.call("SetWindowRect", width=width, height=900)

    def open(self, address: str, width: int) -> None:
        self.resize(width)
        self.call("Navigate", url="about:blank")
        self.call("Navigate", url=address)
        self.evaluate(LISTEN)

    def evaluate(self, script: str) -> Any:
        return self.call("ExecuteScript", script=f"return ({script})", args=[])

    def press_space(self) -> None:
        keys = [{"type": kind, "value": " "} for kind in ("keyDown", "keyUp")]
        self.call("PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": keys}])

    def insert(self, text: str) -> None:
        self.evaluate(f"document.execCommand('insertText', false, {json.dumps(text)})")

    def pick(self, selector: str, paths: list[Path]) -> None:
        (element,) = self.call("FindElement", using="css selector", value=selector).values()
        self.call("ElementSendKeys", id=element, text="\n".join(map(str, paths)))

    def drop(self, selector: str, paths: list[Path]) -> None:
        """Marionette cannot drag from the disk, so the same files are chosen instead."""
        self.pick(selector, [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])])

    def complaints(self, own: str) -> list[str]:
        requested = self.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
        outside = [f"request: {url}" for url in requested if not url.startswith((own, "data:", "blob:"))]
        return [*self.evaluate("document.body.dataset.faults").splitlines(), *outside]

    def screenshot(self, path: Path, top: int = 0, height: int | None = None) -> None:
        path.write_bytes(base64.b64decode(self.call("TakeScreenshot", full=True)))

    def close(self) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE_SECONDS)
