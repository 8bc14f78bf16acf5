"""A face's displacements and strains on a grid, as image correlation gives them."""

import math
from dataclasses import dataclass

import numpy as np

from ldpm._curves import Array
from ldpm._errors import bad_key

# The axes along the grid's rows and up its columns, the axis of sight, and the side that the camera is on.
FACES = {"front": (0, 2, 1, -1), "back": (0, 2, 1, 1), "left": (1, 2, 0, -1), "right": (1, 2, 0, 1), "bottom": (0, 1, 2, -1), "top": (0, 1, 2, 1)}
MAX_POINTS = 4_000_000
LEAST_FACING = 0.1  # a cosine. A steeper triangle is seen edge on.
EDGE_SLACK = 1e-3  # of a triangle, since the file rounds positions


@dataclass(eq=False)
class FaceField:
    """Arrays of one shape, with NaN where there is no specimen. Lengths are in mm, and x and y are the two `axes` of the job."""

    axes: str
    """Such as "xz"."""
    x: Array
    y: Array
    u: Array
    """The displacement along x."""
    v: Array
    w: Array
    """The displacement towards the camera."""
    strain_xx: Array
    strain_yy: Array
    strain_xy: Array
    """Half of the engineering shear."""

    @property
    def major_strain(self) -> Array:
        """The greater principal strain, which shows the cracks."""
        return np.asarray((self.strain_xx + self.strain_yy) / 2 + np.hypot((self.strain_xx - self.strain_yy) / 2, self.strain_xy))


def _nearest_values(flat: Array, values: Array, xs: Array, ys: Array) -> Array:
    """Interpolates in the triangle that is nearest to the camera. The last of the `values` is the nearness."""
    field = np.full((len(ys), len(xs), values.shape[2]), np.nan)
    for corners, at_corners in zip(flat, values):
        slack = EDGE_SLACK * np.ptp(corners, axis=0)
        low, high = corners.min(axis=0) - slack, corners.max(axis=0) + slack
        rows, columns = slice(*np.searchsorted(ys, [low[1], high[1]])), slice(*np.searchsorted(xs, [low[0], high[0]]))
        offsets = np.stack(np.meshgrid(xs[columns], ys[rows]), axis=-1) - corners[0]
        weights = offsets @ np.linalg.inv(corners[1:] - corners[0])
        found = at_corners[0] + weights @ (at_corners[1:] - at_corners[0])
        is_inside = (weights.min(axis=-1) >= -EDGE_SLACK) & (weights.sum(axis=-1) <= 1 + EDGE_SLACK)
        is_seen = is_inside & ~(field[rows, columns, -1] > found[..., -1])
        field[rows, columns][is_seen] = found[is_seen]
    return field


def face_field(corners: Array, displacements: Array, face: str, spacing: float | None) -> FaceField:
    if face not in FACES:
        raise bad_key("face", f"must be one of {', '.join(FACES)}, not {face!r}")
    across, up, sight, side = FACES[face]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    is_facing = side * normals[:, sight] > LEAST_FACING * np.linalg.norm(normals, axis=1)
    flat = corners[is_facing][:, :, [across, up]]
    low, size = flat.min(axis=(0, 1)), np.ptp(flat, axis=(0, 1))
    if spacing is None:
        spacing = float(np.median(np.linalg.norm(flat[:, 1] - flat[:, 0], axis=1))) / 2
    if not 0 < spacing <= size.min() / 2 or math.prod(size / spacing) > MAX_POINTS:
        raise bad_key("spacing", f"must give from 2 points across the face to {MAX_POINTS:,} in all, which {spacing!r} mm does not")
    counts = (size / spacing + EDGE_SLACK).astype(int)
    xs, ys = (start + length / 2 + spacing * (np.arange(count) - (count - 1) / 2) for start, length, count in zip(low, size, counts))
    motion = displacements[is_facing]
    values = np.stack([motion[..., across], motion[..., up], side * motion[..., sight], side * corners[is_facing][..., sight]], axis=-1)
    u, v, w, _ = np.moveaxis(_nearest_values(flat, values, xs, ys), -1, 0)
    (du_dy, du_dx), (dv_dy, dv_dx) = np.gradient(u, spacing), np.gradient(v, spacing)
    x, y = np.meshgrid(xs, ys)
    gaps = 0 * u  # A central difference would bridge a narrow notch.
    return FaceField("xyz"[across] + "xyz"[up], x, y, u, v, w, du_dx + gaps, dv_dy + gaps, (du_dy + dv_dx) / 2 + gaps)
