// The aspect chart shows what every block displays under fixed block, for each position of a train.

import { patternLength } from '../braking.js';
import { type Table, tenths } from '../present.js';
import { type Line, lengthOf, toKmh, topSpeedOver } from '../track.js';
import { refuseOversize } from './common.js';

export interface Aspect {
  aspect: string;
  /** This is null for the occupied block. */
  kmh: number | null;
}

export type AspectChart = ReturnType<typeof aspectChart>;

/** Puts a train in each block in turn, and lists every block's aspect. None is above its block's own top speed. */
export function aspectChart(line: Line) {
  const { track, vehicle, steps } = line;
  refuseOversize(line.blocks.length, 'blocks');
  const blocks = line.blocks.map((block) => ({
    ...block,
    top: Math.min(block.topSpeed ?? vehicle.maxSpeed, topSpeedOver(track, vehicle, block)),
  }));
  const shownAt = (speed: number, aspect?: string): Aspect => {
    const kmh = tenths(toKmh(speed));
    return { aspect: aspect ?? String(kmh), kmh };
  };
  const rows = blocks.map(({ name }, occupied) => ({
    occupied: name,
    aspects: blocks.map(({ top }, index): Aspect => {
      if (index === occupied) return { aspect: 'train', kmh: null };
      const step = steps[occupied - index - 1];
      return step && step.speed <= top ? shownAt(step.speed, step.aspect) : shownAt(top);
    }),
  }));

  // A train starts to brake only when it enters a block with a lower aspect. An overrun is an occupied block that a
  // train could not stop short of, from one of those places.
  const overruns = blocks.filter(({ from: entry }, occupied) =>
    blocks.slice(0, occupied).some(({ to, top }, index) => {
      const back = occupied - index - 1;
      if (back > steps.length) return false;
      return to + patternLength(track, vehicle, to, Math.min(top, steps[back]?.speed ?? top)) > entry;
    }),
  );
  return {
    blocks: blocks.map((block) => ({
      name: block.name,
      fromM: tenths(block.from),
      lengthM: tenths(lengthOf(block)),
      topKmh: tenths(toKmh(block.top)),
    })),
    rows,
    overruns: overruns.map((block) => block.name),
  };
}

export function aspectTable({ blocks, rows, overruns }: AspectChart): Table {
  const warning = `These steps alone cannot stop a train short of ${overruns.join(', ')}. Add a step, or lower one.`;
  return {
    title: 'Aspect chart, fixed block: one row for each occupied block. Trains run to the right.',
    rows: [
      ['Block', ...blocks.map((block) => block.name)],
      ['Length (m)', ...blocks.map((block) => String(Math.round(block.lengthM)))],
      ['Top speed', ...blocks.map((block) => String(block.topKmh))],
      ...rows.map(({ occupied, aspects }) => [`Train in ${occupied}`, ...aspects.map(({ aspect }) => aspect)]),
    ],
    notes: overruns.length ? [warning] : [],
  };
}
