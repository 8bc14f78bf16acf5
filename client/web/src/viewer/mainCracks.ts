/** Which of the damaged facets make up the main cracks. A crack's volume is Σ area × value over its facets. */

import { Triangle } from "three";

import { patchesOf } from "./patches";
import type { Snapshot } from "./viewFile";

/** The share of the volume above the colour scale. By volume, neither one chip nor a host of microcracks sets it. */
const TOP_SHARE = 0.05;
/** What is an order of magnitude narrower than the widest cracks is microcracking. */
const NARROWEST = 0.1;
/**
 * How many facets a line of sight through the specimen may meet, on average. By Cauchy's formula that is twice their
 * area over the specimen's surface. It binds where damage is everywhere, as in crushing.
 */
const LAYERS = 1;
/** A patch with less than this share of the largest one's volume is a speck. */
const SPECK_SHARE = 0.01;
const MAX_SAMPLES = 50_000;

export interface CrackRange {
  /** The main cracks lie above this value. */
  least: number;
  /** The top of the colour scale. */
  top: number;
}

const triangle = new Triangle();
function areaOf(points: Float32Array, a: number, b: number, c: number): number {
  triangle.a.fromArray(points, 3 * a);
  triangle.b.fromArray(points, 3 * b);
  triangle.c.fromArray(points, 3 * c);
  return triangle.getArea();
}

const facetArea = ({ facetCorners }: Snapshot, facet: number): number =>
  areaOf(facetCorners, 3 * facet, 3 * facet + 1, 3 * facet + 2);

function surfaceOf({ skin, nodePositions }: Snapshot): number {
  let area = 0;
  for (let at = 0; at < skin.length; at += 3)
    area += areaOf(nodePositions, skin[at] ?? 0, skin[at + 1] ?? 0, skin[at + 2] ?? 0);
  return area;
}

interface Sample {
  value: number;
  area: number;
}

/** The greatest value first. Of very many facets it takes some, which stand for the area of the rest. */
function rankedSamples(snapshot: Snapshot, values: Float32Array): Sample[] {
  const stride = Math.ceil(values.length / MAX_SAMPLES);
  const samples = [];
  for (let facet = 0; facet < values.length; facet += stride) {
    const value = values[facet] ?? 0;
    if (value > 0) samples.push({ value, area: stride * facetArea(snapshot, facet) });
  }
  return samples.sort((a, b) => b.value - a.value);
}

/** The value at which the samples' weights add up to more than `limit`, or 0 if they never do. */
function valueAt(samples: Sample[], weightOf: (sample: Sample) => number, limit: number): number {
  let sum = 0;
  return samples.find((sample) => (sum += weightOf(sample)) > limit)?.value ?? 0;
}

export function crackRange(snapshot: Snapshot, values: Float32Array): CrackRange {
  const samples = rankedSamples(snapshot, values);
  const crowdedAt = valueAt(samples, ({ area }) => area, (LAYERS * surfaceOf(snapshot)) / 2);
  const volumeOf = ({ value, area }: Sample): number => (value >= crowdedAt ? value * area : 0);
  const top = valueAt(samples, volumeOf, TOP_SHARE * samples.reduce((sum, sample) => sum + volumeOf(sample), 0));
  // Damage stops at 1, where a threshold would hide every facet.
  return { least: Math.min(Math.max(NARROWEST * top, crowdedAt), 0.99 * top), top };
}

/** The values of the facets above `least`, but for specks; 0 for all others. */
export function mainValues(snapshot: Snapshot, values: Float32Array, least: number): Float32Array {
  const valueOf = (facet: number): number => values[facet] ?? 0;
  const facets = [...values.keys()].filter((facet) => valueOf(facet) > least);
  const patches = patchesOf(snapshot.facetCorners, facets);
  const volumes = new Float64Array(facets.length);
  const volumeAround = (index: number): number => volumes[patches[index] ?? 0] ?? 0;
  facets.forEach((facet, index) => {
    volumes[patches[index] ?? 0] = volumeAround(index) + valueOf(facet) * facetArea(snapshot, facet);
  });
  const speck = SPECK_SHARE * volumes.reduce((a, b) => Math.max(a, b), 0);
  const main = new Float32Array(values.length);
  facets.forEach((facet, index) => {
    if (volumeAround(index) >= speck) main[facet] = valueOf(facet);
  });
  return main;
}
