/** The examples, by what a user wants to find out. */

import type { Example } from "../api/types";

export const STANDARDS: Record<string, string | undefined> = {
  "astm-c39": "ASTM C39",
  "astm-c496": "ASTM C496",
  "four-point-bending": "ASTM C78",
  "en-12390-3": "EN 12390-3",
  "fibre-beam": "EN 14651",
  "pull-out": "RILEM RC 6",
  creep: "ASTM C512",
  "free-shrinkage": "ASTM C157",
  ring: "ASTM C1581",
};

const PURPOSES: Record<string, string[]> = {
  "Lab standards": Object.keys(STANDARDS),
  "Strength in compression and tension": [
    "datasheet",
    "cube-compression",
    "sieve-curve",
    "stl-compression",
    "cyclic-compression",
    "cylinder-tension",
    "dogbone-tension",
    "splitting",
  ],
  "Fracture energy and crack paths": [
    "three-point-bending",
    "cmod-control",
    "notched-tension",
    "semi-circular-bend",
    "wedge-splitting",
    "four-point-shear",
    "tension-shear",
  ],
  "Confinement, and rock": [
    "biaxial",
    "triaxial",
    "hydrostatic",
    "uniaxial-strain",
    "sandstone-triaxial",
    "bedded-rock",
  ],
  Reinforcement: ["reinforced-beam", "prestressed-beam", "tension-stiffening", "strain-hardening"],
  Members: ["t-beam", "shear-beam", "deep-beam", "cycled-beam", "tested-beams", "punching", "anchor", "wrapped-column"],
  "Joints, shrinkage and scatter": ["cold-joint", "repair-overlay", "drying-shrinkage", "random-field"],
  "Creep, drying and heat": ["sustained-beam", "wall-on-base"],
  Impact: ["drop-weight", "penetration", "hopkinson", "spalling"],
  "Other rigs and models": ["custom-torsion", "vibration", "coupled-beam", "adaptive-beam", "voronoi-block"],
};

/** Examples that an admin has added come last. */
export function byPurpose(examples: Example[]): [string, Example[]][] {
  const known = Object.values(PURPOSES).flat();
  const groups = Object.entries(PURPOSES).map(([purpose, ids]): [string, Example[]] => [
    purpose,
    ids.flatMap((id) => examples.filter((example) => example.id === id)),
  ]);
  groups.push(["More examples", examples.filter(({ id }) => !known.includes(id))]);
  return groups.filter(([, members]) => members.length > 0);
}
