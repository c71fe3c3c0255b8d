"""A script written against the Python package of release 08fbc07. It must run as it stands."""

import inspect
import tempfile
import warnings
from pathlib import Path

import undercount

HERE = Path(__file__).resolve().parent.parent

for line in (HERE / "python.tsv").read_text().splitlines():
    name, keywords = line.split("\t")
    assert set(keywords.split()) <= set(inspect.signature(getattr(undercount, name)).parameters), name

with warnings.catch_warnings(record=True) as heard:
    warnings.simplefilter("always")
    bare = undercount.removal(undercount.example("taipei"))
assert "prior-driven" in [each.message.code for each in heard if each.category is undercount.UndercountWarning]
assert "prior-driven" in [each["code"] for each in bare.warnings]

warnings.simplefilter("ignore")
fit = undercount.removal(undercount.example("taipei"), group_size=(7000, 9000), draws=True)
assert fit.table["infected_median"].iloc[-1] == fit.result["groups"][0]["rounds"][-1]["infected"]["median"] == 632
assert "infected[6]" in fit.draws.columns
assert undercount.removal(undercount.example("taipei"), settings=fit.settings).table.equals(fit.table)
assert "632" in str(fit)
with tempfile.TemporaryDirectory() as folder:
    fit.save_report(Path(folder) / "report.html")
    assert "<svg" in (Path(folder) / "report.html").read_text()

years = undercount.ode(HERE / "files/register.csv", from_=2013, sensitivity=False, reported_by="2019-12-31")
assert list(years.table["year"]) == list(range(2013, 2020))
assert undercount.survival({"time": [2, 3, 5], "event": [1, 0, 1]}).table["at_risk"].iloc[0] == 3
assert len(undercount.calibrate(undercount.example("taipei-raw"), proxy="syphilis", suspect="2001-H1").table) == 6
assert len(undercount.simulate(sizes=[200, 250], capture=0.2, data_sets=2).table) == 2
assert undercount.transmission(undercount.example("bathhouse"), samples=0).result["open"]["new_infections"] > 0
assert "rhat" in undercount.diagnose(fit.draws).table.columns

try:
    undercount.removal({"period": [1, 2], "tested": [10, 10], "positive": [1, "some"]})
    raise AssertionError("a bad cell was accepted")
except undercount.UndercountError as error:
    assert (error.code, error.cell["row"], error.setting) == ("bad-cell", 3, None)
print(f"the released Python script runs on {undercount.__version__}")
