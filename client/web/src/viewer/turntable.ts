/** A three.js scene that the user turns and zooms. It draws only when something has changed. */

import { PerspectiveCamera, Scene, Vector3, WebGLRenderer, type Box3 } from "three";
import { OrbitControls } from "three/examples/jsm/controls/OrbitControls.js";

const UP = new Vector3(0, 0, 1);
const FIELD_OF_VIEW = 28;
const HALF_ANGLE = (FIELD_OF_VIEW * Math.PI) / 360;

const KEY_TURNS: Record<string, [number, number, number] | undefined> = {
  ArrowLeft: [0.15, 0, 1],
  ArrowRight: [-0.15, 0, 1],
  ArrowUp: [0, -0.15, 1],
  ArrowDown: [0, 0.15, 1],
  "+": [0, 0, 0.87],
  "-": [0, 0, 1.15],
};

export abstract class Turntable {
  protected readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  protected readonly scene = new Scene();
  /** What `resetCamera` shows. */
  protected extent?: Box3;
  private readonly renderer: WebGLRenderer;
  private readonly controls: OrbitControls;
  private readonly resizes = new ResizeObserver(() => {
    this.draw();
  });
  private frame = 0;

  /** Throws if the browser has no WebGL. */
  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true, preserveDrawingBuffer: true });
    this.camera.up.copy(UP);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => {
      this.draw();
    });
    this.resizes.observe(canvas);
  }

  /** `back` is the unit vector towards the eye. */
  resetCamera(back = new Vector3(0.45, -1, 0.35).normalize()): void {
    if (!this.extent) return;
    const center = this.extent.getCenter(new Vector3());
    const half = this.extent.getSize(new Vector3()).multiplyScalar(0.5);
    const right = UP.clone().cross(back).normalize();
    const reach = (along: Vector3): number => half.dot(new Vector3(...along.toArray().map(Math.abs)));
    const aspect = this.canvas.clientWidth / this.canvas.clientHeight || 1;
    const across = Math.max(reach(right) / aspect, reach(back.clone().cross(right)));
    const distance = (1.15 * across) / Math.tan(HALF_ANGLE) + reach(back) / 2;
    this.camera.position.copy(back).setLength(distance).add(center);
    this.camera.near = distance / 100;
    this.camera.far = distance * 20;
    this.controls.maxDistance = distance * 10;
    this.controls.target.copy(center);
    this.controls.update();
  }

  /** Arrows turn, and + and - zoom. */
  press(event: KeyboardEvent): void {
    const turn = KEY_TURNS[event.key];
    if (!turn || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [around, over, zoom] = turn;
    const offset = this.camera.position.clone().sub(this.controls.target).applyAxisAngle(UP, around);
    const tilt = offset.angleTo(UP) - over;
    if (tilt > 0.05 && tilt < Math.PI - 0.05) offset.applyAxisAngle(offset.clone().cross(UP).normalize(), over);
    this.camera.position.copy(offset.multiplyScalar(zoom).add(this.controls.target));
    this.controls.update();
  }

  dispose(): void {
    cancelAnimationFrame(this.frame);
    this.resizes.disconnect();
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  /** The scale is that at a millimetre from the eye. */
  protected abstract onDraw(pixelsPerMillimetre: number): void;

  protected draw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const { clientWidth: width, clientHeight: height } = this.canvas;
      if (width === 0 || height === 0) return;
      const ratio = Math.min(2, window.devicePixelRatio);
      if (this.canvas.width !== Math.floor(width * ratio) || this.canvas.height !== Math.floor(height * ratio)) {
        this.renderer.setDrawingBufferSize(width, height, ratio);
      }
      this.camera.aspect = width / height;
      this.camera.updateProjectionMatrix();
      this.camera.updateMatrixWorld();
      this.onDraw((height * ratio) / (2 * Math.tan(HALF_ANGLE)));
      this.renderer.render(this.scene, this.camera);
    });
  }
}
