// Traces a circuit that does not conduct back to the terms that keep it so, as a technician does with a meter.

import type { AnyStateNode } from 'xstate';
import { conditionOf, termsOf } from '../charts/notation.js';
import { code, latWait, room } from '../equations/charts.js';
import type { Logic } from '../scan/logic.js';
import type { Circuit, Contact } from '../scan/scan.js';
import type { Situation } from '../scan/situation.js';
import type { ChartState } from '../scan/stepper.js';

/** These charts hold the code back only until their arrows' conditions come. Any other is a cause in its own right. */
const WAITING_CHARTS = [code, room, latWait];

/** Every part of the circuit that is at the wrong level for it to conduct, down to the inputs and the tags. */
export function causesOf(logic: Logic, { read, state }: Situation, circuit: Circuit): Set<Circuit> {
  const waiting = WAITING_CHARTS.map((named) => logic.chart(named));
  const causes = new Set<Circuit>();
  function follow(part: Circuit, wanted: boolean): void {
    if (read(part) === wanted || causes.has(part)) return;
    causes.add(part);
    if (typeof part === 'string' || part.kind === 'setting') return;
    if (part.kind !== 'contact') {
      for (const inner of part.parts) follow(inner, part.kind === 'none' ? !wanted : wanted);
    } else if (waiting.includes(part.chart)) {
      for (const term of termsAwaited(part, state[part.chart.index] as ChartState))
        follow(part.chart.conditions.get(term.condition) as Circuit, term.wanted);
    }
  }
  follow(circuit, true);
  return causes;
}

const hasTag = (node: AnyStateNode, tag: string): boolean =>
  node.tags.includes(tag) || Object.values<AnyStateNode>(node.states).some((child) => hasTag(child, tag));

/** The terms on the arrows out of a chart's active states. Of a parallel chart, only regions that have the tag count. */
function termsAwaited({ chart, tag }: Contact, { paths }: ChartState) {
  const { root } = chart.stepper.machine;
  const active = paths.flatMap((path) => {
    let node: AnyStateNode = root;
    const nodes = path.split('.').map((key) => (node = node.states[key] as AnyStateNode));
    return root.type !== 'parallel' || hasTag(nodes[0] as AnyStateNode, tag) ? nodes : [];
  });
  const guards = active.flatMap(({ always = [] }) => always.map(({ guard }) => String(guard)));
  return guards.flatMap(termsOf).flatMap((term) => conditionOf(term) ?? []);
}
