#!/usr/bin/python3
"""Remakes core/models/concrete/datasheet_table.h from standard tests on made-up concretes. It needs a build.

Loads scale with the stresses and lengths with the particles, so every concrete is scaled to one σc0, E and d0. The runs are kept in
build/datasheet-table/, and are not repeated. Delete that folder after a change to the law, the mesh or a rig.
"""

import csv
import itertools
import json
import math
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

ROOT = Path(__file__).resolve().parents[1]
LDPM = Path(os.environ.get("LDPM_BIN", ROOT / "build/bin")) / "ldpm"
KEPT_RUNS = ROOT / "build/datasheet-table"
TABLE = ROOT / "core/models/concrete/datasheet_table.h"
CONCRETES = 150
BEAMS = 3
CRUSHING_STRESS = 40.0  # σc0, MPa
MODULUS = 33_500.0  # E, MPa
MIN_SIZE = 8.0  # d0, mm
WIDEST = 30 * MIN_SIZE  # of the cylinders, for the sake of time
FRACTURE_TRAVEL = 30  # in GF/ft, as kFractureTravel in core/models/concrete/model_code.h
TAIL_LENGTH = 16  # in ℓt, as kTailLength in core/laws/ldpm/mechanisms.h
FIGURES = ("Cylinder", "Cube", "PeakStrain", "Tension", "Splitting", "FractureEnergy")
HEAD = """\
// Written by deploy/make-datasheet-table.py, from {count} concretes. Do not edit it.
#pragma once

#include <array>

namespace ldpm::datasheet_table {{

// clang-format off
"""


class TooBrittle(Exception):
    """One of its meshes has an edge that is longer than ℓt. A datasheet never gives such a concrete."""


@dataclass
class Concrete:
    seed: int
    material: dict[str, float]
    mix: dict[str, float]
    diameter: float  # of its cylinder, mm

    def whole_length(self) -> float:
        return self.material["characteristic_length"] * tail_gain(self.material["softening_tail"])

    def simulated_fraction(self) -> float:
        return self.mix["aggregate_fraction"] * (1 - math.pow(MIN_SIZE / self.mix["max_size"], self.mix["fuller_exponent"]))


def tail_gain(tail: float) -> float:
    return 1 + (TAIL_LENGTH - 1) * tail


def draw_concrete(seed: int) -> Concrete:
    """The powers only keep the draws near to real concretes, and the table does not depend on their being right."""
    random = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return math.exp(random.uniform(math.log(low), math.log(high)))

    grade = between(13, 110) / 38
    fineness = between(0.42, 2.1)  # MIN_SIZE over the true d0
    max_size = MIN_SIZE * between(1.5, 4)
    length = 270 * grade**-1.7 * fineness**1.6 * between(0.5, 2)
    shortest = max(5 * MIN_SIZE, 2 * MIN_SIZE + 1.6 * max_size)  # Edges must not snap back.
    tail = min(random.choice([0.12, 0.12, random.uniform(0, 0.14)]), max(0, length / shortest - 1) / (TAIL_LENGTH - 1))
    tension = 0.083 * min(1, 1.3 / grade) * fineness**-0.1 * between(0.72, 1.4) * CRUSHING_STRESS
    cohesion = min(0.95, max(0.47, 0.7 * grade**-0.1 * fineness**-0.3) * between(0.82, 1.25)) * CRUSHING_STRESS
    material = {"compressive_yield_stress": CRUSHING_STRESS, "young_modulus": MODULUS, "tensile_strength": tension,
                "shear_strength_ratio": cohesion / tension, "alpha": between(0.13, 0.42),
                "characteristic_length": max(shortest, length / tail_gain(tail)), "softening_tail": tail,
                "cohesion_length": 56 * grade**-2.2 * fineness**1.6 * between(0.6, 1.6)}
    mix = {"min_size": MIN_SIZE, "max_size": max_size, "fuller_exponent": random.uniform(0.38, 0.62),
           "aggregate_fraction": random.uniform(0.58, 0.76)}
    return Concrete(seed, material, mix, round(max(5 * max_size, min(WIDEST, 150 * fineness * between(0.75, 1.25)))))


def inline(table: dict[str, float]) -> str:
    return "{ " + ", ".join(f"{key} = {value}" for key, value in table.items()) + " }"


def run(concrete: Concrete, specimen: str, test: str, more: str = "", accuracy: str = "draft") -> tuple[dict[str, float], Numbers]:
    """The datasheet gives the keys that all concretes share. Returns the summary, and the displacements and loads."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "job.toml").write_text(
            f"seed = {concrete.seed}\ndatasheet.compressive_strength = 38\nmaterial = {inline(concrete.material)}\n"
            f'mix = {inline(concrete.mix)}\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\nsolver.accuracy = "{accuracy}"\n'
            f"output.snapshots = false\n{more}\n")
        done = subprocess.run([LDPM, "run", "job.toml", "--out", "out", "--threads", "1"], cwd=folder, capture_output=True, text=True)
        if "material.characteristic_length" in done.stderr and done.returncode != 0:
            raise TooBrittle
        if done.returncode != 0:
            raise SystemExit(f"concrete {concrete.seed}: {done.stderr}")
        with (folder / "out/curve.csv").open() as rows:
            curve = np.array([[float(row["displacement_mm"]), float(row["load_N"])] for row in csv.DictReader(rows)])
        return json.loads((folder / "out/summary.json").read_text()), curve


def fracture_energy(concrete: Concrete, depth: float, strength: float) -> float:
    """Of beams that are notched to half their depth, in N/mm. One beam scatters by a third, so it is the mean of a few."""
    travel = FRACTURE_TRAVEL * 2.5 * concrete.material["tensile_strength"] * concrete.whole_length() / MODULUS
    deflections = np.linspace(0, travel, 400)
    work = np.zeros(len(deflections))
    for beam in range(BEAMS):
        _, curve = run(replace(concrete, seed=concrete.seed + beam * CONCRETES),
                       f'shape = "box", size = {[2.4 * depth, depth, depth]}, notches = [{{ face = "bottom", depth = {depth / 2} }}]',
                       f'kind = "three-point-bending", displacement = {travel}, until = {{ load_fallen_to = 0.02 }}',
                       f"elastic.lattice_box = {[0.75 * depth, 0, 0, 1.65 * depth, depth, depth]}")
        deflection, load = curve.T
        work += np.interp(deflections, deflection[1:], np.cumsum(np.diff(deflection) * (load[1:] + load[:-1]) / 2))
    energies = work / (BEAMS * depth * depth / 2)
    return float(energies[FRACTURE_TRAVEL * energies >= strength * deflections][-1])


def measure(seed: int) -> list[list[float]]:
    """Its inputs and its figures, both without dimensions, in the order of datasheet.cpp."""
    kept = KEPT_RUNS / f"{seed}.json"
    if kept.exists():
        return list(json.loads(kept.read_text()))
    concrete = draw_concrete(seed)
    size, width, material = concrete.diameter, 2 * concrete.diameter / 3, concrete.material
    past_peak = "until = { load_fallen_to = 0.94 }"
    crush = f'kind = "compression", displacement = {size / 30}, {past_peak}'
    cylinder, _ = run(concrete, f'shape = "cylinder", diameter = {size}, height = {2 * size}', crush)
    cube, _ = run(concrete, f'shape = "box", size = {[size] * 3}', crush)
    prism, _ = run(concrete, f'shape = "box", size = {[width, width, 1.5 * width]}',
                   f'kind = "tension", displacement = {size / 500}, {past_peak}', accuracy="normal")
    disc, _ = run(concrete, f'shape = "cylinder", diameter = {size}, height = {width}',
                  f'kind = "splitting", displacement = {size / 150}, {past_peak}', accuracy="normal")
    spacing = math.cbrt(cylinder["volume_mm3"] / cylinder["particles"])
    sigma, length = material["tensile_strength"], material["characteristic_length"]
    ratios = [sigma / CRUSHING_STRESS, length / spacing, material["shear_strength_ratio"] * sigma / CRUSHING_STRESS,
              material["cohesion_length"] / spacing, tail_gain(material["softening_tail"]), material["alpha"], spacing / MIN_SIZE]
    figures = [cylinder["peak_stress_MPa"] / CRUSHING_STRESS, cube["peak_stress_MPa"] / CRUSHING_STRESS,
               cylinder["strain_at_peak"] * MODULUS / CRUSHING_STRESS, prism["peak_stress_MPa"] / sigma, disc["peak_stress_MPa"] / sigma,
               fracture_energy(concrete, width, prism["peak_stress_MPa"]) * MODULUS / (sigma * sigma * concrete.whole_length())]
    row = [[*map(math.log, ratios), concrete.simulated_fraction(), spacing / size], [*map(math.log, figures)]]
    kept.write_text(json.dumps(row))
    return row


def measure_if_sound(seed: int) -> list[list[float]] | None:
    try:
        return measure(seed)
    except TooBrittle:
        return None


def regress(inputs: Numbers, figure: Numbers) -> tuple[Numbers, float]:
    """A quadratic in inputs from -1 to 1, and its error on each concrete when that one is left out. That error also chooses how
    strongly the quadratic terms are held down."""
    pairs = itertools.combinations_with_replacement(inputs.T, 2)
    terms = np.column_stack([np.ones(len(inputs)), inputs, *(first * second for first, second in pairs)])
    is_quadratic = np.arange(terms.shape[1]) > inputs.shape[1]
    trials = []
    for ridge in np.geomspace(0.01, 100, 13):
        solution = np.linalg.solve(terms.T @ terms + ridge * np.diag(is_quadratic), terms.T)
        left_out = (figure - terms @ solution @ figure) / (1 - np.diag(terms @ solution))
        coefficients = solution @ figure
        coefficients[0] += math.log(np.mean(np.exp(figure - terms @ coefficients)))  # for the mean, and not the median
        trials.append((coefficients, math.sqrt(np.mean(left_out**2))))
    return min(trials, key=lambda trial: trial[1])


def constant(name: str, values: Numbers) -> str:
    rows = (", ".join(f"{value:.4f}" for value in values[start:start + 9]) for start in range(0, len(values), 9))
    return f"inline constexpr std::array<double, {len(values)}> k{name} = {{\n  " + ",\n  ".join(rows) + "};\n"


def main() -> None:
    KEPT_RUNS.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = [row for row in pool.map(measure_if_sound, range(1, CONCRETES + 1)) if row]
    inputs, figures = (np.array(part) for part in zip(*rows))
    low, high = inputs.min(axis=0), inputs.max(axis=0)
    text = HEAD.format(count=len(rows)) + constant("Least", low) + constant("Greatest", high)
    for name, figure in zip(FIGURES, figures.T):
        coefficients, error = regress(2 * (inputs - low) / (high - low) - 1, figure)
        text += f"// One run scatters about it by {error:.1%}.\n" + constant(name, coefficients)
    TABLE.write_text(text + "// clang-format on\n\n}  // namespace ldpm::datasheet_table\n")


if __name__ == "__main__":
    main()
