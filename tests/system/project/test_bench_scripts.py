"""tests/bench/same_curves.sh, on stand-ins for the two builds."""

import shutil
import subprocess

import pytest
from harness import ROOT

# Like ldpm, it writes its results so far even if it fails.
BUILD = """\
#!/bin/sh
mkdir -p "$4"
touch "$4/summary.json"
case $2 in */splitting.toml) echo {curve} >"$4/curve.csv"; exit {code} ;; esac
echo 1 >"$4/curve.csv"
"""


def compare(folder, old, new):
    """Each build is the curve and the exit code that it gives for one example."""
    for name, (curve, code) in {"old": old, "new": new}.items():
        (folder / name).mkdir(exist_ok=True)
        (folder / name / "ldpm").write_text(BUILD.format(curve=curve, code=code))
        (folder / name / "ldpm").chmod(0o755)
    for file in ("tests/bench/same_curves.sh", "examples/splitting.toml", "examples/triaxial.toml"):
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / file, folder / file)
    return subprocess.run(["tests/bench/same_curves.sh", "old", "new"], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("old, new, words", [
    ((1, 0), (2, 0), "differ"),
    ((1, 0), (1, 1), "splitting: the new build failed"),
    ((1, 1), (1, 0), "splitting: the old build failed"),
])
def test_a_difference_or_a_failure_fails_the_comparison_each_time(tmp_path, old, new, words):
    for _ in range(2):
        done = compare(tmp_path, old, new)
        assert done.returncode == 1 and words in done.stdout and "splitting: same" not in done.stdout
    assert compare(tmp_path, (1, 0), (1, 0)).returncode == 0
