import type { CanvasHTMLAttributes } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { Turntable } from "./turntable";

interface Staging<T> {
  canvas: CanvasHTMLAttributes;
  scene?: T;
  lacksWebGl: boolean;
}

/** A scene that lives as long as the component, on the canvas that is given the attributes `canvas`. */
export function useScene<T extends Turntable>(Kind: new (canvas: HTMLCanvasElement) => T, subject: string): Staging<T> {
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
  return {
    ...state,
    canvas: {
      ref: canvas,
      tabIndex: 0,
      role: "img",
      "aria-label": `${subject}. Drag or use the arrow keys to turn it; scroll or use + and - to zoom.`,
      onKeyDown: (event) => state.scene?.press(event),
    },
  };
}
