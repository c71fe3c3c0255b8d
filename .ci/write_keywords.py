"""Writes the Python and R functions whose keywords are the binary's settings.

Usage: write_keywords.py BINARY. Run it when a setting changes; each package's tests fail until then.
"""

from __future__ import annotations

import json
import keyword
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Setting = dict[str, Any]

APPS: Path = Path(__file__).resolve().parent.parent / "apps"
RELEASED_R: Path = APPS.parent / "tests/released/08fbc07/r.tsv"
NOTICE: str = "Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this."
DRAWS: Setting = {
    "name": "draws",
    "kind": "switch",
    "shape": "one",
    "choices": [],
    "default": None,
    "help": "Also keep joint posterior draws, as the result's draws",
}
SETTINGS_HELP: str = "The settings of an earlier result, or the path of a settings file. Keywords override them."


@dataclass(frozen=True)
class Analysis:
    title: str
    data: str
    r_example: str
    python_type: str = "Table"


ANALYSES: dict[str, Analysis] = {
    "removal": Analysis(
        "Estimate hidden infections from repeated serosurveys",
        "A table with the columns period, tested and positive, or the path of one.",
        'removal(example("taipei"), group_size = c(7000, 9000))',
    ),
    "calibrate": Analysis(
        "Correct suspect rounds from a proxy infection",
        "A survey with a column for the proxy, or the path of one.",
        'calibrate(example("taipei-raw"), proxy = "syphilis", suspect = "2001-H1")',
    ),
    "simulate": Analysis(
        "Measure the removal model on simulated surveys",
        "A table of designs, or the path of one. Without it, give sizes and capture.",
        "simulate(sizes = c(200, 250, 300), capture = 0.2, data_sets = 20)",
        "Table | None = None",
    ),
    "ode": Analysis(
        "Estimate the undiagnosed from yearly diagnoses",
        "A table of yearly diagnoses or a list of cases, or the path of one or of the ECDC tool's folder or zip.",
        'ode(example("northland"), where = list(group = "Heterosexual"), sensitivity = FALSE)',
    ),
    "survival": Analysis(
        "Estimate the time to an event by Kaplan-Meier",
        "A table with the columns time and event, or the path of one.",
        "survival(data.frame(time = c(2, 3, 5, 8, 9), event = c(1, 0, 1, 1, 1)))",
    ),
    "transmission": Analysis(
        "Compare new infections with a venue open and closed",
        "A scenario, nested as the example bathhouse is, or the path of a scenario file.",
        'transmission(example("bathhouse"), act_reduction = 0.25)',
        "Scenario",
    ),
    "diagnose": Analysis(
        "Check whether MCMC chains have converged",
        "A table of draws with a column for the chain, or the paths of files of draws.",
        "diagnose(array(rnorm(8000), c(1000, 4, 2)))",
        "Draws",
    ),
}
PYTHON_DRAWS: str = (
    " Or ArviZ's InferenceData, xarray's objects, an array of chains by draws by variables, or a dict of arrays of"
    " chains by draws."
)
R_DRAWS: str = (
    " Or coda's mcmc or mcmc.list, any of posterior's draws, or an array of iterations by chains by variables."
)


def described(setting: Setting) -> str:
    # The flag's own example is in a terminal's syntax.
    sentences = [setting["help"].split(", as in ")[0]]
    if setting["choices"]:
        sentences.append("Choose from " + ", ".join(f'"{name}"' for name in setting["choices"]))
    if setting["kind"] == "pair":
        sentences.append("Two numbers")
    elif setting["shape"] == "named":
        sentences.append(f"Values by name, as {setting['form']}")
    elif setting["shape"] == "repeated":
        sentences.append(f"One {setting['form']} or several")
    if setting["default"]:
        sentences.append(f"Default: {setting['default']}")
    return " ".join(text if text.endswith("?") else f"{text}." for text in sentences)


def python_type(setting: Setting) -> str:
    names = ", ".join(f'"{name}"' for name in setting["choices"])
    kinds = {"switch": "bool", "number": "float", "whole": "int", "pair": "Sequence[float] | float"}
    one = f"Literal[{names}]" if names else kinds.get(setting["kind"], "str")
    if setting["name"] == "where":
        return "Mapping[str, str | float | Iterable[str | float]]"
    elif setting["name"] == "disclosure":
        return 'Literal["self-report", "confirmed"] | Sequence[float] | float'
    elif setting["name"] == "sheet":
        return "str | int"
    return {"one": one, "named": f"Mapping[str, {one}]"}.get(setting["shape"], f"Sequence[{one}] | {one}")


def python_function(name: str, settings: list[Setting]) -> str:
    about = ANALYSES[name]
    named = [(each["name"] + "_" * keyword.iskeyword(each["name"]), each) for each in settings]
    lines = [("data", about.data + PYTHON_DRAWS * (name == "diagnose"))]
    lines += [*((word, described(each)) for word, each in named), ("settings", SETTINGS_HELP)]
    indents: dict[str, Any] = {"initial_indent": " " * 8, "subsequent_indent": " " * 12}
    return "\n".join(
        [
            f"def {name}(\n    data: {about.python_type},\n    *,",
            *(f"    {word}: {python_type(each)} | None = None," for word, each in named),
            f'    settings: Settings | None = None,\n) -> Result:\n    """{about.title}.\n\n    Args:',
            *(textwrap.fill(f"{word}: {text}", 116, **indents) for word, text in lines),
            "\n    Raises:\n        UndercountError: If the data or a setting is bad, or no group can be fitted.",
            f'    """\n    return run("{name}", locals())\n',
        ]
    )


def r_arguments(name: str, settings: list[Setting], start: str, indent: int) -> str:
    """R matches arguments by position too, so a new one comes after all that were released."""
    released = dict(line.split("\t") for line in RELEASED_R.read_text(encoding="utf-8").splitlines())
    names = dict.fromkeys([*released[name].split(), *(each["name"] for each in settings)])
    words = [word if word == "data" and name != "simulate" else f"{word}~=~NULL" for word in names]
    text = f"{start}({', '.join(words)})"
    return textwrap.fill(text, 88, subsequent_indent=" " * indent).replace("~", " ")


def r_function(name: str, settings: list[Setting]) -> str:
    start = f"{name}~<-~function"
    return f'{r_arguments(name, settings, start, len(start) + 1)} {{\n  run("{name}", as.list(environment()))\n}}\n'


def r_page(name: str, settings: list[Setting]) -> str:
    about = ANALYSES[name]
    lines = [("data", about.data + R_DRAWS * (name == "diagnose"))]
    lines += [*((each["name"], described(each)) for each in settings), ("settings", SETTINGS_HELP)]
    items = "".join(f"  \\item{{{word}}}{{{text}}}\n" for word, text in lines).replace("%", "\\%")
    return (
        f"% {NOTICE}\n\\name{{{name}}}\n\\alias{{{name}}}\n\\title{{{about.title}}}\n"
        f"\\description{{{about.title}. A setting that is NULL has its default.}}\n"
        f"\\usage{{\n{r_arguments(name, settings, name, 2)}\n}}\n\\arguments{{\n{items}}}\n"
        "\\value{An \\code{\\link{undercount_result}}.}\n"
        f"\\examples{{\nif (has_binary()) {{\n  {about.r_example}\n}}\n}}\n"
    )


def main() -> None:
    reply = subprocess.run([sys.argv[1], "call"], input=b'{"describe": {}}', capture_output=True, check=True)
    analyses: dict[str, list[Setting]] = json.loads(reply.stdout)["analyses"]
    for sampled in ("removal", "ode"):
        analyses[sampled].append(DRAWS)
    head = (
        f'"""The analyses. {NOTICE}"""\n\nfrom __future__ import annotations\n\n'
        "from collections.abc import Iterable, Mapping, Sequence\nfrom typing import Literal\n\n"
        "from ._data import Draws, Scenario, Settings, Table\nfrom ._result import Result, run\n"
    )
    python = "\n\n".join([head, *(python_function(*each) for each in analyses.items())])
    (APPS / "python/src/undercount/_analyses.py").write_text(python, encoding="utf-8")
    r_code = "\n".join([f"# {NOTICE}\n", *(r_function(*each) for each in analyses.items())])
    (APPS / "r/R/analyses.R").write_text(r_code, encoding="utf-8")
    for name, settings in analyses.items():
        (APPS / f"r/man/{name}.Rd").write_text(r_page(name, settings).replace("…", "..."), encoding="utf-8")


if __name__ == "__main__":
    main()
