/** Facets that share a corner belong to one patch. */

/** For each of `facets`, a number that those of its patch share. `corners` has nine numbers for every facet. */
export function patchesOf(corners: Float32Array, facets: number[]): number[] {
  // Union-find, with path halving.
  const parents = facets.map((_, index) => index);
  const parentOf = (index: number): number => parents[index] ?? index;
  const rootOf = (start: number): number => {
    let index = start;
    while (parentOf(index) !== index) index = parents[index] = parentOf(parentOf(index));
    return index;
  };
  const firstAt = new Map<number, number>();
  facets.forEach((facet, index) => {
    for (let at = 9 * facet; at < 9 * facet + 9; at += 3) {
      // The file rounds corners to a grid, so shared ones are equal, and irrational weights keep the others apart.
      const key = (corners[at] ?? 0) + Math.PI * (corners[at + 1] ?? 0) + Math.E * (corners[at + 2] ?? 0);
      const first = firstAt.get(key);
      if (first === undefined) firstAt.set(key, index);
      else parents[rootOf(index)] = rootOf(first);
    }
  });
  return facets.map((_, index) => rootOf(index));
}
