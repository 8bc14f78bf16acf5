/**
 * What was typed for a key that no longer applies, such as the bars under a static preset. It waits in its table, under
 * a name that the schema does not know, so it is kept in the draft but is never sent.
 */

import { isTable, tableOf, type Table, type Value } from "../api/types";
import { applies, type Place } from "./conditions";
import { cleanTable, fieldsOf, listOf } from "./spec";

const ASIDE = "set aside";

/** An edited table, in which keys that have ceased to apply are set aside, and those that apply again are back. */
export function withKeysThatApply(before: Place, after: Place): Table {
  const kept = { ...after.table };
  const aside = { ...tableOf(kept[ASIDE]) };
  for (const field of fieldsOf(after.schema, after.message)) {
    const { name, message } = field;
    const [old, value] = [before.table[name], after.table[name]];
    if (applies(field, before) && !applies(field, after)) {
      if (value !== undefined) aside[name] = value;
      Reflect.deleteProperty(kept, name);
    } else if (name in aside && !applies(field, before) && applies(field, after)) {
      kept[name] = value ?? aside[name];
      Reflect.deleteProperty(aside, name);
    } else if (message && value !== undefined) {
      const inner = (from: Value | undefined, to: Value): Table =>
        withKeysThatApply({ ...before, message, table: tableOf(from) }, { ...after, message, table: tableOf(to) });
      // An entry that has moved up in its list is the same one as before.
      const former = (entry: Value, i: number): Value | undefined =>
        listOf(old).includes(entry) ? entry : listOf(old)[i];
      kept[name] = field.repeated ? listOf(value).map((entry, i) => inner(former(entry, i), entry)) : inner(old, value);
    }
  }
  Reflect.deleteProperty(kept, ASIDE);
  return Object.keys(aside).length > 0 ? { ...kept, [ASIDE]: aside } : kept;
}

/** The keys of the job that are set aside, such as "specimen.notches". */
export function keysAside({ schema, job, message, table }: Place, prefix = ""): string[] {
  const own = Object.keys(cleanTable(schema, message, tableOf(table[ASIDE]))).map((name) => prefix + name);
  const inner = fieldsOf(schema, message).flatMap(({ name, message: type }) =>
    type ? keysAside({ schema, job, message: type, table: tableOf(table[name]) }, `${prefix}${name}.`) : [],
  );
  return [...own, ...inner];
}

/** `table`, with all that `source` has set aside outside its lists. With an empty `table`, only that. */
export function withAsideOf(source: Table, table: Table): Table {
  const merged = { ...table };
  for (const [name, value] of Object.entries(source)) {
    if (!isTable(value)) continue;
    const inner = name === ASIDE ? value : withAsideOf(value, tableOf(table[name]));
    if (Object.keys(inner).length > 0) merged[name] = inner;
  }
  return merged;
}
