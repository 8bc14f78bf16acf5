/** The inputs below the 3D view. */

import type { JSX } from "preact";

interface SliderProps {
  label: string;
  shown: string;
  value: number;
  max: number;
  onChange: (value: number) => void;
}

export function Slider({ label, shown, value, max, onChange }: SliderProps): JSX.Element {
  return (
    <label class="viewer-control">
      <span>
        {label} <b aria-hidden="true">{shown}</b>
      </span>
      <input
        type="range"
        min={0}
        max={max}
        value={value}
        aria-valuetext={shown}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}

interface CheckProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Check({ label, checked, onChange }: CheckProps): JSX.Element {
  return (
    <label class="viewer-check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  options: [string, string | undefined][];
  onChange: (value: string) => void;
}

export function Choice({ label, value, options, onChange }: ChoiceProps): JSX.Element {
  return (
    <label class="viewer-control">
      <span>{label}</span>
      <select value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([name, shown]) => (
          <option key={name} value={name}>
            {shown ?? name}
          </option>
        ))}
      </select>
    </label>
  );
}
