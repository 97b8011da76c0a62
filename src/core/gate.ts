import { isOutput, type OutputName } from '../base/signals/names.js';
import type { Invariant, Level } from './invariants.js';

export interface Veto {
  invariant: Invariant;
  outputs: OutputName[];
}

/** Takes out of `wanted` every output that would break an invariant. In a correct run it takes none. */
export function gate(invariants: readonly Invariant[], input: Level, wanted: Set<OutputName>): Veto[] {
  const level: Level = (signal) => (isOutput(signal) ? wanted.has(signal) : input(signal));
  const vetoes: Veto[] = [];
  // Refusing one output can undermine another, as ZSR does ATC, so go round until nothing more falls.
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
