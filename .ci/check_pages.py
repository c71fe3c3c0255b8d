"""Opens each command's report in Chromium, at desktop and phone widths.

A page must show its figures with no clipped or overlapping text, log nothing, request nothing and pass axe-core.
Usage: check_pages.py BINARY
"""

from __future__ import annotations

import base64
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from chromium import Chromium

REFERENCE: Path = Path(__file__).resolve().parent.parent / "tests" / "reference"
COMMANDS: list[list[str]] = [
    "removal --example riverside --size-estimate 5000:9000".split(),
    "removal --example taipei --sensitivity --engine gibbs".split(),
    "removal --example cuba --method empirical --survival 0.93".split(),
    "removal long.csv".split(),
    "calibrate --example taipei-raw --proxy syphilis --suspect 2001-H1".split(),
    "simulate --sizes 200,250,300 --capture 0.2 --data-sets 20".split(),
    "ode --example taiwan --project-to 2005 --future-detection 0.5 --back-test 2".split(),
    "ode --example northland --total".split(),
    "ode --example southport --project-to 2030 --target 0.9".split(),
    ["survival", str(REFERENCE / "cases.csv")],
    "transmission --example bathhouse --years 5 --sweep hiv.per_act_risk=0.005:0.03:6".split(),
    ["diagnose", str(REFERENCE / "draws.csv")],
    ["reproduce"],
]
LONG_NAMES: list[str] = [
    "Women who inject drugs in the north-western metropolitan districts <b>2024</b>",
    "臺北市立聯合醫院昆明院區性病防治所同志三溫暖匿名篩檢計畫",
    "หญิงขายบริการทางเพศในเขตกรุงเทพมหานครและปริมณฑล",
]
LAYOUT: str = """(() => {
  const figures = [...document.querySelectorAll('svg')].filter(svg => svg.getBoundingClientRect().width);
  const found = figures.length ? [] : ['no figure is shown'];
  if (document.documentElement.scrollWidth > innerWidth) found.push('the page scrolls sideways');
  for (const svg of figures) {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
    texts.forEach(([text, a], index) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
        found.push(`clipped: ${text}`);
      for (const [other, b] of texts.slice(0, index))
        if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)
          found.push(`overlap: ${other} / ${text}`);
    });
  }
  return found;
})()"""
FAULTY_PAGE: str = """<img src="absent.png"><script>console.error('fault')</script>
<svg width="40" height="40"><text y="20">a long label</text><text y="22">another</text></svg>"""


def faults(browser: Chromium, page: Path, width: int) -> list[str]:
    browser.open(page.as_uri(), width)
    browser.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    found: list[str] = browser.evaluate(LAYOUT)
    return found + browser.complaints(page.as_uri()) + (browser.barriers() if width > 375 else [])


def readout_faults(browser: Chromium, page: Path) -> list[str]:
    """The main figure of the riverside example must give its values to a keyboard."""
    browser.open(page.as_uri(), 1100)
    shown = []
    for key, code in (("Tab", 9), ("Home", 36)):
        browser.press(key, code)
        shown.append(browser.evaluate("document.querySelector('.readout')?.innerText ?? ''"))
    is_right = shown[0].startswith("2024\nLiving with HIV: 1,0") and shown[1].startswith("2019\n")
    return [] if is_right else [f"the readout shows {shown}"]


def saving_faults(browser: Chromium, page: Path) -> list[str]:
    """The same figure must save itself as a picture and as data."""
    browser.open(page.as_uri(), 1100)
    found = []
    for kind, start in (("png", b"\x89PNG"), ("csv", b"\xef\xbb\xbfPeriod,95% interval: lower")):
        browser.evaluate(f"document.querySelector('.saving [value={kind}]').click()")
        saved = browser.saved(page.parent / f"people-living-with-hiv-by-round.{kind}")
        found += [] if saved.startswith(start) else [f"the {kind} file starts {saved[:60]!r}"]
    return found


def printing_faults(binary: Path, browser: Chromium, folder: Path) -> list[str]:
    """Three groups and their total must print on under ten sheets."""
    table = subprocess.run([binary, "example", "northland"], check=True, capture_output=True, text=True).stdout
    third = [line.replace("Heterosexual", "Other") for line in table.splitlines(True) if "Heterosexual" in line]
    (folder / "three.csv").write_text(table + "".join(third))
    subprocess.run([binary, "ode", "three.csv", "--total", "--report", "three.html"], cwd=folder, capture_output=True)
    browser.open((folder / "three.html").as_uri(), 1100)
    printed = base64.b64decode(browser.call("Page.printToPDF", preferCSSPageSize=True)["data"])
    sheets = len(re.findall(rb"/Type /Page\b", printed))
    return [] if 4 < sheets < 10 else [f"three groups print on {sheets} sheets"]


def long_survey() -> str:
    rows = (
        f"{name},September {2000 + year},{400 + 37 * (year % 5)},{30 + year % 7}"
        for name in LONG_NAMES
        for year in range(25)
    )
    return "\n".join(["group,period,tested,positive", *rows])


def check(binary: Path, browser: Chromium, folder: Path) -> list[str]:
    page = folder / "faulty.html"
    page.write_text(FAULTY_PAGE)
    seen = {fault.split(":")[0] for fault in faults(browser, page, 400)}
    found = [f"the check misses: {kind}" for kind in {"console", "request", "clipped", "overlap", "barrier"} - seen]
    (folder / "long.csv").write_text(long_survey(), encoding="utf-8")
    for number, command in enumerate(COMMANDS):
        page = folder / f"{number}.html"
        subprocess.run([binary, *command, "--report", page], cwd=folder, check=True, capture_output=True)
        for width in (1100, 375):
            found += [f"{' '.join(command)}, {width} px: {fault}" for fault in faults(browser, page, width)]
    found += readout_faults(browser, folder / "0.html") + saving_faults(browser, folder / "0.html")
    return found + printing_faults(binary, browser, folder)


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        browser = Chromium(Path(name))
        try:
            found = check(Path(sys.argv[1]).resolve(), browser, Path(name))
        finally:
            browser.close()
    print("\n".join(found) or f"{len(COMMANDS)} pages are sound")
    sys.exit(bool(found))


if __name__ == "__main__":
    main()
