"""Reads a snapshot's files into arrays."""

import base64
import json
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from ldpm._errors import Error
from ldpm._result_files import ResultFiles

Arrays = dict[str, NDArray[Any]]
VTK_TYPES = {"Float32": "<f4", "UInt32": "<u4", "UInt8": "u1"}
VIEW_HEADER_START = len("LDPMVIEW") + 4


def snapshot_file(files: ResultFiles, snapshot: str, ending: str) -> Path:
    name = f"snapshots/{snapshot}{ending}"
    if name in files.names:
        return files.path(name)
    saved = sorted(Path(other).stem for other in files.names if other.endswith(".view"))
    if snapshot in saved:
        raise Error(f"this job has no {ending.strip('-').removesuffix('.vtu')}")
    raise Error(f"there is no snapshot {snapshot!r}; the job has {', '.join(saved) or 'none, since output.snapshots is false'}")


def _unpacked(element: ElementTree.Element) -> NDArray[Any]:
    """The text is a header in Base64, and then zlib's blocks in Base64. The header counts them, and ends with their sizes."""
    text = element.text or ""
    blocks = int.from_bytes(base64.b64decode(text[:12])[:8], "little")
    header_length = (8 * (3 + blocks) + 2) // 3 * 4
    ends = np.cumsum(np.frombuffer(base64.b64decode(text[:header_length]), "<u8")[3:]).tolist()
    packed = base64.b64decode(text[header_length:])
    raw = b"".join(zlib.decompress(packed[start:end]) for start, end in zip([0, *ends], ends))
    values = np.frombuffer(raw, VTK_TYPES[element.attrib["type"]]).copy()
    return values.reshape(-1, int(element.attrib["NumberOfComponents"])) if "NumberOfComponents" in element.attrib else values


def read_part(files: ResultFiles, snapshot: str, part: str, place: str, corners: int) -> Arrays:
    """Each array has a row for each element. `place` names that of the points, which, like any field of theirs, has `corners` in a row."""
    root = ElementTree.parse(snapshot_file(files, snapshot, f"-{part}.vtu"))

    def arrays_in(section: str) -> Arrays:
        return {element.attrib["Name"]: _unpacked(element) for element in root.iterfind(f".//{section}/DataArray")}

    points: Any = arrays_in("Cells")["connectivity"].reshape(-1, corners) if corners > 1 else slice(None)
    of_points = {place: arrays_in("Points")["points"], **arrays_in("PointData")}
    return {**{name: values[points] for name, values in of_points.items()}, **arrays_in("CellData")}


def read_skin(files: ResultFiles, snapshot: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The corners of the surface's triangles, and their displacements."""
    content = snapshot_file(files, snapshot, ".view").read_bytes()
    start = VIEW_HEADER_START + int.from_bytes(content[VIEW_HEADER_START - 4 : VIEW_HEADER_START], "little")
    entries = json.loads(content[VIEW_HEADER_START:start])["arrays"]

    def array(name: str) -> NDArray[Any]:
        entry = entries[name]
        values = np.frombuffer(content, {"uint16": "<u2", "uint32": "<u4"}[entry["type"]], entry["length"], start + entry["offset"])
        return np.reshape(entry["low"] + entry["step"] * values.astype(np.float64) if "step" in entry else values, (-1, 3))

    skin = array("skin")
    return array("node_position")[skin], array("node_displacement")[skin]
