"""Runs JAGS and ArviZ on the jobs that undercount is compared on."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import arviz
import numpy
from measure import Cost, measure

CHAINS: int = 4
ITERATIONS: int = 250_000


def jags(tested: list[int], positive: list[int]) -> Cost:
    """Samples the hierarchical model, leaving CODA files in the working folder."""

    def vector(values: list[float] | list[int]) -> str:
        return f"c({', '.join(map(str, values))})"

    alpha = 1 - positive[1] * tested[0] / (positive[0] * tested[1])
    found = [0, *itertools.accumulate(positive)]
    data = {
        "rounds": len(tested),
        "positive": vector(positive),
        "found": vector(found[:-1]),
        "effort": vector([count / tested[0] for count in tested]),
        "ordered": vector([1] * (len(tested) - 1)),
        "low": alpha / 4,
        "high": min(7 * alpha / 4, tested[0] / max(tested)),
    }
    Path("data.R").write_text("".join(f"{name} <- {value}\n" for name, value in data.items()))
    script = [f'model in "{Path(__file__).with_name("taipei.bug")}"', "data in data.R", f"compile, nchains({CHAINS})"]
    for chain in range(1, CHAINS + 1):
        start = vector([count + 20 * chain for count in found[1:]])
        Path(f"start{chain}.R").write_text(
            f'x <- {start}\n.RNG.name <- "base::Mersenne-Twister"\n.RNG.seed <- {chain}\n'
        )
        script.append(f"parameters in start{chain}.R, chain({chain})")
    # Thinning spares JAGS most of its writing, and costs no effective draws at this autocorrelation.
    script += ["initialize", "update 1000", "monitor N, thin(10)", f"update {ITERATIONS}", "coda *", "exit"]
    Path("run.cmd").write_text("\n".join(script) + "\n")
    return measure(["jags", "run.cmd"])


def arviz_summary(path: Path) -> Callable[[], tuple[float, Any]]:
    """Writes 4 × 5,000 × 100 draws. The result gives ArviZ's CPU seconds on them in memory, and its summary."""
    draws = numpy.random.default_rng(1).normal(size=(4, 5000, 100))
    for step in range(1, 5000):
        draws[:, step] += 0.5 * draws[:, step - 1]
    # Six digits, as CmdStan and JAGS write them.
    draws = draws.round(5)
    labels = numpy.indices((4, 5000)).reshape(2, -1).T + 1
    header = ",".join(["chain", "draw", *(f"x{index}" for index in range(100))])
    numpy.savetxt(path, numpy.hstack([labels, draws.reshape(-1, 100)]), "%.7g", ",", header=header, comments="")
    data = arviz.from_dict(posterior={f"x{index}": draws[:, :, index] for index in range(100)})

    def summarise() -> tuple[float, Any]:
        start = time.process_time()
        summary = arviz.summary(data, round_to="none")
        return time.process_time() - start, summary

    return summarise
