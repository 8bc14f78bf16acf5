"""Reads the collections of laboratory tests."""

import bisect
import csv
import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from campaign.parts import Beam, Panel, Slab, Specimen, Steel

# The table of slender beams names no authors. A series starts where the numbering jumps, or the sections and the concrete change.
FIRST_OF_SERIES = (18, 23, 31, 46, 52, 56, 58, 75, 82, 86, 94, 95, 98, 102, 112, 132, 133, 205, 240, 250, 259, 260, 279, 297, 301, 305, 306, 310, 313,
                   315, 343, 372, 377, 382, 384, 385, 387, 389)
SAME_SERIES = {"75": "18", "Lehwalter": "Walraven"}
# That table gives 0.95 of the cylinder's strength, except in these rows.
PRISM_TO_CYLINDER = 0.95
ROWS_OF_CYLINDERS = range(315, 343)
KILO = 1000


class Row(dict[str, str]):
    def number(self, column: str) -> float:
        return float(self[column])

    def optional(self, column: str) -> float | None:
        return float(self[column]) if self[column] else None

    def steel(self, ratio: str, stress: str) -> Steel | None:
        return Steel(self.number(ratio) / 100, self.number(stress)) if self.number(ratio) * self.number(stress) > 0 else None


def rows_of(file: Path) -> list[Row]:
    with file.open(encoding="utf-8", newline="") as lines:
        return list(map(Row, csv.DictReader(lines)))


def series_of(author: str) -> str:
    """One laboratory's papers are spelled in several ways, which share their first word."""
    first = re.split(r"\W", author)[0]
    return SAME_SERIES.get(first, first)


def slender_beams(folder: Path) -> Iterator[Specimen]:
    for row in rows_of(folder / "slender_beams.csv"):
        number = int(row["nr"])
        strength = row.number("fc_MPa") / (1 if number in ROWS_OF_CYLINDERS else PRISM_TO_CYLINDER)
        beam = Beam(row.number("b_mm"), row.number("d_mm"), row.number("a_mm"), strength, row.number("As_mm2"), aggregate=row.optional("dg_mm"))
        yield Specimen(f"row {number}", series_of(str(FIRST_OF_SERIES[bisect.bisect(FIRST_OF_SERIES, number) - 1])), beam, KILO * row.number("V_kN"))


def deep_beams(folder: Path) -> Iterator[Specimen]:
    for row in rows_of(folder / "deep_beams.csv"):
        width, depth = row.number("b_mm"), row.number("d_mm")
        beam = Beam(width, depth, row.number("a_mm"), row.number("fc_MPa"), row.number("rho_percent") / 100 * width * depth, row.number("fy_MPa"),
                    row.number("h_mm"), load_plate=row.number("load_plate_mm"), support_plate=row.number("support_plate_mm"),
                    stirrups=row.steel("rho_v_percent", "fyv_MPa"), side_bars=row.steel("rho_h_percent", "fyh_MPa"))
        yield Specimen(f"{row['author']} {row['specimen']}", series_of(row["author"]), beam, KILO * row.number("V_kN"))


def punched_slabs(folder: Path) -> Iterator[Specimen]:
    for row in rows_of(folder / "punched_slabs.csv"):
        if row["support_line_shape"] == "rectangle" or not all(row[column] for column in ("h_mm", "fy_MPa", "support_line_size_mm")):
            continue
        side = row.number("c1_mm")
        column = (side,) if row["column_shape"] == "circle" else (side, row.optional("c2_mm") or side)
        slab = Slab(row.number("support_line_size_mm"), row["support_line_shape"] == "circle", row.number("h_mm"), row.number("d_mm"), column,
                    row.number("fc_MPa"), row.number("rho_percent") / 100, row.number("fy_MPa"), row.optional("dg_mm"))
        yield Specimen(f"{row['author']} {row['specimen']}", series_of(row["author"]), slab, KILO * row.number("V_kN"))


def bent_beams(folder: Path) -> Iterator[Specimen]:
    """A series is the beams of one concrete and depth. The greatest of a row's three loads counts."""
    depth_share = 0.9
    for row in rows_of(folder / "lightly_reinforced_beams.csv"):
        count, height = int(row["bars"]), row.number("h_mm")
        beam = Beam(row.number("b_mm"), depth_share * height, row.number("span_mm") / 2, row.number("fc_MPa"),
                    count * math.pi / 4 * row.number("bar_mm") ** 2, row.number("fy_derived_MPa"), height, bar_count=count, has_one_load=True)
        load = max(row.number(f"P_{event}_kN") for event in ("crack", "yield", "ultimate"))
        yield Specimen(f"Bosco {row['beam']}", row["beam"][:-1], beam, KILO * load / 2)


def shear_panels(folder: Path) -> Iterator[Specimen]:
    for row in rows_of(folder / "shear_panels.csv"):
        panel = Panel(row.number("fc_MPa"), *(Steel(row.number(f"rho_{axis}"), row.number(f"fy{axis}_MPa")) for axis in "xy"))
        yield Specimen(row["panel"], "Vecchio", panel, row.number("v_ultimate_MPa") * panel.side * panel.thickness)


def fibre_beams(folder: Path) -> Iterator[Specimen]:
    for row in rows_of(folder / "fibre_beams_in_shear.csv"):
        beam = Beam(row.number("b_mm"), row.number("d_mm"), row.number("a_mm"), row.number("fc_MPa"), row.number("As_mm2"), row.number("fy_MPa"),
                    row.number("h_mm"), bar_count=int(row["bars"]), has_one_load=True, fibre_dosage=row.number("fibres_kg_m3"))
        yield Specimen(f"H{row['h_mm']}, {row['fibres_kg_m3']} kg/m³", "Minelli", beam, KILO * row.number("V_kN"))


def beam_oa1(_: Path) -> Iterator[Specimen]:
    """The effective depth is that of its two layers together."""
    yield Specimen("OA1", "Vecchio", Beam(305, 461, 1830, 22.6, 2400, 440, 552, 20, bar_count=4, has_one_load=True), KILO * 332 / 2)


COLLECTIONS: dict[str, Callable[[Path], Iterator[Specimen]]] = {
    "slender beams": slender_beams, "deep beams": deep_beams, "punched slabs": punched_slabs, "bending": bent_beams,
    "shear panels": shear_panels, "fibre beams": fibre_beams, "OA1": beam_oa1}
