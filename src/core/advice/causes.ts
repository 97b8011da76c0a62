// Traces a circuit that does not conduct back to the terms that keep it so, as a technician does with a meter.

import type { AnyStateNode } from 'xstate';
import { conditionOf, termsOf } from '../charts/notation.js';
import { code, latWait, room } from '../equations/charts.js';
import type { Logic } from '../scan/logic.js';
import type { Circuit } from '../scan/scan.js';
import type { Situation } from '../scan/situation.js';
import type { ChartState } from '../scan/stepper.js';

/** These charts hold the code back only until their arrows' conditions come. Any other is a cause in its own right. */
const WAITING_CHARTS = [code, room, latWait];

/** Every part that keeps the circuit from conducting, down to the inputs and the tags, with the level that it has. */
export function causesOf(logic: Logic, { read, state }: Situation, circuit: Circuit): Map<Circuit, boolean> {
  const waiting = WAITING_CHARTS.map((named) => logic.chart(named));
  const causes = new Map<Circuit, boolean>();
  function follow(part: Circuit, wanted: boolean): void {
    if (read(part) === wanted || causes.has(part)) return;
    causes.set(part, !wanted);
    if (typeof part === 'string' || part.kind === 'setting') return;
    if (part.kind !== 'contact') {
      for (const inner of part.parts) follow(inner, part.kind === 'none' ? !wanted : wanted);
    } else if (waiting.includes(part.chart)) {
      for (const term of termsAwaited(part.tag, state[part.chart.index] as ChartState))
        follow(part.chart.conditions.get(term.condition) as Circuit, term.wanted);
    }
  }
  follow(circuit, true);
  return causes;
}

const regionOf = (node: AnyStateNode): AnyStateNode => (node.parent?.parent ? regionOf(node.parent) : node);
const hasTag = (node: AnyStateNode, tag: string): boolean =>
  node.tags.includes(tag) || Object.values<AnyStateNode>(node.states).some((child) => hasTag(child, tag));

type Terms = { condition: string; wanted: boolean }[];
const AWAITED = new WeakMap<ChartState, Record<string, Terms>>();

/**
 * The terms on the arrows out of a chart's active states. Of a parallel chart, only regions that have the tag
 * count.
 */
function termsAwaited(tag: string, state: ChartState): Terms {
  const byTag = AWAITED.get(state) ?? {};
  AWAITED.set(state, byTag);
  byTag[tag] ??= state.nodes
    .filter((node) => node.machine.root.type !== 'parallel' || hasTag(regionOf(node), tag))
    .flatMap(({ always = [] }) => always.flatMap(({ guard }) => termsOf(String(guard))))
    .flatMap((term) => conditionOf(term) ?? []);
  return byTag[tag];
}
