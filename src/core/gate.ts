// The last check before the outputs. It knows only the signals, so a fault in a chart or an equation cannot get past it.

import type { OutputName } from '../base/signals/names.js';
import type { Invariant, Level } from './invariants.js';

export interface Veto {
  invariant: Invariant;
  outputs: OutputName[];
}

/**
 * Takes out of `wanted` every output that would break an invariant. In a correct run it takes none.
 * `input` must give false for a signal that is not an input.
 */
export function gate(invariants: readonly Invariant[], input: Level, wanted: Set<OutputName>): Veto[] {
  const level: Level = (signal) => input(signal) || wanted.has(signal as OutputName);
  const vetoes: Veto[] = [];
  // Refusing ZSR makes ATC break an invariant too. So the check is repeated until it refuses nothing more.
  for (let before = -1; before !== vetoes.length; ) {
    before = vetoes.length;
    for (const invariant of invariants) {
      const outputs = invariant.offenders(level);
      for (const output of outputs) wanted.delete(output);
      if (outputs.length) vetoes.push({ invariant, outputs });
    }
  }
  return vetoes;
}
