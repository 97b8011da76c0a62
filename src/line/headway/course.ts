import { safeDistance } from '../braking.js';
import type { Orders } from '../driving.js';
import { type Block, type Line, lengthOf, levelled, type Span, type Track } from '../track.js';

export const SYSTEMS = ['fixed', 'moving'] as const;
export type System = (typeof SYSTEMS)[number];

export const TITLES: Record<System, string> = { fixed: 'Fixed block', moving: 'Moving block' };

export function bySystem<Value>(valueFor: (system: System) => Value): Record<System, Value> {
  return { fixed: valueFor('fixed'), moving: valueFor('moving') };
}

/**
 * A line under one block system. The span adds level track at both ends, long enough for a train to meet the first
 * station and leave the last as it would any other.
 */
export interface Course extends Span {
  line: Line;
  track: Track;
  /** The line's blocks, with the first and last repeated to cover the added track. Moving block has none. */
  blocks: Span[];
  /** What the signalling tells a train whose head is at `head`, with the tail of the train ahead at `tail`. */
  ordersBehind(head: number, tail: number): Orders;
}

export function courseOf(line: Line, system: System): Course {
  const { track, vehicle, blocks, steps } = line;
  const [first = track, last = track] = [blocks[0], blocks.at(-1)];
  const reach = (block: Span) =>
    vehicle.length + safeDistance(levelled(track), vehicle, 0, vehicle.maxSpeed) + (steps.length + 1) * lengthOf(block);
  const span = { from: track.from - reach(first), to: track.to + reach(last) };
  if (system === 'moving')
    return { ...span, line, track, blocks: [], ordersBehind: (_, tail) => ({ authority: tail }) };

  const repeated = (block: Span, side: -1 | 1, distance: number) =>
    Array.from({ length: Math.ceil(distance / lengthOf(block)) + 1 }, (_, n) => {
      const shift = side * (n + 1) * lengthOf(block);
      return { from: block.from + shift, to: block.to + shift };
    });
  const laid = [
    ...repeated(first, -1, first.from - span.from + vehicle.length).reverse(),
    ...blocks,
    ...repeated(last, 1, span.to - last.to),
  ];
  const starts = laid.map((block) => block.from);
  return {
    ...span,
    line,
    track: { ...track, limits: [...track.limits, ...blocks.flatMap(limitOf)] },
    blocks: laid,
    ordersBehind(head, tail) {
      const occupied = countBelow(starts, tail) - 1;
      const between = occupied - countBelow(starts, head);
      // The steps alone would not stop a train that is too fast for its blocks, so the occupied block is guarded too.
      return { authority: starts[occupied] ?? tail, code: steps[between]?.speed };
    },
  };
}

const limitOf = ({ from, to, topSpeed }: Block) => (topSpeed ? [{ from, to, speed: topSpeed }] : []);

function countBelow(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? value) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
