/** The job files of the usual tests, written from a specimen's size. They name no concrete, which the fit supplies. */

export interface StandardJob {
  title: string;
  /** The name of its file, without the ending. */
  file: string;
  /** Each with its usual value, in mm. */
  sizes: [label: string, usual: number][];
  tables: (sizes: number[]) => string;
}

const short = (value: number): number => Number(value.toPrecision(6));

// A fit runs each test as far as its curves go, so these travels only have to be ample.
const crushing = (height: number): string =>
  `[test]\nkind = "compression"\nends = "bearing"\ndisplacement = ${short(height / 100)}`;

const cylinder = (diameter: number, height: number): string =>
  `[specimen]\nshape = "cylinder"\ndiameter = ${diameter}\nheight = ${height}`;

const box = (...size: number[]): string => `[specimen]\nshape = "box"\nsize = [${size.join(", ")}]`;

export const STANDARD_JOBS: StandardJob[] = [
  {
    title: "Cube in compression",
    file: "cube",
    sizes: [["Side", 150]],
    tables: ([side = 0]) => `${box(side, side, side)}\n\n${crushing(side)}`,
  },
  {
    title: "Cylinder in compression",
    file: "cylinder",
    sizes: [
      ["Diameter", 150],
      ["Height", 300],
    ],
    tables: ([diameter = 0, height = 0]) => `${cylinder(diameter, height)}\n\n${crushing(height)}`,
  },
  {
    title: "Split cylinder",
    file: "split-cylinder",
    sizes: [
      ["Diameter", 150],
      ["Length", 300],
      ["Width of the strips", 15],
    ],
    tables: ([diameter = 0, length = 0, strip = 0]) =>
      `${cylinder(diameter, length)}\n\n[test]\nkind = "splitting"\nstrip_width = ${strip}\ndisplacement = ${short(diameter / 300)}`,
  },
  {
    title: "Notched beam in three-point bending",
    file: "notched-beam",
    sizes: [
      ["Length", 550],
      ["Width", 150],
      ["Depth", 150],
      ["Span", 500],
      ["Depth of the notch", 25],
    ],
    tables: ([length = 0, width = 0, depth = 0, span = 0, notch = 0]) =>
      `${box(length, width, depth)}\nnotches = [{ face = "bottom", depth = ${notch} }]\n\n` +
      `[elastic]\nlattice_box = [${short((length - depth) / 2)}, 0, 0, ${short((length + depth) / 2)}, ${width}, ${depth}]  # only this part may crack\n\n` +
      `[test]\nkind = "three-point-bending"\nspan = ${span}\ncontrol = "cmod"\ndisplacement = 0.5`,
  },
  {
    title: "Beam loaded at its thirds",
    file: "beam",
    sizes: [
      ["Length", 550],
      ["Width", 150],
      ["Depth", 150],
      ["Span", 450],
    ],
    tables: ([length = 0, width = 0, depth = 0, span = 0]) =>
      `${box(length, width, depth)}\n\n[test]\nkind = "four-point-bending"\nspan = ${span}\nshear_span = ${short(span / 3)}\ndisplacement = ${short(span / 1000)}`,
  },
];
