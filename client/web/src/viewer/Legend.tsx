import type { JSX } from "preact";

import { short, type Scale } from "./scales";

export function Legend({ scale, isOpen = false }: { scale: Scale; isOpen?: boolean }): JSX.Element {
  const { label, colours, low, high } = scale;
  // A range's end that should be 0 carries the file's rounding, and three long numbers do not fit.
  const tick = (value: number): string =>
    Math.abs(value) <= 1e-4 * (high - low) ? "0" : Math.abs(value) < 1e-3 ? value.toExponential(1) : short(value);
  return (
    <div class="viewer-legend">
      <span>{label}</span>
      <div class="viewer-ramp" style={{ background: `linear-gradient(to right, ${colours.join(", ")})` }} />
      <div class="viewer-ticks">
        <span>{tick(low)}</span>
        <span>{tick((low + high) / 2)}</span>
        <span>{(isOpen ? "≥ " : "") + tick(high)}</span>
      </div>
    </div>
  );
}
