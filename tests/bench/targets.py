"""Prints a table of the speed targets, and fails if a peer's answers differ from ours.

Usage: targets.py BINARY
"""

from __future__ import annotations

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import browser_app
import numpy
import packages
import peers
from measure import measure, peak_megabytes, row

BINARY: Path = Path(sys.argv[1]).resolve()
TAIPEI: str = "removal --example taipei --method hierarchical"


def ours(line: str) -> list[str | Path]:
    return [BINARY, *line.split()]


def result(line: str) -> Any:
    return json.loads(subprocess.run(ours(f"{line} --format json"), check=True, capture_output=True).stdout)


def agree(what: str, one: float, other: float, within: float) -> None:
    if not abs(one - other) <= within:
        raise SystemExit(f"the answers differ on {what}: {one} against {other}")


def against_jags() -> None:
    rounds = result(TAIPEI)["groups"][0]["rounds"]
    before = measure(ours(TAIPEI), 201).cpu
    theirs = peers.jags_hierarchical([r["tested"] for r in rounds], [r["positive"] for r in rounds])
    variables = result("diagnose CODAindex.txt")["variables"]
    sampled = result(f"{TAIPEI} --engine gibbs")["groups"][0]["rounds"]
    for exact, gibbs, jags in zip(rounds, sampled, variables, strict=True):
        mean = exact["infected"]["mean"]
        agree(jags["name"], mean, jags["mean"], 4 * jags["mcse_mean"])
        agree(jags["name"], mean, gibbs["infected"]["mean"], 4 * gibbs["infected"]["sd"] / math.sqrt(gibbs["ess_bulk"]))
    rate = min(variable["ess_bulk"] for variable in variables) / theirs.cpu
    cpu = (before + measure(ours(TAIPEI), 201).cpu) / 2
    ratio = 10_000 / rate / cpu
    row(
        "Exact engine, Taipei, against 10,000 effective draws of JAGS",
        "none",
        f"{ratio:,.0f}×: {1000 * cpu:.1f} ms against {10_000 / rate:.1f} s",
        True,
    )
    own = min(r["ess_bulk"] for r in sampled) / measure(ours(f"{TAIPEI} --engine gibbs"), 5).cpu
    row(
        "Gibbs engine, Taipei, effective draws a second against JAGS",
        "200×",
        f"{own / rate:.0f}×: {own:,.0f} against {rate:.0f}",
        own >= 200 * rate,
    )


def trend_against_jags() -> None:
    line = "removal --example taipei"
    rounds = result(line)["groups"][0]["rounds"]
    theirs = peers.jags_trend([r["tested"] for r in rounds], [r["positive"] for r in rounds])
    variables = result("diagnose CODAindex.txt")["variables"]
    for exact, jags in zip(rounds, variables, strict=True):
        agree(jags["name"], exact["infected"]["mean"], jags["mean"], 4 * jags["mcse_mean"])
    seconds = 10_000 * theirs.cpu / min(variable["ess_bulk"] for variable in variables)
    cpu = measure(ours(line), 101).cpu
    measured = f"{seconds / cpu:,.0f}×: {1000 * cpu:.1f} ms against {seconds:.1f} s"
    row("`trend`, Taipei, against 10,000 effective draws of JAGS", "none", measured, True)


def against_arviz() -> None:
    summarise = peers.arviz_summary(Path("draws.csv"))
    _, summary = summarise(False)
    for variable, (_, other) in zip(result("diagnose draws.csv")["variables"], summary.iterrows(), strict=True):
        for own, name in [
            ("rhat", "r_hat"),
            ("ess_bulk", "ess_bulk"),
            ("ess_tail", "ess_tail"),
            ("mcse_mean", "mcse_mean"),
        ]:
            agree(f"{variable['name']} {own}", variable[own], other[name], 0.01 * other[name])
    # Taking turns keeps a drift in the machine's speed out of the ratio.
    turns = [(summarise(False)[0], summarise(True)[0], measure(ours("diagnose draws.csv")).cpu) for _ in range(11)]
    in_memory, from_file, cpu = numpy.median(turns, axis=0)
    for draws, theirs in (("in memory", in_memory), ("read from the same file", from_file)):
        row(
            f"`diagnose`, 4 × 5,000 × 100 draws, against ArviZ on draws {draws}",
            "10×",
            f"{theirs / cpu:.1f}×: {cpu:.2f} s against {theirs:.2f} s",
            theirs >= 10 * cpu,
        )


def groups(count: int, scale: int) -> list[str | Path]:
    """Writes simulated ten-round surveys, and gives the command that fits them."""
    rng = numpy.random.default_rng(1)
    lines = ["group,period,tested,positive"]
    for group in range(count):
        size, reach, found = scale * rng.uniform(200, 3000), rng.uniform(0.02, 0.2), 0
        for year in range(10):
            capture = reach * rng.uniform(0.5, 1)
            positive = rng.binomial(int(size * 1.08**year) - found, capture)
            lines.append(f"g{group},{2000 + year},{int(10 * size * capture)},{positive}")
            found += positive
    name = f"groups-{count}-{scale}.csv"
    Path(name).write_text("\n".join(lines))
    return ours(f"removal {name} --format json")


def budget(job: str, command: list[str | Path], seconds: float, megabytes: float | None = None) -> float:
    wall, memory = measure(command, 3 if seconds < 20 else 1).wall, peak_megabytes(command) if megabytes else 0
    target, measured = (f", {megabytes} MB", f", {memory:.0f} MB") if megabytes else ("", "")
    row(job, f"{seconds} s{target}", f"{wall:.2f} s{measured}", wall <= seconds and memory <= (megabytes or 0))
    return wall


def steady(rounds: int) -> list[str | Path]:
    """Writes a long survey with about 90 positives in each 1,000 tests, and gives the command that fits it."""
    counts = numpy.random.default_rng(1).binomial(1000, 0.09, rounds)
    Path(f"steady-{rounds}.csv").write_text(
        "period,tested,positive\n" + "".join(f"{j + 1},1000,{u}\n" for j, u in enumerate(counts))
    )
    return ours(f"removal steady-{rounds}.csv --survival 0.95")


def register(cases: int) -> list[str | Path]:
    """Writes a list of cases over 33 years, in which some identifiers repeat, and gives the command that fits it."""
    rng = numpy.random.default_rng(1)
    found = numpy.datetime64("1990-01-01") + rng.integers(0, 12_000, cases)
    aids, notified = found + rng.integers(0, 1_000, cases), found + rng.exponential(120, cases).astype(int)
    people = numpy.char.add("NL-", rng.integers(10**7, 10**7 + 10 * cases, cases).astype(str))
    columns = [column.astype(str) for column in (people, found, aids, rng.integers(5, 1_100, cases), notified)]
    Path("register.csv").write_text(
        "patient_id,diagnosis_date,aids_date,cd4,notification_date\n"
        + "\n".join(map(",".join, zip(*columns, strict=True)))
    )
    return ours("ode register.csv")


def many_groups() -> None:
    cpu = measure(groups(1000, 1), 3).cpu
    row("1,000 ten-round groups, CPU a group", "7 ms", f"{cpu:.1f} ms", cpu <= 7)
    counts = numpy.random.default_rng(1).poisson([80, 15], (100, 30, 2))
    lines = [f"g{g},{1995 + y},{counts[g, y, 0]},{counts[g, y, 1]}" for g, y in numpy.ndindex(100, 30)]
    Path("series.csv").write_text("\n".join(["group,year,early,aids_at_diagnosis", *lines]))
    for analysis, command in (("removal", groups(100, 1)), ("ode", ours("ode series.csv"))):
        measure([*command, "--report", "groups.html"])
        size = Path("groups.html").stat().st_size / 1e6
        row(f"The report of `{analysis}` for 100 groups", "3 MB", f"{size:.2f} MB", size <= 3)


def front_ends() -> None:
    for analysis, example in (("removal", "taipei"), ("ode", "taiwan")):
        for language, added in packages.added_milliseconds(BINARY, analysis, example).items():
            row(f"What a call from {language} adds to `{analysis}`", "50 ms", f"{added:.0f} ms", added <= 50)
    for example in ("taipei", "riverside"):
        wait = browser_app.wait_after_a_change(BINARY, example)
        row(
            f"The app, from a changed setting to the painted answer, `{example}`",
            "100 ms",
            f"{wait:.0f} ms",
            wait <= 100,
        )


def one_file() -> None:
    file = BINARY.parents[1] / "undercount.html"
    size = file.stat().st_size / 1e6
    row("undercount.html", "4 MB", f"{size:.1f} MB", size <= 4)
    wait = browser_app.wait_after_a_change(BINARY, "riverside", file)
    row("It, from a changed setting to the painted answer", "200 ms", f"{wait:.0f} ms", wait <= 200)
    register(200_000)
    jobs = [("ready", 1.5), ("a national series with its refits", 1), ("a list of 200,000 cases", 10)]
    waits = browser_app.waits_of_the_file(BINARY, file, Path("register.csv").resolve())
    for (job, target), wait in zip(jobs, waits, strict=True):
        row(f"It, {job}", f"{target} s", f"{wait:.2f} s", wait <= target)


def alone() -> None:
    wall = measure(ours("removal --example taipei"), 101).wall
    row("Taipei, default method", "30 ms", f"{1000 * wall:.0f} ms", wall <= 0.03)
    short, long = (measure(steady(rounds), 5).wall for rounds in (100, 500))
    row("500 rounds against 100", "6× the time", f"{long / short:.1f}×: {long:.2f} s", long <= 6 * short)
    many = budget("1,000 ten-round groups, default method", groups(1000, 1), 10, 200)
    few, large = (measure(groups(100, scale), 5).wall for scale in (1, 1000))
    row("Ten times the groups", "12× the time", f"{many / few:.1f}×", many <= 12 * few)
    row("1,000 times the counts", "3× the time", f"{large / few:.1f}×", large <= 3 * few)
    budget("`simulate`, 9 × 500 data sets", ours("simulate --example taiwan-designs"), 60)
    budget("`reproduce` with the simulation tables", ours("reproduce --simulations"), 120)
    national = "ode --example northland --where group=Heterosexual"
    budget("`ode`, 40 years with CD4 counts and intervals", ours(f"{national} --no-sensitivity"), 0.3, 100)
    budget("The same with the sensitivity refits", ours(national), 1.5, 100)
    budget("`ode`, 41 years with every stream", ours("ode --example southport --no-sensitivity"), 1, 150)
    budget("The same with the sensitivity refits", ours("ode --example southport"), 3, 150)
    sampled = f"{national} --no-sensitivity --engine mcmc --iterations 500"
    years = result(sampled)["groups"][0]["mcmc"]["years"]
    fewest = min(year["undiagnosed"][kind] for year in years for kind in ("ess_bulk", "ess_tail"))
    budget("`ode --engine mcmc`, 40 years", ours(sampled), 5, 150)
    row("Those effective draws of every year's undiagnosed", "1,000", f"{fewest:,.0f}", fewest >= 1000)
    budget("`ode`, a list of a million cases with identifiers", register(1_000_000), 5, 400)
    Path("populations").mkdir()
    for name, count in [("HIV", "50"), ("HIVAIDS", "9")]:
        lines = [
            ["Year", *(f"p{j}" for j in range(20_000))],
            *([str(year), *[count] * 20_000] for year in range(2000, 2003)),
        ]
        Path(f"populations/{name}.csv").write_text("\n".join(map(",".join, lines)))
    budget(
        "`ode --method constant`, an ECDC folder of 20,000 populations",
        ours("ode populations --method constant --no-sensitivity --format csv"),
        20,
    )
    sweep = "--sweep hiv.per_act_risk=0.001:0.02:1000 --sweep closure.act_reduction=0:1:1000"
    budget(
        "A workbook of a million rows", ours(f"transmission --example bathhouse {sweep} --output sweep.xlsx"), 30, 200
    )
    # Each sample is one year open and one closed.
    budget(
        "`transmission`, a million one-year evaluations",
        ours("transmission --example bathhouse --samples 500000"),
        2,
        100,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print("| Job | Target | Measured | Met |\n| --- | --- | --- | --- |")
        against_jags()
        trend_against_jags()
        against_arviz()
        front_ends()
        one_file()
        alone()
        many_groups()


if __name__ == "__main__":
    main()
