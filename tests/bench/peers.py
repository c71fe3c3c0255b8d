"""Runs JAGS and ArviZ on the problems that we are timed against."""

from __future__ import annotations

import itertools
import math
import time
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy
import pandas
from measure import Cost, measure

with warnings.catch_warnings(action="ignore"):
    import arviz

CHAINS: int = 4


def vector(values: Iterable[float]) -> str:
    return f"c({', '.join(map(str, values))})"


def jags(model: str, data: dict[str, Any], start: Callable[[int], str], iterations: int, thin: int) -> Cost:
    """Samples a model, and leaves its CODA files in the working directory."""
    Path("data.R").write_text("".join(f"{name} <- {value}\n" for name, value in data.items()))
    script = ["load mix"] * (model == "trend.bug")
    script += [f'model in "{Path(__file__).with_name(model)}"', "data in data.R", f"compile, nchains({CHAINS})"]
    for chain in range(1, CHAINS + 1):
        generator = f'.RNG.name <- "base::Mersenne-Twister"\n.RNG.seed <- {chain}\n'
        Path(f"start{chain}.R").write_text(f"{start(chain)}\n{generator}")
        script.append(f"parameters in start{chain}.R, chain({chain})")
    script += ["initialize", "update 1000", f"monitor N, thin({thin})", f"update {iterations}", "coda *", "exit"]
    Path("run.cmd").write_text("\n".join(script) + "\n")
    return measure(["jags", "run.cmd"])


def survey(tested: list[int], positive: list[int], unit: int) -> dict[str, Any]:
    """Efforts are tests over `unit`."""
    found = [0, *itertools.accumulate(positive)][:-1]
    effort = vector(count / unit for count in tested)
    return {"rounds": len(tested), "positive": vector(positive), "found": vector(found), "effort": effort}


def jags_hierarchical(tested: list[int], positive: list[int]) -> Cost:
    alpha = 1 - positive[1] * tested[0] / (positive[0] * tested[1])
    data = survey(tested, positive, tested[0]) | {
        "ordered": vector([1] * (len(tested) - 1)),
        "low": alpha / 4,
        "high": min(7 * alpha / 4, tested[0] / max(tested)),
    }
    least = list(itertools.accumulate(positive))
    # Thinning spares JAGS most of its writing, and costs no effective draws at this autocorrelation.
    return jags("taipei.bug", data, lambda chain: f"x <- {vector(n + 20 * chain for n in least)}", 250_000, 10)


def jags_trend(tested: list[int], positive: list[int]) -> Cost:
    walk = vector(math.log((u + 1) * max(tested) / t) for t, u in zip(tested, positive, strict=True))
    data = survey(tested, positive, max(tested))
    return jags("trend.bug", data, lambda chain: f"x <- {walk}\nln_reach <- {-1 - chain}\nln_step <- -2", 25_000, 1)


def arviz_summary(path: Path) -> Callable[[bool], tuple[float, Any]]:
    """Writes 4 × 5,000 × 100 draws. The result gives ArviZ's CPU seconds, with reading or without, and its summary."""
    draws = numpy.random.default_rng(1).normal(size=(4, 5000, 100))
    for step in range(1, 5000):
        draws[:, step] += 0.5 * draws[:, step - 1]
    # Six digits, as CmdStan and JAGS write them.
    draws = draws.round(5)
    labels = numpy.indices((4, 5000)).reshape(2, -1).T + 1
    header = ",".join(["chain", "draw", *(f"x{index}" for index in range(100))])
    numpy.savetxt(path, numpy.hstack([labels, draws.reshape(-1, 100)]), "%.7g", ",", header=header, comments="")

    def read() -> Any:
        table = pandas.read_csv(path, index_col=["chain", "draw"])
        return arviz.from_dict(posterior={name: table[name].to_numpy().reshape(4, -1) for name in table})

    in_memory = read()

    def summarise(is_reading: bool) -> tuple[float, Any]:
        start = time.process_time()
        summary = arviz.summary(read() if is_reading else in_memory, round_to="none")
        return time.process_time() - start, summary

    return summarise
