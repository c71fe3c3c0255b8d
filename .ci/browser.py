"""Drives headless Chromium over its debugging pipe, with the standard library alone."""

from __future__ import annotations

import fcntl
import json
import os
import select
import shutil
import subprocess
from pathlib import Path
from typing import Any

Message = dict[str, Any]

FLAGS: list[str] = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
).split()
PATIENCE_SECONDS: int = 120


class Browser:
    """One tab. `events` holds what happened since the last `open`."""

    def __init__(self, profile: Path) -> None:
        program = shutil.which("chromium")
        if program is None:
            raise SystemExit("chromium is not on PATH")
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

    def receive(self) -> Message:
        while b"\0" not in self.buffer:
            ready = select.select([self.replies], [], [], PATIENCE_SECONDS)[0]
            chunk = os.read(self.replies, 1 << 20) if ready else b""
            if not chunk:
                raise SystemExit("chromium stopped answering")
            self.buffer += chunk
        message, self.buffer = self.buffer.split(b"\0", 1)
        return json.loads(message)

    def call(self, method: str, **params: Any) -> Message:
        request = {"id": 1, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(request).encode() + b"\0")
        while "id" not in (message := self.receive()):
            self.events.append(message)
        return message["result"]

    def open(self, page: Path, width: int) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900, deviceScaleFactor=1, mobile=False)
        self.events = []
        self.call("Page.navigate", url=page.as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.events.append(self.receive())

    def evaluate(self, script: str) -> Any:
        return self.call("Runtime.evaluate", expression=script, returnByValue=True)["result"]["value"]

    def close(self) -> None:
        os.close(self.commands)
        self.process.wait(PATIENCE_SECONDS)
