/** Chips that have broken off meet no resistance, and fly on. Drawn, they are spikes and the widest "cracks". */

import { Box3, Vector3 } from "three";

import type { Lines, Snapshot } from "./viewFile";

// What holds together moves by about the load's travel, or by a lever's multiple of what the bulk moves.
const TRAVELS = 2;
const BULK_MOVES = 4;
const BULK_SHARE = 0.75;
/** Of the specimen's diagonal. A piece that has moved less is still in its place, and its crack may be the failure. */
const LEAST_FLIGHT = 0.005;

const lengthsOf = (vectors: Float32Array): Float32Array =>
  Float32Array.from({ length: vectors.length / 3 }, (_, index) =>
    Math.hypot(vectors[3 * index] ?? 0, vectors[3 * index + 1] ?? 0, vectors[3 * index + 2] ?? 0),
  );

/** Of items with `size` numbers each, those that `isKept` marks. */
function keeping<Numbers extends Float32Array | Uint32Array>(
  numbers: Numbers,
  size: number,
  isKept: boolean[],
): Numbers {
  const kept = numbers.slice();
  let end = 0;
  isKept.forEach((isItemKept, item) => {
    for (let at = size * item; isItemKept && at < size * (item + 1); ++at) kept[end++] = numbers[at] ?? 0;
  });
  return kept.subarray(0, end) as Numbers;
}

function linesWithin(lines: Lines, reach: number): Lines {
  const moves = lengthsOf(lines.displacements);
  const isKept = Array.from(lines.stresses, (_, line) =>
    moves.subarray(2 * line, 2 * line + 2).every((move) => move <= reach),
  );
  return {
    ends: keeping(lines.ends, 6, isKept),
    displacements: keeping(lines.displacements, 6, isKept),
    diameters: keeping(lines.diameters, 1, isKept),
    stresses: keeping(lines.stresses, 1, isKept),
  };
}

/** The snapshot itself if it has no fragments. `travel` is the test's displacement so far, in mm. */
export function withoutFragments(snapshot: Snapshot, travel: number): Snapshot {
  const moves = lengthsOf(snapshot.nodeDisplacements);
  const bulkMove = moves.toSorted()[Math.floor(BULK_SHARE * moves.length)] ?? 0;
  const diagonal = new Box3().setFromArray(snapshot.nodePositions).getSize(new Vector3()).length();
  const reach = Math.max(BULK_MOVES * bulkMove, TRAVELS * Math.abs(travel), LEAST_FLIGHT * diagonal);
  const openings = snapshot.fields.get("crack_opening");
  if (!openings?.some((opening) => opening > 0) || moves.every((move) => move <= reach)) return snapshot;

  // A facet moves by the mean of its two cells, so that of a fragment is told by its opening as well.
  const isFacetKept = Array.from(
    lengthsOf(snapshot.facetDisplacements),
    (move, facet) => Math.max(move, openings[facet] ?? 0) <= reach,
  );
  const isHeld = (node: number): boolean => (moves[node] ?? 0) <= reach;
  const isSkinKept = Array.from({ length: snapshot.skin.length / 3 }, (_, face) =>
    snapshot.skin.subarray(3 * face, 3 * face + 3).every(isHeld),
  );
  return {
    ...snapshot,
    nodeDiameters: snapshot.nodeDiameters.map((diameter, node) => (isHeld(node) ? diameter : 0)),
    skin: keeping(snapshot.skin, 3, isSkinKept),
    facetCorners: keeping(snapshot.facetCorners, 9, isFacetKept),
    facetDisplacements: keeping(snapshot.facetDisplacements, 3, isFacetKept),
    fields: new Map([...snapshot.fields].map(([name, values]) => [name, keeping(values, 1, isFacetKept)])),
    fibres: linesWithin(snapshot.fibres, reach),
  };
}
