// The last check before the outputs. It knows only the signals, so a fault in a chart or an
// equation cannot get past it.

import type { OutputName } from '../base/signals/names.js';
import type { Invariant, Level } from './invariants.js';

export interface Veto {
  invariant: Invariant;
  outputs: readonly OutputName[];
}

/** Lets through those of the `wanted` outputs that break no invariant. In a correct run it refuses none. */
export function gate(invariants: readonly Invariant[], input: Level, wanted: ReadonlySet<OutputName>) {
  let allowed = wanted;
  // No input has the name of an output, so one of these two is always false.
  const level: Level = (signal) => input(signal) || allowed.has(signal as OutputName);
  const vetoes: Veto[] = [];
  // Refusing ZSR makes ATC break an invariant too. So the check is repeated until it refuses nothing more.
  for (let before = -1; before !== vetoes.length; ) {
    before = vetoes.length;
    for (const invariant of invariants) {
      const outputs = invariant.offenders(level);
      if (!outputs.length) continue;
      vetoes.push({ invariant, outputs });
      allowed = new Set([...allowed].filter((output) => !outputs.includes(output)));
    }
  }
  return { allowed, vetoes };
}
