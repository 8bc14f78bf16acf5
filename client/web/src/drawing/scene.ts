/** The three.js scene of a job's set-up. */

import {
  AmbientLight,
  BackSide,
  Box3,
  BufferGeometry,
  DirectionalLight,
  Float32BufferAttribute,
  FrontSide,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshLambertMaterial,
  Vector3,
  type Material,
} from "three";

import type { DrawingPart } from "../api/types";
import { Turntable } from "../viewer/turntable";

type Shape = Mesh<BufferGeometry, Material> | LineSegments<BufferGeometry, Material>;
const EDGE_COLOUR = "#80858c";

const geometryOf = (points: number[]): BufferGeometry =>
  new BufferGeometry().setAttribute("position", new Float32BufferAttribute(points, 3));

/** A translucent part's far side is painted before any near side. Gauges show through everything. */
function shapesOf({ kind, colour, opacity = 0, triangles, lines }: DrawingPart, index: number): Shape[] {
  const shapes: Shape[] = [];
  const isSolid = opacity === 1;
  const isGauge = kind === "KIND_GAUGE";
  for (const side of triangles ? (isSolid ? [FrontSide] : [BackSide, FrontSide]) : []) {
    const material = new MeshLambertMaterial({ color: colour, opacity: isSolid ? 1 : 0.75 * opacity, side });
    Object.assign(material, { flatShading: true, transparent: !isSolid || isGauge, depthWrite: isSolid });
    // The skin would flicker where a platen lies on it.
    Object.assign(material, { depthTest: !isGauge, polygonOffset: !isSolid, polygonOffsetUnits: -4 });
    const mesh = new Mesh(geometryOf(triangles ?? []), material);
    mesh.renderOrder = isGauge ? Infinity : side === BackSide ? index - 1e6 : index;
    shapes.push(mesh);
  }
  const color = kind === "KIND_BAR" ? colour : EDGE_COLOUR;
  return lines ? [...shapes, new LineSegments(geometryOf(lines), new LineBasicMaterial({ color }))] : shapes;
}

export class DrawingScene extends Turntable {
  private shapes: Shape[] = [];
  private names: [HTMLElement, Vector3][] = [];

  constructor(canvas: HTMLCanvasElement) {
    super(canvas);
    const lamp = new DirectionalLight("#fff", 1.9);
    lamp.position.set(-0.25, -0.6, 0.75);
    this.scene.add(lamp, new AmbientLight("#fff", 1.6));
  }

  /** Keeps the direction in which the user looks. `names` holds an element for each part with an anchor. */
  show(parts: DrawingPart[], names: HTMLElement[]): void {
    this.discardShapes();
    this.shapes = parts.flatMap(shapesOf);
    const anchors = parts.flatMap(({ anchor }) => (anchor ? [new Vector3().fromArray(anchor)] : []));
    this.names = names.map((name, index) => [name, anchors[index] ?? new Vector3()]);
    const extent = new Box3().setFromPoints(anchors);
    for (const shape of this.shapes) {
      this.scene.add(shape);
      extent.expandByObject(shape);
    }
    if (!this.extent?.equals(extent)) {
      const towardsEye = this.extent && this.camera.getWorldDirection(new Vector3()).negate();
      this.extent = extent;
      this.resetCamera(towardsEye);
    }
    this.draw();
  }

  override dispose(): void {
    this.discardShapes();
    super.dispose();
  }

  protected override onDraw(): void {
    for (const [name, anchor] of this.names) {
      const { x, y } = anchor.clone().project(this.camera);
      Object.assign(name.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    }
  }

  private discardShapes(): void {
    for (const shape of this.shapes) {
      shape.removeFromParent();
      shape.geometry.dispose();
      shape.material.dispose();
    }
  }
}
