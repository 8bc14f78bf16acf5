"""What a validation study works with: it runs jobs, and fills its block of docs/validation.md."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import lab
import matplotlib
from harness import ROOT, Cli

matplotlib.use("Agg")
from matplotlib import pyplot

PAGE = ROOT / "docs/validation.md"
REFERENCE = Path(os.environ.get("LDPM_REFERENCE_DATA", ROOT.parent / "shared/reference")).resolve()
STUDIES: dict[str, Callable[["Study"], None]] = {}

pyplot.rcParams.update({"axes.grid": True, "grid.color": "0.9", "axes.spines.top": False, "axes.spines.right": False,
                        "legend.frameon": False, "font.size": 9, "figure.constrained_layout.use": True})


def study(function: Callable[["Study"], None]) -> Callable[["Study"], None]:
    STUDIES[function.__name__] = function
    return function


class Study:
    def __init__(self, name: str, page: Path = PAGE) -> None:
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
        file = f"figures/{self.name.replace('_', '-')}{suffix}.png"
        pyplot.savefig(PAGE.parent / file, dpi=100, metadata={"Software": None})
        pyplot.close()
        self.lines += [f"![{caption}]({file})", ""]

    def publish(self) -> None:
        if self.energy_errors and self.page == PAGE:
            self.claim(max(self.energy_errors) < 0.01, "energy balances within 1%")
            self.lines += [f"Energy balances within {max(0.01, 100 * max(self.energy_errors)):.2f}%.", ""]
        block = re.compile(rf"(<!-- {self.name} -->\n).*?(<!-- end -->)", re.DOTALL)
        page, count = block.subn(lambda match: match[1] + "\n" + "\n".join(self.lines) + "\n" + match[2], self.page.read_text())
        self.claim(count == 1, "the page has a block for it")
        self.page.write_text(page)


def run_studies(studies: dict[str, Callable[[Study], None]], names: list[str], page: Path = PAGE) -> int:
    """Runs the named studies, or all. Returns the exit code: 1 if a claim of the page no longer holds."""
    if unknown := set(names) - set(studies):
        print(f"no study is called {', '.join(unknown)}; there are {', '.join(studies)}", file=sys.stderr)
        return 2
    misses, stated_misses = [], []
    for name in names or studies:
        print(f"{name} ...", flush=True)
        current = Study(name, page)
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
