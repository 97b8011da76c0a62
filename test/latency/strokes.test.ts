import { expect, test } from 'vitest';
import { Strokes } from '../../src/judges/latency/strokes.js';
import { script } from '../trace/script.js';

function strokesOf(...stops) {
  const strokes = new Strokes();
  for (const stop of stops)
    script(`-5000 !PSD_CLOSE !DOOR_CLOSED_1 !DOOR_CLOSED_2 | 1000 PSD_CLOSE | ${stop}`).forEach(strokes.listener);
  return strokes.summary();
}

test('a door that takes 100 ms longer at each stop has that trend, and its neighbour has none', () => {
  const stops = [4000, 4100, 4200, 4300].map((t) => `4000 DOOR_CLOSED_1 | ${t} DOOR_CLOSED_2`);
  expect(strokesOf(...stops)).toMatchObject([
    { door: 1, count: 4, meanMs: 3000, driftMs: 0 },
    { door: 2, count: 4, meanMs: 3150, minMs: 3000, maxMs: 3300, driftMs: 300 },
  ]);
});

test('an obstructed or interrupted stroke is not timed', () => {
  expect(strokesOf('2000 DOOR_OBSTRUCTED_2 | 4000 DOOR_CLOSED_1 | 9000 DOOR_CLOSED_2')).toMatchObject([
    { door: 1, driftMs: null },
  ]);
  expect(strokesOf('2000 !PSD_CLOSE | 2500 PSD_CLOSE | 3000 DOOR_CLOSED_1 DOOR_CLOSED_2')).toEqual([]);
});

test('nor is the short stroke of a door that was still opening', () => {
  expect(strokesOf('7000 DOOR_CLOSED_1 DOOR_CLOSED_2')).toEqual([]);
});
