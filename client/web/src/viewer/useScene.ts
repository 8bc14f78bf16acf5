import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { Turntable } from "./turntable";

interface Staging<T> {
  canvas: RefObject<HTMLCanvasElement>;
  scene?: T;
  lacksWebGl: boolean;
}

/** A scene that lives as long as the component, on the canvas that is given the ref. */
export function useScene<T extends Turntable>(Kind: new (canvas: HTMLCanvasElement) => T): Staging<T> {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [state, setState] = useState<Omit<Staging<T>, "canvas">>({ lacksWebGl: false });
  useEffect(() => {
    if (!canvas.current) return;
    try {
      const scene = new Kind(canvas.current);
      setState({ scene, lacksWebGl: false });
      return () => scene.dispose();
    } catch {
      setState({ lacksWebGl: true });
      return;
    }
  }, [Kind]);
  return { canvas, ...state };
}
