"""Times what a newcomer and a developer wait for, in a clone of the last commit. It takes a quarter of an hour."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path

from measure import measure, row

ROOT: Path = Path(__file__).resolve().parents[2]
# A new public item, so that everything that depends on the model is compiled again.
EDIT: str = "\n/// An edit.\npub fn edited() {}\n"


def wait(job: str, command: list[str], seconds: int) -> None:
    cost = measure(command)
    row(job, f"{seconds} s", f"{cost.wall:.0f} s, {cost.cpu:.0f} s of CPU", cost.wall <= seconds)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
        os.chdir(folder)
        subprocess.run(["cargo", "fetch", "--quiet", "--locked"], check=True)
        wait("The first `cargo run --release`", ["cargo", "run", "--release", "--", "--version"], 150)
        measure(["cargo", "test", "--workspace", "--no-run"])
        for model in ("removal", "ode"):
            with Path(f"crates/{model}/src/lib.rs").open("a") as source:
                source.write(EDIT)
            wait(f"`cargo test --workspace` after an edit to `{model}`", ["cargo", "test", "--workspace"], 120)


if __name__ == "__main__":
    main()
