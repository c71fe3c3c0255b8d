"""Times a call from each package against the binary by itself. Both packages must be installed."""

from __future__ import annotations

import os
import statistics
import subprocess
import time
import warnings
from collections.abc import Callable
from pathlib import Path

REPEATS: int = 41
R_SCRIPT: str = """
args <- commandArgs(TRUE); data <- undercount::example(args[2]); analysis <- getExportedValue("undercount", args[1])
once <- function() { start <- Sys.time(); suppressWarnings(analysis(data)); as.numeric(Sys.time() - start, "secs") }
cat(median(replicate(as.numeric(args[3]), once())))
"""


def median_seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(REPEATS))


def added_milliseconds(binary: Path, analysis: str, example: str) -> dict[str, float]:
    """By language."""
    import undercount

    os.environ["UNDERCOUNT_BINARY"] = str(binary)
    command = [str(binary), analysis, "--example", example, "--format", "json"]
    own = median_seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    data = undercount.example(example)
    with warnings.catch_warnings(action="ignore"):
        python = median_seconds(lambda: getattr(undercount, analysis)(data))
    r = subprocess.run(["Rscript", "-e", R_SCRIPT, analysis, example, str(REPEATS)], check=True, capture_output=True)
    return {"Python": 1000 * (python - own), "R": 1000 * (float(r.stdout) - own)}
