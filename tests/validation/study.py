"""What a validation study works with: it runs jobs, and fills its block of a page in docs/validation/."""

import itertools
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lab
import matplotlib
from harness import ROOT, Cli

matplotlib.use("Agg")
from matplotlib import pyplot

SUMMARY = ROOT / "docs/validation.md"
PAGES = sorted((ROOT / "docs/validation").glob("*.md"))
# The summary lists the studies whose energy balance is worse than this.
USUAL_ENERGY_ERROR = 0.0001
REFERENCE = Path(os.environ.get("LDPM_REFERENCE_DATA", ROOT.parent / "shared/reference")).resolve()
STUDIES: dict[str, Callable[["Study"], None]] = {}

pyplot.rcParams.update({"axes.grid": True, "grid.color": "0.9", "axes.spines.top": False, "axes.spines.right": False,
                        "legend.frameon": False, "font.size": 9, "figure.constrained_layout.use": True})


def study(function: Callable[["Study"], None]) -> Callable[["Study"], None]:
    STUDIES[function.__name__] = function
    return function


def block_of(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)


def page_of(name: str, pages: Sequence[Path]) -> Path:
    found = [page for page in pages for _ in block_of(name).finditer(page.read_text())]
    if len(found) != 1:
        raise LookupError(f"the manual must have one block <!-- {name} -->, and has {len(found)}")
    return found[0]


def write_block(page: Path, name: str, lines: Sequence[str]) -> None:
    page.write_text(block_of(name).sub(lambda _: "\n".join(["", *lines, ""]), page.read_text()))


def record_energy_error(summary: Path, name: str, error: float) -> None:
    """The rows of other studies stay, since they may not have run."""
    heading, rule, *rows = block_of("energy").findall(summary.read_text())[0].strip().splitlines()
    rows = [row for row in rows if f"`{name}`" not in row]
    if round(error, 4) > USUAL_ENERGY_ERROR:
        rows.append(f"| `{name}` | {error:.2%} |")
    write_block(summary, "energy", [heading, rule, *sorted(rows), ""])


class Study:
    def __init__(self, name: str, page: Path) -> None:
        self.name = name
        self.page = page
        self.misses: list[str] = []
        self.stated_misses: list[str] = []
        self.lines: list[str] = []
        self.energy_errors: list[float] = []
        self.skipped = False
        folder = ROOT / "build/validation" / name
        folder.mkdir(parents=True, exist_ok=True)
        self.ldpm = Cli(Path(os.environ.get("LDPM_BIN", ROOT / "build/bin")), folder)

    def run(self, job: str | Path, settings: dict[str, object] | None = None, threads: int = 0) -> lab.Result:
        flags = ["--threads", str(threads)] if threads else []
        flags += [word for key, value in (settings or {}).items() for word in ("--set", f"{key}={value}")]
        result = lab.run(self.ldpm, job, *flags, name=f"run{len(self.energy_errors)}", timeout=4 * 3600)
        self.energy_errors.append(result.summary["energy_error"])
        return result

    def run_all(self, jobs: Sequence[str]) -> list[lab.Result]:
        """Side by side on one thread each, which is the quickest way through many small jobs."""
        def run_one(number: int, job: str) -> lab.Result:
            return lab.run(self.ldpm, job, "--threads", "1", "--set", "output.snapshots=false", name=f"run{number}", timeout=4 * 3600)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(run_one, itertools.count(len(self.energy_errors)), jobs))
        self.energy_errors += [result.summary["energy_error"] for result in results]
        return results

    def tool(self, name: str, *arguments: str) -> str:
        return subprocess.run([ROOT / "build/tests/bin" / name, *arguments], check=True, capture_output=True, text=True).stdout

    def claim(self, holds: bool, words: str) -> None:
        if not holds:
            self.misses.append(f"{self.name}: {words}")

    def within(self, error: float, target: float, words: str, stated: float | None = None) -> None:
        """`stated` is a miss of the target that the page reports. It may neither grow by a tenth nor vanish unreported."""
        if stated is None:
            self.claim(abs(error) <= target, f"{words} is within {target:.1%}")
            return
        self.stated_misses.append(f"{self.name}: {words} is {error:+.2%} off, against a target of {target:.1%}")
        self.claim(target / abs(stated) < error / stated <= 1.1, f"{words} is {stated:+.2%} off")

    def skip(self, why: str) -> None:
        """The page keeps its block."""
        print(f"skipped: {why}")
        self.skipped = True

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.lines += [f"| {' | '.join(map(str, row))} |" for row in (headings, ["---"] * len(headings), *rows)] + [""]

    def panels(self, columns: int, rows: int = 1, height: float = 3.0) -> list[pyplot.Axes]:
        return list(pyplot.subplots(rows, columns, figsize=(max(5, 3.3 * columns), height * rows), squeeze=False)[1].flat)

    def figure(self, caption: str, suffix: str = "") -> None:
        for axes in pyplot.gcf().axes:
            if axes.get_legend_handles_labels()[0]:
                axes.legend(fontsize=8)
        file = ROOT / f"docs/figures/{self.name.replace('_', '-')}{suffix}.png"
        pyplot.savefig(file, dpi=100, metadata={"Software": None})
        pyplot.close()
        self.lines += [f"![{caption}]({os.path.relpath(file, self.page.parent)})", ""]

    def publish(self) -> None:
        if self.energy_errors and self.page in PAGES:
            self.claim(max(self.energy_errors) < 0.01, "energy balances within 1%")
            record_energy_error(SUMMARY, self.name, max(self.energy_errors))
        write_block(self.page, self.name, self.lines)


def run_studies(studies: dict[str, Callable[[Study], None]], names: list[str], pages: Sequence[Path] = PAGES) -> int:
    """Runs the named studies, or all. Returns the exit code: 1 if a claim of the pages no longer holds."""
    if unknown := set(names) - set(studies):
        print(f"no study is called {', '.join(unknown)}; there are {', '.join(studies)}", file=sys.stderr)
        return 2
    misses, stated_misses = [], []
    for name in names or studies:
        print(f"{name} ...", flush=True)
        current = Study(name, page_of(name, pages))
        studies[name](current)
        if not current.skipped:
            current.publish()
        misses += current.misses
        stated_misses += current.stated_misses
    for miss in stated_misses:
        print(f"a miss that the page states: {miss}")
    for miss in misses:
        print(f"missed: {miss}")
    return 1 if misses else 0
