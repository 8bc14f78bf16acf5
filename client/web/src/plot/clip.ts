import type { Point } from "./shapes";

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Keeps what lies where `depth` is not negative. */
function cutAtEdge(points: Point[], isClosed: boolean, depth: (point: Point) => number): Point[] {
  return points.flatMap((point, index): Point[] => {
    const last = (index > 0 || isClosed ? points.at(index - 1) : undefined) ?? point;
    const [from, to] = [depth(last), depth(point)];
    const kept = to >= 0 ? [point] : [];
    if (from >= 0 === to >= 0) return kept;
    const share = from / (from - to);
    return [[last[0] + share * (point[0] - last[0]), last[1] + share * (point[1] - last[1])], ...kept];
  });
}

/** Sutherland and Hodgman's clipping. Where the line leaves the box and comes back, it runs along the edge. */
export function clipped(points: Point[], isClosed: boolean, { left, top, right, bottom }: Box): Point[] {
  const depths: ((point: Point) => number)[] = [
    ([x]) => x - left,
    ([x]) => right - x,
    ([, y]) => y - top,
    ([, y]) => bottom - y,
  ];
  return depths.reduce((rest, depth) => cutAtEdge(rest, isClosed, depth), points);
}
