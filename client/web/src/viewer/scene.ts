/** The three.js scene of one snapshot. */

import { Box3, BufferAttribute, BufferGeometry, LineSegments, Mesh, Points } from "three";

import { hairlines, rods } from "./lines";
import { aggregateMaterial, fibreMaterial, setScale, skinMaterial, solidMaterial, type Uniforms } from "./materials";
import { barScale, fibreScale, type Scale } from "./scales";
import { Turntable } from "./turntable";
import type { Snapshot } from "./viewFile";

/** Gives each of a facet's three corners the facet's value. */
function perCorner(values: Float32Array, size: number): BufferAttribute {
  const corners = new Float32Array(3 * values.length);
  for (let i = 0; i < corners.length; i++) corners[i] = values[Math.floor(i / (3 * size)) * size + (i % size)] ?? 0;
  return new BufferAttribute(corners, size);
}

export class SpecimenScene extends Turntable {
  private readonly uniforms: Uniforms = {
    exaggeration: { value: 0 },
    pixelsPerMillimetre: { value: 1 },
  };
  private readonly cracks = new Mesh(new BufferGeometry(), solidMaterial(this.uniforms));
  private readonly skin = new Mesh(new BufferGeometry(), skinMaterial(this.uniforms));
  private readonly aggregates = new Points(new BufferGeometry(), aggregateMaterial(this.uniforms));
  private readonly bars = new Mesh(new BufferGeometry(), solidMaterial(this.uniforms));
  private readonly fibres = new LineSegments(new BufferGeometry(), fibreMaterial(this.uniforms));
  private readonly strikers = new Mesh(new BufferGeometry(), solidMaterial(this.uniforms));
  private readonly parts = [this.cracks, this.skin, this.aggregates, this.bars, this.fibres, this.strikers];
  private values: Float32Array = new Float32Array();

  /** Throws if the browser has no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    super(canvas);
    for (const part of this.parts) {
      part.frustumCulled = false;
      this.scene.add(part);
    }
  }

  /** The camera stays where the user has put it. */
  show(snapshot: Snapshot, values: Float32Array): void {
    this.discardGeometry();
    for (const part of [this.skin, this.aggregates]) {
      part.geometry = new BufferGeometry()
        .setAttribute("position", new BufferAttribute(snapshot.nodePositions, 3))
        .setAttribute("displacement", new BufferAttribute(snapshot.nodeDisplacements, 3));
    }
    this.skin.geometry.setIndex(new BufferAttribute(snapshot.skin, 1));
    this.aggregates.geometry.setAttribute("diameter", new BufferAttribute(snapshot.nodeDiameters, 1));
    this.bars.geometry = rods(snapshot.bars);
    this.strikers.geometry = rods(snapshot.strikers);
    setScale(this.strikers.material, barScale(snapshot.strikers));
    this.fibres.geometry = hairlines(snapshot.fibres);
    setScale(this.bars.material, barScale(snapshot.bars));
    setScale(this.fibres.material, fibreScale(snapshot.fibres));
    this.values = values;
    this.cracks.geometry = new BufferGeometry()
      .setAttribute("position", new BufferAttribute(snapshot.facetCorners, 3))
      .setAttribute("displacement", perCorner(snapshot.facetDisplacements, 3))
      .setAttribute("value", perCorner(values, 1))
      .setIndex(new BufferAttribute(new Uint32Array(3 * values.length), 1));
    if (this.extent) return;
    this.extent = new Box3().setFromArray(snapshot.nodePositions).union(new Box3().setFromArray(snapshot.bars.ends));
    this.resetCamera();
  }

  /** Shows the facets above `least`, and returns how many they are. */
  threshold(least: number, scale: Scale): number {
    const index = this.cracks.geometry.index;
    if (!index) return 0;
    let corners = 0;
    this.values.forEach((value, facet) => {
      for (let k = 0; k < 3 && value > least; k++) index.array[corners++] = 3 * facet + k;
    });
    index.needsUpdate = true;
    this.cracks.geometry.setDrawRange(0, corners);
    setScale(this.cracks.material, scale);
    this.draw();
    return corners / 3;
  }

  /** Colours the skin and the aggregates by a value of each node, or else grey. */
  tint(field: { values: Float32Array; scale: Scale } | undefined): void {
    for (const part of [this.skin, this.aggregates]) {
      if (field) part.geometry.setAttribute("value", new BufferAttribute(field.values, 1));
      setScale(part.material, field?.scale);
    }
    this.draw();
  }

  style(exaggeration: number, showAggregates: boolean, showFibres: boolean): void {
    this.fibres.visible = showFibres;
    this.uniforms.exaggeration.value = exaggeration;
    this.aggregates.visible = showAggregates;
    this.draw();
  }

  override dispose(): void {
    this.discardGeometry();
    super.dispose();
  }

  protected override onDraw(pixelsPerMillimetre: number): void {
    this.uniforms.pixelsPerMillimetre.value = pixelsPerMillimetre;
  }

  private discardGeometry(): void {
    for (const part of this.parts) part.geometry.dispose();
  }
}
