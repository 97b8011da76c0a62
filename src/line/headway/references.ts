// The figures that the simulation is compared with: the textbook formulas, and the published study of Line 2.

import { isDeepStrictEqual } from 'node:util';
import { safeDistance } from '../braking.js';
import { readLine } from '../file.js';
import { type Line, lengthOf, levelled } from '../track.js';
import type { System } from './course.js';

/**
 * Textbook figures for level track at top speed, in metres and seconds. They are a check on the simulation, which never
 * uses them.
 */
export function closedForm({ track, vehicle, blocks, steps }: Line) {
  const { length, maxSpeed, acceleration, braking } = vehicle;
  const safe = safeDistance(levelled(track), vehicle, 0, maxSpeed);
  const block = Math.max(...blocks.map(lengthOf));
  const restricted = steps.filter((step) => step.speed < maxSpeed).length * block;

  // The trains are closest when the follower starts to brake for the platform. The train ahead must have run this far
  // from the platform by then.
  const clearing = length + safe - maxSpeed ** 2 / (2 * braking);
  const accelerating = Math.min(clearing, maxSpeed ** 2 / (2 * acceleration));
  const leaving = Math.sqrt((2 * accelerating) / acceleration) + (clearing - accelerating) / maxSpeed;
  const dwell = Math.max(...track.stations.map((station) => station.dwell));
  return {
    safeDistanceM: safe,
    openLineFixedS: (Math.max(restricted, safe) + block + length) / maxSpeed,
    openLineMovingS: (safe + length) / maxSpeed,
    stationMovingS: maxSpeed / braking + dwell + leaving,
  };
}

export interface Published {
  minHeadwayS: number;
  /** Each train's arrival at the last station, counted from the first train's arrival at the first station. */
  arrivalsS: number[];
}

const LINE_2: Record<System, Published> = {
  fixed: { minHeadwayS: 104, arrivalsS: Array.from({ length: 20 }, (_, train) => 522.5 + 104 * train) },
  moving: {
    minHeadwayS: 79,
    arrivalsS: [
      526.5, 606, 685, 765.5, 845.5, 924.5, 1004.5, 1083, 1163, 1243, 1321.5, 1401, 1481.5, 1560.5, 1640, 1720.5, 1799,
      1878, 1958.5, 2037.5,
    ],
  },
};

/** The published figures, for comparison only, if `line` is the bundled Line 2 with nothing changed. */
export function publishedFor(line: Line): Record<System, Published> | undefined {
  return isDeepStrictEqual({ ...line, name: '' }, { ...readLine('line2'), name: '' }) ? LINE_2 : undefined;
}
