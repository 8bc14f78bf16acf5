"""Which specimens are run, and which of them may be looked at while the model is changed. No result of ldpm has a part in this."""

import math
import random
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from campaign import eurocode
from campaign.parts import Beam, Panel, Specimen
from campaign.rows import COLLECTIONS

SEED = 1
# From each half. The other kinds are run whole, and are all unseen.
SAMPLE_SIZES = {"slender beams": 32, "deep beams": 24, "punched slabs": 16, "bending": 16}
# Earlier releases were tried on these series of slender beams.
TRIED_SERIES = {"23", "82", "112", "240", "310", "389"}
# Each is run whole. The first was among those tried, so the second is kept unseen.
SIZE_SERIES = ("389", "52")
DEEPEST = 1200  # mm, effective
DEEPEST_WITH_FIBRES = 1000  # mm
FEATURES: tuple[Callable[..., float], ...] = (
    lambda member: member.effective_depth, lambda member: member.shear_span / member.effective_depth,
    lambda member: member.steel_ratio, lambda member: member.strength)


@dataclass(frozen=True)
class Halves:
    first: list[Specimen]
    unseen: list[Specimen]


def is_usable(kind: str, specimen: Specimen) -> bool:
    least_plate, thinnest_slab, least_slab_steel, most_over_yield = 40, 75, 0.005, 1.3
    member = specimen.member
    if isinstance(member, Panel):
        return True
    if not isinstance(member, Beam):
        return member.height >= thinnest_slab and member.steel_ratio >= least_slab_steel and member.shear_span >= 2 * member.effective_depth
    if kind == "deep beams":
        plates = (member.load_plate or 0, member.support_plate or 0)
        # Smaller plates are stand-ins, and a beam that carries far more than its steel allows has a wrong yield stress.
        if min(plates) < least_plate or max(plates) > member.shear_span or specimen.measured > most_over_yield * eurocode.shear_at_yield(member):
            return False
    return member.effective_depth <= (DEEPEST_WITH_FIBRES if kind == "fibre beams" else DEEPEST)


def without_outliers(specimens: list[Specimen]) -> list[Specimen]:
    """Rows were retyped. One is dropped if its ratio to the Eurocode lies far from the others'."""
    most_deviations, deviation_per_median = 3.5, 1.483
    logs = [math.log(specimen.measured / eurocode.strength_of(specimen.member)) for specimen in specimens]
    middle = statistics.median(logs)
    deviation = deviation_per_median * statistics.median(abs(log - middle) for log in logs)
    return [specimen for specimen, log in zip(specimens, logs) if abs(log - middle) <= most_deviations * deviation]


def spread_sample(pool: Sequence[Specimen], size: int, chance: random.Random, level: int = 0) -> list[Specimen]:
    """Halves the pool by each feature in turn, and draws one specimen from each cell."""
    if size >= len(pool):
        return list(pool)
    if size == 1:
        return [chance.choice(pool)]
    ordered = sorted(pool, key=lambda specimen: FEATURES[level % len(FEATURES)](specimen.member))
    cut = len(pool) * (size // 2) // size
    return spread_sample(ordered[:cut], size // 2, chance, level + 1) + spread_sample(ordered[cut:], size - size // 2, chance, level + 1)


def split_by_series(specimens: list[Specimen], chance: random.Random) -> Halves:
    """The series go, in a random order, to whichever half is smaller."""
    def rows_of(series: str) -> list[Specimen]:
        return [specimen for specimen in specimens if specimen.series == series]

    halves = Halves([specimen for specimen in specimens if specimen.series in TRIED_SERIES], rows_of(SIZE_SERIES[1]))
    others = sorted({specimen.series for specimen in specimens} - TRIED_SERIES - set(SIZE_SERIES))
    for series in chance.sample(others, len(others)):
        min(halves.first, halves.unseen, key=len).extend(rows_of(series))
    return halves


def draw_others(kind: str, folder: Path, size: int) -> list[Specimen]:
    """From the unseen half, but none that `draw` gives, so that no statistic of the product knows them."""
    usable = without_outliers([specimen for specimen in COLLECTIONS[kind](folder) if is_usable(kind, specimen)])
    known = draw(kind, folder).unseen
    pool = [specimen for specimen in split_by_series(usable, random.Random(SEED)).unseen if specimen not in known]
    return spread_sample(pool, size, random.Random(SEED))


def draw(kind: str, folder: Path) -> Halves:
    usable = [specimen for specimen in COLLECTIONS[kind](folder) if is_usable(kind, specimen)]
    if kind not in SAMPLE_SIZES:
        return Halves([], usable)
    chance = random.Random(SEED)

    def sample(half: list[Specimen]) -> list[Specimen]:
        whole = [specimen for specimen in half if specimen.series in SIZE_SERIES]
        return whole + spread_sample([specimen for specimen in half if specimen not in whole], SAMPLE_SIZES[kind] - len(whole), chance)

    halves = split_by_series(without_outliers(usable), chance)
    return Halves(sample(halves.first), sample(halves.unseen))
