"""What is known of a member before it is tested. Lengths are in mm, and stresses in MPa. None stands for what its row leaves out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Steel:
    ratio: float
    yield_stress: float


@dataclass(frozen=True)
class Beam:
    width: float
    effective_depth: float
    shear_span: float
    strength: float
    steel_area: float
    yield_stress: float | None = None
    height: float | None = None
    aggregate: float | None = None
    bar_count: int | None = None
    has_one_load: bool = False
    load_plate: float | None = None
    support_plate: float | None = None
    stirrups: Steel | None = None
    side_bars: Steel | None = None
    fibre_dosage: float = 0  # kg/m³ of hooked wire, 50 × 0.8 mm

    @property
    def steel_ratio(self) -> float:
        return self.steel_area / (self.width * self.effective_depth)


@dataclass(frozen=True)
class Slab:
    span: float
    has_round_support: bool
    height: float
    effective_depth: float
    column: tuple[float, ...]  # its diameter, or its two sides
    strength: float
    steel_ratio: float
    yield_stress: float
    aggregate: float | None

    @property
    def shear_span(self) -> float:
        return (self.span - max(self.column)) / 2


@dataclass(frozen=True)
class Panel:
    strength: float
    along_x: Steel
    along_z: Steel
    side: float = 890
    thickness: float = 70
    aggregate: float = 6


Member = Beam | Slab | Panel


@dataclass(frozen=True)
class Specimen:
    """The recipe is given the member alone."""

    name: str
    series: str
    member: Member
    measured: float  # N: the shear force of a beam or along a panel's side, or the load on a slab
