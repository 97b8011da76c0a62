import { isDeepStrictEqual } from 'node:util';
import { readLine } from '../file.js';
import type { Line } from '../track.js';
import type { System } from './course.js';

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
