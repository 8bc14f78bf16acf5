/** Reads a snapshot's compact form; docs/results.md gives the format. */

/** Straight pieces of bars or fibres. */
export interface Lines {
  ends: Float32Array;
  displacements: Float32Array;
  diameters: Float32Array;
  stresses: Float32Array;
}

export interface Snapshot {
  nodePositions: Float32Array;
  nodeDisplacements: Float32Array;
  nodeDiameters: Float32Array;
  skin: Uint32Array;
  facetCorners: Float32Array;
  facetDisplacements: Float32Array;
  fields: Map<string, Float32Array>;
  nodeFields: Map<string, Float32Array>;
  bars: Lines;
  fibres: Lines;
  strikers: Lines;
  /** Before the file's limit on facets. */
  damagedFacets: number;
}

interface ArrayEntry {
  offset: number;
  length: number;
  low?: number;
  step?: number;
}

interface Header {
  version: number;
  damaged_facets: number;
  fields: string[];
  node_fields?: string[];
  arrays: Record<string, ArrayEntry | undefined>;
}

const MAGIC = "LDPMVIEW";
const HEADER_START = MAGIC.length + 4;

export function parseSnapshot(bytes: ArrayBuffer): Snapshot {
  const text = (start: number, end: number): string => new TextDecoder().decode(bytes.slice(start, end));
  if (text(0, MAGIC.length) !== MAGIC) throw new Error("The snapshot's file is damaged.");
  const dataStart = HEADER_START + new DataView(bytes).getUint32(MAGIC.length, true);
  const header = JSON.parse(text(HEADER_START, dataStart)) as Header;
  if (header.version > 1) throw new Error("The snapshot is from a newer version of ldpm.");

  const entry = (name: string): ArrayEntry => header.arrays[name] ?? { offset: 0, length: 0 };
  const scaled = (name: string): Float32Array => {
    const { offset, length, low = 0, step = 1 } = entry(name);
    return new Float32Array(new Uint16Array(bytes, dataStart + offset, length)).map((value) => low + step * value);
  };
  const lines = (kind: string): Lines => ({
    ends: scaled(`${kind}_ends`),
    displacements: scaled(`${kind}_displacement`),
    diameters: scaled(`${kind}_diameter`),
    stresses: scaled(`${kind}_stress`),
  });
  return {
    nodePositions: scaled("node_position"),
    nodeDisplacements: scaled("node_displacement"),
    nodeDiameters: scaled("node_diameter"),
    skin: new Uint32Array(bytes, dataStart + entry("skin").offset, entry("skin").length),
    facetCorners: scaled("facet_corners"),
    facetDisplacements: scaled("facet_displacement"),
    fields: new Map(header.fields.map((name) => [name, scaled(name)])),
    nodeFields: new Map((header.node_fields ?? []).map((name) => [name, scaled(`node_${name}`)])),
    bars: lines("bars"),
    fibres: lines("fibres"),
    strikers: lines("strikers"),
    damagedFacets: header.damaged_facets,
  };
}
