#!/usr/bin/env python3
"""Fits a preset for each strength class, and writes spec/presets/classes.toml. It needs a build."""

import json
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CLASSES = ((20, 25), (25, 30), (30, 37), (35, 45), (40, 50), (45, 55), (50, 60))
MEAN_OVER_CHARACTERISTIC = 8  # MPa, fib Model Code 2010
HEADER = (
    "# The strength classes. They are fitted to the Model Code's formulas, and not to tests, by "
    "deploy/make-presets.py.\n"
)
MIX = "{ cement = 330, water_cement_ratio = 0.55, min_size = 8, max_size = 16 }"
KEYS = ("young_modulus", "tensile_strength", "characteristic_length", "shear_strength_ratio")


def table_for(cylinder: int, cube: int, folder: Path) -> str:
    strength = cylinder + MEAN_OVER_CHARACTERISTIC
    (folder / "fit.toml").write_text(f"mix = {MIX}\ndatasheet.compressive_strength = {strength}\n")
    subprocess.run([ROOT / "build/bin/ldpm", "fit", folder / "fit.toml", "--out", folder], check=True)
    report = json.loads((folder / "fit.json").read_text())
    if not report["matches"]:
        raise SystemExit(f"the fit for C{cylinder}/{cube} does not match its figures")
    values = ", ".join(f"{key} = {report['parameters'][key]['value']:g}" for key in KEYS)
    title = f"C{cylinder}/{cube}"
    return f'\n["{title.lower()}"]\nname = "{title}"\npreset = "concrete-2011-a"\nmix = {MIX}\nmaterial = {{ {values} }}\n'


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        tables = "".join(table_for(cylinder, cube, Path(scratch)) for cylinder, cube in CLASSES)
    (ROOT / "spec/presets/classes.toml").write_text(HEADER + tables)
