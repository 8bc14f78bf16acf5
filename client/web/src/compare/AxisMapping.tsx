import type { JSX } from "preact";

import { label } from "../ui/format";
import { Select } from "../ui/parts";
import { mappingOf, READER_KEYS, rivalsFor, sourceOf, type Overlay, type Settled } from "./overlay";

interface Props {
  overlay: Overlay;
  axisKey: string;
  onChange: (part: Partial<Overlay>) => void;
  /** Has the file read again, after which the factor of `key` is the reader's. */
  onSettle: (settled: Settled, key: string) => void;
}

const SIZE_LABELS = { area: "Loaded area (mm²)", length: "Gauge length (mm)" };

/** Which column of a measured file an axis shows, and what brings it to the axis's unit. */
export function AxisMapping({ overlay, axisKey, onChange, onSettle }: Props): JSX.Element {
  const { from: key, size } = sourceOf(overlay, axisKey);
  const { table, settled, columns, factors, sizes } = overlay;
  const { index, factor } = mappingOf(overlay, key);
  const isRead = READER_KEYS.includes(key);
  const choose = (column: number, forKey = key): void => {
    if (!isRead) onChange({ columns: { ...columns, [key]: column }, factors: { ...factors, [key]: undefined } });
    else if (column >= 0) {
      const others = Object.entries(settled.columns).filter(([, taken]) => taken !== column);
      const units = { ...settled.units, [forKey]: "" };
      onSettle({ ...settled, columns: { ...Object.fromEntries(others), [forKey]: column }, units }, forKey);
    }
  };
  const optionsAfter = (blank: string): [string, string][] =>
    [blank, ...table.columns.map(({ heading }) => heading)].map((name, place) => [String(place - 1), name]);
  const rivals = rivalsFor(overlay, key);
  return (
    <div class="mapping">
      <span class="muted small">{label(key)} is</span>
      <Select
        label={`Column for ${label(key)}`}
        value={String(index)}
        options={optionsAfter("Choose a column…").slice(isRead && index >= 0 ? 1 : 0)}
        onChange={(chosen) => choose(Number(chosen))}
      />
      ×
      <input
        inputMode="decimal"
        aria-label={`Factor for ${label(key)}`}
        value={factor}
        onInput={(event) => onChange({ factors: { ...factors, [key]: event.currentTarget.value } })}
      />
      {rivals.length > 0 && (
        <div class="choices" role="group" aria-label={`Columns that could be ${label(key)}`}>
          {rivals.map((rival) => (
            <button key={rival} onClick={() => choose(rival)}>
              {table.columns[rival]?.heading} (column {rival + 1})
            </button>
          ))}
        </div>
      )}
      {isRead && index >= 0 && (
        <label class="small">
          Its unit, if not the heading's
          <input
            key={`${index} ${settled.units[key] ?? ""}`}
            aria-label={`Unit for ${label(key)}`}
            defaultValue={settled.units[key]}
            onChange={({ currentTarget: { value } }) =>
              onSettle(
                {
                  ...settled,
                  columns: { ...settled.columns, [key]: index },
                  units: { ...settled.units, [key]: value.trim() },
                },
                key,
              )
            }
          />
        </label>
      )}
      {size && (
        <>
          <label class="small">
            {SIZE_LABELS[size]}
            <input
              inputMode="decimal"
              value={sizes[size] ?? ""}
              onInput={(event) => onChange({ sizes: { ...sizes, [size]: event.currentTarget.value } })}
            />
          </label>
          <div class="choices">
            <Select
              label={`Column for ${label(axisKey)}`}
              value="-1"
              options={optionsAfter(`Or take ${label(axisKey)} from a column…`)}
              onChange={(chosen) => choose(Number(chosen), axisKey)}
            />
          </div>
        </>
      )}
    </div>
  );
}
