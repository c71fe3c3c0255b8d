"""The installed package against the command that came with it."""

from __future__ import annotations

import datetime
import inspect
import io
import json
import os
import pickle
import re
import shlex
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import arviz
import numpy
import pandas
import polars
import pytest
import undercount
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[3]
BINARY = Path(sys.executable).parent / "undercount"
NAMES = ["007", "7", "NA", "=1+1", "กรุงเทพ", "臺北", 'a, "b"; c']
SURVEY = {"period": [2019, 2020, 2021], "tested": [400, 380, 450], "positive": [30, 25, 28]}

pytestmark = pytest.mark.filterwarnings("ignore::undercount.UndercountWarning")


def command(line: str, text: str = "") -> str:
    return subprocess.run([BINARY, *shlex.split(line)], input=text, capture_output=True, text=True, check=True).stdout


def numbers(value):
    """Every number in a result, less its settings and its account of the reading."""
    if isinstance(value, dict):
        return {key: numbers(each) for key, each in value.items() if key not in ("settings", "read")}
    return [numbers(each) for each in value] if isinstance(value, list) else None if isinstance(value, str) else value


@pytest.mark.parametrize(
    ("name", "example", "keywords", "flags"),
    [
        ("removal", "taipei", {"group_size": (7000, 9000)}, "--group-size 7000:9000"),
        ("removal", "riverside", {"survival": 1 / 1.03}, f"--survival {1 / 1.03!r}"),
        (
            "removal",
            "cuba",
            {"engine": "gibbs", "iterations": 500, "seed": 5},
            "--engine gibbs --iterations 500 --seed 5",
        ),
        ("calibrate", "taipei-raw", {"proxy": "syphilis", "suspect": "2001-H1"}, "--proxy syphilis --suspect 2001-H1"),
        ("simulate", "taiwan-designs", {"data_sets": 2}, "--data-sets 2"),
        ("ode", "northland", {"total": True, "sensitivity": False}, "--total --no-sensitivity"),
        ("ode", "taiwan", {"method": "constant", "from_": numpy.int64(1993)}, "--method constant --from 1993"),
        ("transmission", "bathhouse", {"set": {"hiv.per_act_risk": 0.02}}, "--set hiv.per_act_risk=0.02"),
    ],
)
def test_the_numbers_are_the_commands(name, example, keywords, flags):
    # `--example` answers these questions, which a table alone leaves open.
    answers = dict.fromkeys(["taipei", "cuba"], {"positives": "new"})
    answers |= {"riverside": {"positives": "new", "disclosure": "confirmed"}, "northland": {"infected_abroad": 0}}
    result = getattr(undercount, name)(undercount.example(example), **keywords, **answers.get(example, {}))
    line = f"{name} --example {example} {flags} --format"
    assert numbers(result.result) == numbers(json.loads(command(f"{line} json")))
    table = pandas.read_csv(io.StringIO(command(f"{line} csv")), dtype=object)
    assert list(result.table.columns) == list(table.columns)
    numeric = result.table.select_dtypes("number")
    pandas.testing.assert_frame_equal(numeric, table[numeric.columns].map(float), check_exact=True, check_dtype=False)
    assert getattr(undercount, name)(undercount.example(example), settings=result.settings).result == result.result


def test_the_keywords_are_the_binarys_settings():
    analyses = json.loads(command("call", '{"describe": {}}'))["analyses"]
    assert len(analyses) == 7
    for name, settings in analyses.items():
        function = getattr(undercount, name)
        keywords = set(inspect.signature(function).parameters) - {"data", "settings", "draws"}
        assert {word.rstrip("_") for word in keywords} == {setting["name"] for setting in settings}
        assert all(f"{word}: " in function.__doc__ for word in keywords)


@pytest.mark.parametrize("make", [dict, pandas.DataFrame, polars.DataFrame])
def test_names_dates_and_gaps_come_across(make):
    days = [datetime.date(2019 + year, 6, 1) for year in range(3)]
    columns = {
        "group": [name for name in NAMES for _ in days],
        "period": days * len(NAMES),
        "tested": SURVEY["tested"] * len(NAMES),
        "positive": SURVEY["positive"] * len(NAMES),
        "returning": [None, 41, 38] * len(NAMES),
    }
    table = undercount.removal(make(columns)).table
    assert list(table["group"]) == columns["group"]
    assert list(table["period"][:3]) == ["2019-06-01", "2020-06-01", "2021-06-01"]
    text = "period,tested,positive,returning\n1,400,30,\n2,380,25,41\n3,450,28,38\n"
    expected = json.loads(command("removal - --format json", text))["groups"][0]["rounds"][2]["infected"]["mean"]
    assert list(table["infected_mean"][2::3]) == [expected] * len(NAMES)


def test_pandas_own_types_come_across():
    frame = pandas.DataFrame(SURVEY).astype({"tested": "Int64", "positive": "float32"})
    frame["period"] = pandas.to_datetime(["2019-01-01", "2020-01-01", "2021-01-01"])
    frame["site"] = pandas.Categorical(["b"] * 3, categories=["a", "b"])
    frame["known"] = pandas.array([pandas.NA] * 3, dtype="Int64")
    table = undercount.removal(frame.set_index("period"), group_by="site", where={"site": ["b"]}).table
    assert (table["group"][0], table["period"][0]) == ("b", "2019-01-01")
    assert list(table["infected_mean"]) == list(undercount.removal(SURVEY).table["infected_mean"])


def test_times_keep_every_digit():
    times = [1e-7, 0.1 + 0.2, 1.234, 2.5, 1234.567, 1e4 / 3]
    assert list(undercount.survival({"time": times, "event": [True] * 6}).table["time"]) == times
    assert list(undercount.survival({"time": [1.234, 2.345], "event": [1, 1]}).table["time"]) == [1.234, 2.345]


def test_draws_may_be_an_array():
    draws = numpy.random.default_rng(1).normal(size=(4, 500, 2))
    draws[0, :, 1] += 3
    table = undercount.diagnose(draws).table
    assert list(table["mean"]) == pytest.approx(draws.mean(axis=(0, 1)), abs=1e-13)
    assert table["rhat"][0] < 1.01 < 1.3 < table["rhat"][1]
    assert undercount.diagnose({"mu": draws[:, :, 1]}).table["rhat"][0] == table["rhat"][1]
    own = undercount.removal(SURVEY, draws=True, iterations=200).draws
    assert undercount.diagnose(own).result["draws_per_chain"] == 200


def test_an_error_has_its_code_cell_and_keyword():
    with pytest.raises(undercount.UndercountError) as caught:
        undercount.removal({**SURVEY, "positive": [30, -1, 28]})
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.cell["row"], error.cell["column"]) == ("bad-cell", 3, "positive")
    for value in [(9000, 7000), (float("nan"), 1), "many"]:
        with pytest.raises(undercount.UndercountError, match="^group_size") as caught:
            undercount.removal(SURVEY, group_size=value)
        assert caught.value.setting == "group_size" and "--" not in str(caught.value)
    with pytest.raises(undercount.UndercountError, match="^from_"):
        undercount.ode(undercount.example("taiwan"), from_=2000, to=1990)
    with pytest.raises(undercount.UndercountError, match="differ in length"):
        undercount.removal({**SURVEY, "tested": [400]})


def test_a_failed_group_is_a_warning_unless_it_is_the_only_one():
    frame = pandas.DataFrame({**SURVEY, "group": ["a", "a", "b"]})
    with pytest.warns(undercount.UndercountWarning) as heard:
        result = undercount.removal(frame, method="robust")
    assert [each.message.code for each in heard] == [each["code"] for each in result.warnings]
    assert "no-result" in [each.message.code for each in heard] and heard[-1].filename == __file__
    assert list(result.table["infected_median"].isna()) == [False, False, True]
    with pytest.raises(undercount.UndercountError) as caught:
        undercount.removal(frame[2:], method="robust")
    assert caught.value.code == "too-few-rounds"


def test_a_report_is_of_the_file_as_it_was(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    path = tmp_path / "my $(survey) 臺北.csv"
    pandas.DataFrame({**SURVEY, "group": "<b>"}).to_csv(path, index=False)
    first, second = undercount.removal(path), undercount.removal(path.name)
    first.save_report("a report.html")
    assert "people were living with HIV" in repr(first) and "<svg" in Path("a report.html").read_text(encoding="utf-8")
    assert "<svg" in first._repr_html_() and "<b>" not in first._repr_html_()
    assert sorted(os.listdir()) == ["a report.html", path.name]
    with pytest.raises(undercount.UndercountError, match="never overwritten"):
        first.save_report(path)
    pandas.DataFrame(SURVEY).to_csv(path, index=False)
    with pytest.raises(undercount.UndercountError, match="has changed"):
        second.save_report("other.html")


def test_an_interrupt_stops_the_child():
    script = "import undercount as u; u.removal(u.example('taipei'), engine='gibbs', iterations=10**8, thin=10**4)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as python:
        children = Path(f"/proc/{python.pid}/task/{python.pid}/children")
        before, child = None, ""
        # The same child twice over is the long one.
        while not child or child != before:
            assert python.poll() is None
            time.sleep(0.3)
            before, child = child, children.read_text().strip()
        python.send_signal(signal.SIGINT)
    status = Path(f"/proc/{child}/stat")
    assert not status.exists() or status.read_text().split()[2] == "Z"


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.S)
    exec("\n".join(blocks), {})
    assert (tmp_path / "taipei.html").exists()


def test_indicators_and_figures_and_no_warning_that_every_result_has():
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        fit = undercount.ode(undercount.example("northland"), total=True, infected_abroad=0, sensitivity=False)
    assert "recent-years" in [each["code"] for each in fit.warnings]
    assert [each.message for each in raised if getattr(each.message, "code", "") == "recent-years"] == []
    last = fit.table.iloc[-1]
    own = fit.indicators.set_index(["group", "indicator"]).loc["total", "share_diagnosed"]
    assert (own["estimate"], own["target"]) == (last["share_diagnosed_estimate"], 0.95)
    axes = fit.plot(Figure().add_subplot(), figure="total: people living with undiagnosed")
    assert axes.lines[0].get_xydata()[-1].tolist() == [last["year"], last["undiagnosed_estimate"]]
    for title in ("", "cascade", "share of"):
        fit.plot(Figure().add_subplot(), title).figure.savefig(io.BytesIO())
    with pytest.raises(undercount.UndercountError, match="Late diagnosis"):
        fit.plot(figure="pie")


def test_arviz_s_objects_are_diagnosed_as_arviz_does():
    rng = numpy.random.default_rng(1)
    posterior = {"mu": rng.normal(size=(4, 300)), "theta": rng.normal(size=(4, 300, 2))}
    groups = {"posterior": posterior, "sample_stats": {"diverging": rng.random((4, 300)) < 0.05}}
    labels = {"coords": {"site": ["Port", "Hill"]}, "dims": {"theta": ["site"]}}
    data = arviz.from_dict(**groups, **labels) if arviz.__version__ < "1" else arviz.from_dict(groups, **labels)
    found = undercount.diagnose(data)
    assert found.table["variable"].tolist() == ["mu", "theta[Port]", "theta[Hill]"]
    assert found.table["ess_bulk"][2] == pytest.approx(float(arviz.ess(data)["theta"][1]), rel=1e-6)
    assert "divergent" in found.verdict["reasons"]
    assert undercount.diagnose(data.posterior["mu"]).table["mean"][0] == pytest.approx(posterior["mu"].mean())


@pytest.mark.parametrize("kind", ["object", "category", "string"])
def test_a_filter_takes_a_series_and_its_unique_values(kind):
    frame = pandas.concat([pandas.DataFrame({"group": name, **SURVEY}) for name in "abc"]).astype({"group": kind})
    wanted = frame["group"][frame["group"] != "b"]
    for values in (wanted, wanted.unique(), polars.Series(["a", "c"])):
        assert undercount.removal(frame, where={"group": values}).table["group"].unique().tolist() == ["a", "c"]


def test_durations_are_read_in_years():
    days = [100, 400, 700, 1000]
    for times in (pandas.to_timedelta(days, unit="D"), [datetime.timedelta(days=each) for each in days]):
        for make in (pandas.DataFrame, dict):
            fit = undercount.survival(make({"time": times, "event": [1, 1, 0, 1]}))
            assert fit.table["rate"][0] == pytest.approx(3 / (2200 / 365.25))
            assert "times-in-years" in [each["code"] for each in fit.warnings]
