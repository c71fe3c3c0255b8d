"""Drives headless Chromium over its debugging pipe, with the standard library alone."""

from __future__ import annotations

import base64
import fcntl
import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any

from browser import PATIENCE_SECONDS, Browser, Message, find_program

FLAGS: list[str] = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
).split()
#: `.ci/run` installs it.
AXE: Path = Path(__file__).resolve().parent.parent / "target/tools/node_modules/axe-core/axe.min.js"
#: What is inert is dimmed on purpose, and WCAG asks no contrast of it.
BARRIERS: str = """axe.run({ exclude: ["[inert]"] }, { preload: false }).then(({ violations }) =>
  violations.map(({ id, nodes }) => `barrier: ${id} at ${nodes.slice(0, 3).map(({ target }) => target)}`))"""


class Chromium(Browser):
    """`events` holds what happened since the last `open`."""

    def __init__(self, folder: Path) -> None:
        program, profile = find_program("chromium"), folder / "profile"
        (its_input, self.commands), (self.replies, its_output) = os.pipe(), os.pipe()

        def attach_pipes() -> None:
            high = [fcntl.fcntl(pipe, fcntl.F_DUPFD, 10) for pipe in (its_input, its_output)]
            for number, pipe in enumerate(high, start=3):
                os.dup2(pipe, number)

        # Chromium will not start as root with its sandbox on.
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            [program, *FLAGS, *sandbox, f"--user-data-dir={profile}", "about:blank"],
            preexec_fn=attach_pipes,
            close_fds=False,
            stderr=subprocess.DEVNULL,
        )
        os.close(its_input)
        os.close(its_output)
        self.buffer: bytes = b""
        self.events: list[Message] = []
        self.session: Message = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Network", "Runtime", "Log"):
            self.call(f"{domain}.enable")
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(folder))

    def receive(self) -> Message:
        while b"\0" not in self.buffer:
            ready = select.select([self.replies], [], [], PATIENCE_SECONDS)[0]
            chunk = os.read(self.replies, 1 << 20) if ready else b""
            if not chunk:
                raise SystemExit("chromium stopped answering")
            self.buffer += chunk
        message, self.buffer = self.buffer.split(b"\0", 1)
        received: Message = json.loads(message)
        return received

    def call(self, method: str, **params: Any) -> Message:
        request = {"id": 1, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(request).encode() + b"\0")
        while "id" not in (message := self.receive()):
            self.events.append(message)
        if "error" in message:
            raise SystemExit(f"{method}: {message['error']}")
        result: Message = message["result"]
        return result

    def resize(self, width: int, height: int = 900) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def open(self, address: str, width: int) -> None:
        self.resize(width)
        self.events = []
        self.call("Page.navigate", url=address)
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.events.append(self.receive())

    def evaluate(self, script: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise SystemExit(f"{script}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def press(self, key: str, code: int) -> None:
        """Presses a key, as a keyboard would."""
        text = {"Enter": "\r", " ": " "}.get(key, "")
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=code, text=text)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)

    def press_space(self) -> None:
        self.press(" ", 32)

    def insert(self, text: str) -> None:
        self.call("Input.insertText", text=text)

    def pick(self, selector: str, paths: list[Path]) -> None:
        picker = self.call("Runtime.evaluate", expression=f"document.querySelector({json.dumps(selector)})")
        self.call("DOM.setFileInputFiles", objectId=picker["result"]["objectId"], files=list(map(str, paths)))

    def drop(self, selector: str, paths: list[Path]) -> None:
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=200, y=200, data=data)

    def complaints(self, own: str) -> list[str]:
        found = []
        for event in self.events:
            if event["method"] in ("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"):
                found.append(f"console: {event['params']}")
            elif event["method"] == "Network.requestWillBeSent":
                url: str = event["params"]["request"]["url"]
                if not url.startswith((own, "data:", "blob:")):
                    found.append(f"request: {url}")
        return found

    def barriers(self) -> list[str]:
        if not self.evaluate("'axe' in window"):
            self.evaluate(AXE.read_text(encoding="utf-8") + ";0")
        return list(self.evaluate(BARRIERS))

    def screenshot(self, path: Path, top: int = 0, height: int | None = None) -> None:
        self.evaluate("scrollTo(0, 0)")
        width, whole = self.evaluate("[innerWidth, document.documentElement.scrollHeight]")
        clip = {"x": 0, "y": top, "width": width, "height": min(height or whole, whole - top), "scale": 1}
        picture = self.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        path.write_bytes(base64.b64decode(picture["data"]))

    def close(self) -> None:
        os.close(self.commands)
        self.process.wait(PATIENCE_SECONDS)
