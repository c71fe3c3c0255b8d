"""Finds the binary, and passes it one request through pipes."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from functools import cache
from importlib.metadata import files
from pathlib import Path
from typing import Any

from ._errors import UndercountError


@cache
def installed() -> str | None:
    """The wheel's own binary, which is not on the PATH unless its environment is active."""
    own = (Path(file.locate()) for file in files("undercount") or () if file.name in ("undercount", "undercount.exe"))
    return next((str(path) for path in own if path.is_file()), None)


def call(request: dict[str, Any]) -> tuple[dict[str, Any], bytes]:
    """The reply, and the JSON that follows it. An interrupt kills the child."""
    binary = os.environ.get("UNDERCOUNT_BINARY") or installed() or shutil.which("undercount")
    if not binary:
        raise UndercountError("the undercount binary is missing", "no-binary", hint="install the package again")
    try:
        done = subprocess.run([binary, "call"], input=json.dumps(request).encode(), capture_output=True, check=False)
    except OSError as error:
        raise UndercountError(f"{binary} cannot be run: {error.strerror}", "no-binary") from error
    if done.returncode != 0:
        raise UndercountError(f"{binary} ended with status {done.returncode}: {done.stderr.decode(errors='replace')}")
    line, _, rest = done.stdout.partition(b"\n")
    reply = json.loads(line)
    if problem := reply.get("problem"):
        raise UndercountError(*(problem.get(key) for key in ("message", "code", "setting", "cell", "hint")))
    return reply, rest
