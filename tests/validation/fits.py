"""Runs a fit, and the jobs that use its material."""

import json
import time
from dataclasses import dataclass
from pathlib import Path

from lab import Result
from seeds import runs
from study import Study

FRESH_SEEDS = (11, 12, 13, 14, 15)


def rounded(value: float, digits: int) -> str:
    """To these significant digits, as 5,810 and not as 5.81e+03."""
    return f"{float(f'{value:.{digits}g}'):,g}"


@dataclass
class Fitted:
    report: dict
    material: Path
    seconds: float

    def value(self, name: str) -> float:
        return self.report["parameters"][name]["value"]

    def deviation(self, name: str) -> float:
        return self.report["parameters"][name]["deviation"]

    def words(self) -> str:
        values = [f"- `{name}` = {rounded(self.value(name), 5)} ± {rounded(self.deviation(name), 3)} {parameter['unit']}".rstrip()
                  for name, parameter in self.report["parameters"].items()]
        verdict = "" if self.report["matches"] else " It reports that the model does not match all of the data."
        return "\n".join([f"The fit takes {self.report['runs']} runs and {self.seconds:.0f} s.{verdict} It gives these values:", "", *values])


def fit(s: Study, file: str | Path, name: str = "fit", jobs: dict[str, str] | None = None) -> Fitted:
    """`file` is a path or the text of a fit file, and `jobs` the files that it names."""
    folder = s.ldpm.folder
    for job, text in (jobs or {}).items():
        (folder / job).write_text(text)
    if isinstance(file, str):
        (folder / f"{name}.toml").write_text(file)
        file = folder / f"{name}.toml"
    start = time.monotonic()
    s.ldpm("fit", file, "--out", name, timeout=3600)
    return Fitted(json.loads((folder / name / "fit.json").read_text()), folder / name / "material.toml", time.monotonic() - start)


def predict(s: Study, job: str, fitted: Fitted) -> list[Result]:
    return runs(s, job, {"material_file": fitted.material}, FRESH_SEEDS)
