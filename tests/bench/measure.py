"""Times whole processes, and prints the table's rows."""

from __future__ import annotations

import os
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    """Seconds of CPU and of wall time."""

    cpu: float
    wall: float


def measure(command: Sequence[str | Path], repeats: int = 1) -> Cost:
    """The median cost of a command, which must succeed."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"{command} failed")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start))
    return Cost(*(statistics.median(values) for values in zip(*costs, strict=True)))


def row(job: str, target: str, measured: str, met: bool) -> None:
    print(f"| {job} | {target} | {measured} | {'yes' if met else 'no'} |", flush=True)


def peak_megabytes(command: Sequence[str | Path]) -> float:
    """Peak memory, sampled from /proc because a child's rusage includes this process's own peak."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    kilobytes = 0
    while process.poll() is None:
        _, _, rest = Path(f"/proc/{process.pid}/status").read_text().partition("VmHWM:")
        kilobytes = int(rest.split()[0]) if rest else kilobytes
        time.sleep(0.002)
    return kilobytes / 1000
