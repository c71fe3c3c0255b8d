"""Takes the browser app through each job, and holds its downloads to the command line's."""

from __future__ import annotations

import argparse
import io
import json
import math
import re
import shlex
import shutil
import time
import zipfile
from pathlib import Path

from app import App, require, started
from check_file import FILE_JOBS
from chromium import Chromium
from firefox import Firefox

REFERENCE: Path = Path(__file__).resolve().parent.parent / "tests" / "reference"
NUMBER: re.Pattern[bytes] = re.compile(rb"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
MARKUP: str = "<img src=x onerror=console.error(1)>"
SURVEY: str = f"""Surveys of the harbour district
Year,Came forward,Positive,Site
2019,410,31,{MARKUP}
2020,385,26,{MARKUP}
2021,460,29,{MARKUP}
2022,440,24,{MARKUP}
Total,1695,110,
"""
FAULTS: str = """(() => {
  const controls = [...document.querySelectorAll('input, select, textarea, button')];
  const isNamed = (each) => each.labels.length || each.ariaLabel || (each.matches('button') && each.textContent);
  return [
    ...controls.filter((each) => !isNamed(each)).map((each) => `no label: ${each.outerHTML}`),
    ...(document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : []),
    ...(document.querySelector('img') ? ['text became markup'] : []),
  ];
})()"""


def look(app: App, step: str) -> None:
    for width in (375, 1300):
        app.browser.resize(width)
        # A busy server is asked again, so its refusal is no fault.
        logged = [each for each in app.browser.complaints(app.address) if "status of 429" not in each]
        faults = app.browser.evaluate(FAULTS) + logged + (app.browser.barriers() if width > 375 else [])
        require(not faults, f"{step}, {width} px: {faults}")
        if app.pictures:
            app.browser.screenshot(app.pictures / f"{step}-{width}.png", height=2400 if width > 375 else 4200)


def same(app: App, name: str, ours: bytes, theirs: bytes) -> None:
    """The server gives the command's bytes. WebAssembly has its own `exp` and `ln`, so it gives six digits."""
    if app.is_served:
        return require(ours == theirs, f"{name} differs from the command's")
    # On a page, a pixel may round the other way.
    slack = 0.11 if name.endswith(".html") else 1e-9
    for place, (one, other) in enumerate(zip(NUMBER.split(ours), NUMBER.split(theirs), strict=True)):
        is_near = place % 2 == 1 and math.isclose(float(one), float(other), rel_tol=1e-6, abs_tol=slack)
        require(one == other or is_near, f"{name} has {one!r} where the command has {other!r}")


def agrees(app: App, line: str) -> None:
    """The downloads must be what the command gives, and what the app's own command remakes."""
    for name in ("results.json", "results.csv"):
        app.terminal(*shlex.split(line), "--output", f"own-{name}")
        same(app, name, app.download(name), (app.folder / f"own-{name}").read_bytes())
    page = app.download("report.html")
    app.download("settings.toml")
    remade = app.terminal(*shlex.split(app.text("#command"))[1:], "--format", "json")
    same(app, "the remade result", (app.folder / "results.json").read_bytes(), remade)
    app.terminal(*shlex.split(app.text("#command"))[1:])
    same(app, "report.html", page, (app.folder / "report.html").read_bytes())


def surveys(app: App) -> None:
    (app.folder / "my survey.csv").write_text(SURVEY)
    app.ask("removal")
    look(app, "question")
    app.upload("my survey.csv")
    app.expect("#table-problem", "the role “tested”")
    look(app, "missing-column")
    app.choose("#role-1", "tested")
    app.expect("#answer", "Living with HIV in 2022")
    app.expect("tr.skipped:last-child", "it is the total")
    app.choose("#role-3", "group")
    app.expect("#answer .subject", MARKUP)
    look(app, "survey")
    app.click("#pin")
    app.type("#setting-group_size", "3000")
    app.type("#setting-group_size-2", "5000")
    app.expect("#pinned", "3000 to 5000")
    app.expect("#questions .open", "already knew")
    look(app, "pinned")
    line = "removal 'my survey.csv' --column 'tested=Came forward' --group-by Site"
    agrees(app, f"{line} --group-size 3000:5000")
    app.click("#unpin")
    app.click("#answer-positives-all")
    app.choose("#size-kind", "size_estimate")
    app.expect("#answer", "The size estimate")
    app.expect("#answer .verdict", "No check found a fault")
    look(app, "answered")
    agrees(app, f"{line} --size-estimate 3000:5000 --positives all")
    for name, member in (("figures.zip", ".svg"), ("results.xlsx", "sheet1.xml")):
        names = zipfile.ZipFile(io.BytesIO(app.download(name))).namelist()
        require(any(each.endswith(member) for each in names), f"{name} holds {names}")
    app.click("#answer .saving [value=png]")
    picture = app.browser.saved(app.folder / "img-src-x-onerror-console-error-1-people-living-with-hiv-by-round.png")
    require(picture.startswith(b"\x89PNG"), "the figure was not saved as a picture")


def diagnoses(app: App) -> None:
    table = app.terminal("example", "northland").decode().replace("aids_at_diagnosis", "Very ill", 1)
    (app.folder / "yearly.csv").write_text(table)
    app.ask("ode")
    app.drop("yearly.csv")
    app.expect("#table-problem", "no column")
    app.choose("[aria-label='Role of the column Very ill']", "aids_at_diagnosis")
    app.expect("#answer", "The groups compared")
    app.click("#setting-total")
    app.expect("#answer .subject", "The total of 2 groups")
    look(app, "diagnoses")
    agrees(app, "ode yearly.csv --column 'aids_at_diagnosis=Very ill' --total")
    app.click("#setting-total")
    app.click("#add-filter")
    app.choose("#filter-0", "group")
    app.type("#filter-0-values", "Heterosexual")
    app.expect("#answer .subject", "Heterosexual")
    look(app, "filter")
    agrees(app, "ode yearly.csv --column 'aids_at_diagnosis=Very ill' --where group=Heterosexual")


def ecdc_files(app: App) -> None:
    (app.folder / "ecdc").mkdir()
    for name, count in (("HIV.csv", 90), ("HIVAIDS.csv", 20), ("Other.csv", 1)):
        rows = "".join(f"{year},{count + year % 7}\n" for year in range(2000, 2020))
        (app.folder / "ecdc" / name).write_text(f"Year,pop_0\n{rows}")
    app.ask("ode")
    app.drop("ecdc")
    app.expect("#cells", "merged")
    app.expect("#answer", "Files not used: Other.csv")
    app.expect("#answer", "Undiagnosed at the end of 2019")
    require("pop_0" not in app.text("#answer"), "a group with no name is named")
    look(app, "ecdc")


def people(app: App) -> None:
    """A list whose date has an unknown header must be recoverable, and show nobody meanwhile."""
    dates = [f"{2010 + case // 60}-{1 + case % 60 // 5:02}-{3 + case % 5 * 6:02}" for case in range(720)]
    rows = "".join(f"Person-{case},{date},{date * (case % 5 == 0)}\n" for case, date in enumerate(dates))
    (app.folder / "register.csv").write_text(f"Naam,Vastgesteld,aids_date\n{rows}")
    app.ask("ode")
    app.upload("register.csv")
    app.expect("#table-problem", "the role “diagnosis date”")
    look(app, "list")
    require("Person-" not in app.text("main"), "a person is shown")
    app.choose("#role-1", "diagnosis_date")
    app.expect("#answer", "Undiagnosed at the end of 2021")


def venue(app: App) -> None:
    scenario = app.terminal("example", "bathhouse").decode()
    (app.folder / "city.toml").write_text(scenario.replace("hiv_prevalence = 0.254", "hiv_prevalence = 25.4"))
    app.ask("transmission")
    app.expect("#answer", "Change if it closes")
    app.upload("city.toml")
    app.expect("#problem", "HIV prevalence (patrons)")
    look(app, "bad-scenario")
    app.type("[aria-invalid]", "0.2")
    app.type("#setting-act_reduction", "0.3")
    app.expect("#answer", "closure stops 30%")
    look(app, "venue")
    app.download("scenario.toml")
    agrees(app, "transmission scenario.toml --act-reduction 0.3")
    (app.folder / "scenario.toml").write_text(scenario.replace("hiv_prevalence = 0.254", "hiv_prevalence = 0.2"))
    by_hand = app.terminal("transmission", "scenario.toml", "--act-reduction", "0.3", "--format", "csv")
    require(by_hand == (app.folder / "results.csv").read_bytes(), "the form is not the scenario that it was given")


def workbook(app: App) -> None:
    """The results of one job are a workbook that the next can read."""
    app.terminal("removal", "--example", "taipei", "--output", "saved.xlsx")
    app.ask("removal")
    app.upload("saved.xlsx")
    app.expect("#answer", "Living with HIV in 2002-H2")


def other_tables(app: App) -> None:
    for analysis, name, words in (("survival", "cases.csv", "Median time"), ("diagnose", "draws.csv", "R-hat")):
        shutil.copy(REFERENCE / name, app.folder)
        app.ask(analysis)
        app.drop(name)
        app.expect("#answer", words)
        look(app, analysis)
        agrees(app, f"{analysis} {name}")


def plan(app: App) -> None:
    app.ask("simulate")
    app.expect("#answer", "Width of the interval")
    app.click("#pin")
    app.click("#setting-ask-returning")
    app.expect("#pinned", "returning")
    look(app, "plan")
    agrees(app, "simulate --sizes 200,250,300 --population 3800 --tested 600 --data-sets 100 --ask returning")


def hints(app: App) -> None:
    """What a message advises can be done on the page."""
    rows = "".join(f"{site},{year},400,{year % 7 + 5}.5\n" for site in "AB" for year in range(2015, 2019))
    (app.folder / "sites.csv").write_text(f"site,year,tested,prevalence %\n{rows}")
    app.ask("removal")
    app.upload("sites.csv")
    app.expect("#table-problem", "add up rows")
    app.click("#setting-sum")
    app.expect("#answer", "Living with HIV in 2018")


def bad_file(app: App) -> None:
    cells = "period\ttested\tpositive\n2019\t400\t30\n2020\t380\tabout 25\n2021\t450\t28\n"
    app.ask("removal")
    app.type("#pasted", cells)
    app.expect("td.faulty", "about 25")
    app.expect("#table-problem", "row 3")
    app.type("#setting-survival", "0.9")
    look(app, "bad-cell")
    app.type("#pasted", cells.replace("about ", ""))
    app.expect("#answer", "90% of the infected survive")
    require(not app.text("td.faulty") + app.text("#table-problem"), "a mended fault is still marked")
    app.type("#setting-survival", "7")
    app.expect("#setting-survival[aria-invalid]")
    look(app, "bad-setting")
    (app.folder / "picture.xlsx").write_bytes(b"PK\x03\x04" + bytes(range(256)))
    app.type("#setting-survival", "1")
    app.upload("picture.xlsx")
    app.expect("#table-problem", "picture.xlsx")
    require(not app.text("#answer"), "the last file's answer is still shown")


def long_run(app: App) -> None:
    app.ask("removal")
    app.click("#example-taipei")
    app.expect("#status", "Up to date")
    app.browser.evaluate("document.querySelectorAll('#settings details').forEach((fold) => (fold.open = true))")
    app.choose("#setting-engine", "gibbs")
    app.type("#setting-thin", "10000")
    app.type("#setting-iterations", "100000000")
    app.expect("#progress[value]:not([hidden])")
    look(app, "progress")
    app.click("#cancel")
    app.expect("#status", "Cancelled")
    app.expect("#pin:disabled")
    # More runs than the server has places for: each must be cancelled by the next, and none may answer late.
    for iterations in range(90_000_000, 90_000_008):
        app.type("#setting-iterations", str(iterations))
        time.sleep(0.1)
    app.type("#setting-iterations", "2000")
    app.type("#setting-thin", "2")
    app.expect("#status", "Up to date")
    line = "removal --example taipei --engine gibbs --iterations 2000 --thin 2"
    if app.is_served:
        return agrees(app, line)
    # A last digit can turn a chain another way, so two machines agree only as two seeds do.
    results = (app.download("results.json"), app.terminal(*line.split(), "--format", "json"))
    one, other = (json.loads(each)["groups"][0]["rounds"][-1]["infected"]["median"] for each in results)
    require(math.isclose(one, other, rel_tol=0.2), f"the sampler gives {one}, and the command's {other}")


JOBS = [surveys, diagnoses, ecdc_files, people, venue, workbook, other_tables, plan, hints, bad_file, long_run]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--file", type=Path, help="undercount.html, to open in place of the served app")
    parser.add_argument("--firefox", action="store_true", help="in place of Chromium")
    parser.add_argument("--pictures", type=Path, help="a folder for a picture of each step, wide and narrow")
    given = parser.parse_args()
    jobs = [*JOBS, *(FILE_JOBS if given.file else [])]
    with started(given.binary.resolve(), given.file, Firefox if given.firefox else Chromium) as app:
        app.pictures = given.pictures
        for job in jobs:
            job(app)
    print(f"the app does all {len(jobs)} jobs")


if __name__ == "__main__":
    main()
