"""One concrete in every test, from its compressive strength alone."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from seeds import SEEDS
from study import Study, study

STRENGTHS = (25, 38, 70)  # MPa
AGGREGATES = (10, 20)  # the greatest size, mm
KUPFER = {1: 1.157, 0.52: 1.237}  # σ1/fc at each σ2/σ1
IMRAN = {0.045: 1.218, 0.091: 1.421, 0.182: 1.797, 0.363: 2.541, 0.635: 3.420, 0.908: 4.307}  # σ1/fc at each p/fc
BEAM_SEEDS = range(1, 13)  # One beam's fracture energy scatters by a quarter.
# The misses that the page reports, by figure, strength and aggregate.
STATED = {
    ("cube over cylinder", 25, 10): -0.105, ("cube over cylinder", 38, 10): -0.085,
    ("splitting", 25, 10): 0.126, ("splitting", 70, 20): -0.213,
    ("modulus of rupture, 100 mm", 25, 10): 0.143,
    **{("modulus of rupture, 300 mm", *concrete): error
       for concrete, error in {(25, 10): 0.352, (25, 20): 0.257, (38, 10): 0.273, (38, 20): 0.165, (70, 10): 0.199}.items()},
    ("biaxial, 1:1", 70, 20): 0.152,
    ("biaxial, 1:0.52", 38, 20): 0.111, ("biaxial, 1:0.52", 70, 10): 0.132, ("biaxial, 1:0.52", 70, 20): 0.167,
    ("triaxial, p = 0.91 fc", 38, 20): 0.106}

PAST_PEAK = "until.load_fallen_to = 0.93"
PLATE = 'shape = "box", size = [200, 50, 200]'
SMALL_CYLINDER = 'shape = "cylinder", diameter = 100, height = 200'
ONE_PERCENT_OF_FIBRES = 'fibres = [{ volume_fraction = 0.01, length = 35, diameter = 0.55, strength = 1345, ends = "hooked" }]'


@dataclass
class Row:
    name: str
    value: float
    least: float
    most: float
    is_error: bool = True

    @staticmethod
    def near(name: str, value: float, expected: float, share: float) -> "Row":
        return Row(name, value / expected - 1, -share, share)

    def cell(self) -> str:
        text = f"{self.value:+.1%}" if self.is_error else f"{self.value:.2f}"
        return text if self.least <= self.value <= self.most else f"**{text}**"

    def target(self) -> str:
        if not self.is_error:
            return f"{self.least:.2f} to {self.most:.2f}"
        return f"±{self.most:.0%}" if self.least < 0 else f"0 to {self.most:.0%}"


def tensile_strength(mean: float) -> float:
    """Of the Model Code 2010, as are the next two."""
    return 0.3 * math.pow(mean - 8, 2 / 3) if mean <= 58 else 2.12 * math.log(1 + mean / 10)


def fracture_energy(mean: float) -> float:
    return 73 * math.pow(mean, 0.18)


def rupture_modulus(mean: float, depth: float) -> float:
    return tensile_strength(mean) * (1 + 1 / (0.06 * math.pow(depth, 0.7)))


def crushed(specimen: str, test: str = 'kind = "compression"', displacement: float = 3) -> str:
    return f"specimen = {{ {specimen} }}\ntest = {{ {test}, displacement = {displacement}, {PAST_PEAK} }}\n"


def bent(depth: int, width: int) -> str:
    return (crushed(f'shape = "box", size = [{3.5 * depth}, {width}, {depth}]', f'kind = "four-point-bending", span = {3 * depth}', depth / 300)
            + f"elastic.lattice_box = [{1.05 * depth}, 0, 0, {2.45 * depth}, {width}, {depth}]\n")


def notched(mean: float) -> str:
    """It ends at a deflection of 30·GF/ft, as the datasheet's fracture energy does."""
    return f"""specimen = {{ shape = "box", size = [240, 100, 100], notches = [{{ face = "bottom", depth = 50 }}] }}
elastic.lattice_box = [75, 0, 0, 165, 100, 100]
test = {{ kind = "three-point-bending", displacement = {0.03 * fracture_energy(mean) / tensile_strength(mean)} }}
"""


def rows_of(s: Study, mean: int, aggregate: int) -> list[Row]:
    def means(jobs: dict[str, str], seeds: Sequence[int] = SEEDS) -> dict[str, dict[str, float]]:
        head = f'datasheet.compressive_strength = {mean}\nmix.max_size = {aggregate}\nsolver.accuracy = "draft"\n'
        results = s.run_all([f"seed = {seed}\n{head}{job}" for job in jobs.values() for seed in seeds])
        for result in results:
            result.summary["work_Nmm"] = np.trapz(result.curve["load_N"], result.curve["displacement_mm"])
        keys = ("peak_stress_MPa", "young_modulus_MPa", "strain_at_peak", "work_Nmm")
        return {name: {key: float(np.mean([result.summary.get(key, math.nan) for result in results[i * len(seeds):][:len(seeds)]])) for key in keys}
                for i, name in enumerate(jobs)}

    work = means({"notched": notched(mean)}, BEAM_SEEDS)["notched"]["work_Nmm"]
    sliding = 'kind = "compression", ends = "sliding"'
    found = means({
        "cylinder": crushed('shape = "cylinder", diameter = 150, height = 300'),
        "cube": crushed('shape = "box", size = [150, 150, 150]'),
        "tension": crushed('shape = "box", size = [100, 100, 150]', 'kind = "tension"', 0.06),
        "splitting": crushed('shape = "cylinder", diameter = 150, height = 150', 'kind = "splitting"', 0.5),
        "100": bent(100, 100),
        "300": bent(300, 4 * aggregate),
        "plate": crushed(PLATE, sliding, 1.5),
        **{f"plate {ratio}": crushed(PLATE, f'kind = "biaxial", stress_ratio = {ratio}', 1.5) for ratio in KUPFER},
        "unconfined": crushed(SMALL_CYLINDER, sliding, 1.5),
        "plain": crushed(SMALL_CYLINDER),
        "fibres": crushed(SMALL_CYLINDER) + ONE_PERCENT_OF_FIBRES})
    peak = {name: figures["peak_stress_MPa"] for name, figures in found.items()}
    free = peak["unconfined"]
    confined = means({f"{share}": crushed(SMALL_CYLINDER, f'kind = "triaxial", pressure = {share * free}', 200 * (0.012 + 0.045 * share))
                      for share in IMRAN})
    return [
        Row.near("cylinder", peak["cylinder"], mean, 0.04),
        Row.near("E", found["cylinder"]["young_modulus_MPa"], 21_500 * math.cbrt(mean / 10), 0.02),
        Row.near("direct tension", peak["tension"], tensile_strength(mean), 0.06),
        Row.near("fracture energy", 1000 * work / (100 * 50), fracture_energy(mean), 0.15),
        Row.near("strain at the peak", found["cylinder"]["strain_at_peak"], 0.0007 * math.pow(mean, 0.31), 0.12),
        Row("cube over cylinder", peak["cube"] / peak["cylinder"], 1.15, 1.30, is_error=False),
        Row.near("splitting", peak["splitting"], 0.162 * math.pow(peak["cube"], 0.785), 0.12),
        *(Row.near(f"modulus of rupture, {depth} mm", peak[f"{depth}"], rupture_modulus(mean, depth), 0.12) for depth in (100, 300)),
        *(Row.near(f"biaxial, 1:{ratio}", peak[f"plate {ratio}"] / peak["plate"], gain, 0.1) for ratio, gain in KUPFER.items()),
        *(Row.near(f"triaxial, p = {share:.2f} fc", confined[f"{share}"]["peak_stress_MPa"] / free + share, gain, 0.1) for share, gain in IMRAN.items()),
        Row("gain with 1% of fibres", peak["fibres"] / peak["plain"] - 1, 0, 0.2)]


@study
def datasheet(s: Study) -> None:
    columns = {concrete: rows_of(s, *concrete) for concrete in itertools.product(STRENGTHS, AGGREGATES)}
    for (mean, aggregate), rows in columns.items():
        for row in rows:
            middle = (row.least + row.most) / 2
            s.within(row.value - middle, row.most - middle, f"{row.name} at {mean} MPa and {aggregate} mm", STATED.get((row.name, mean, aggregate)))
    s.table(["figure", "target", *(f"{mean} MPa, {aggregate} mm" for mean, aggregate in columns)],
            [[rows[0].name, rows[0].target(), *(row.cell() for row in rows)] for rows in zip(*columns.values())])
