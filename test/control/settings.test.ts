import { expect, test } from 'vitest';
import { defineRig } from '../../src/app/rig/rig.js';
import { mockBench } from '../../src/index.js';
import { psdctl, scratch } from '../support/system.js';

test.each([
  [1, 'one try'],
  [3, 'three tries'],
  [10, 'ten tries'],
])('rule 16: with closeTries %i, a door tries that often, and its alarm says so', async (closeTries, words) => {
  const bench = await mockBench({ doors: 1, closeTries });
  bench.set({ OCC: 1, TB: 1 });
  bench.set({ DOOR_CLOSED_1: 0 });
  bench.advance('2s');
  bench.set({ ADC: 1 });
  let tries = 0;
  for (; bench.level('PSD_CLOSE') && tries < 20; tries++) {
    bench.set({ DOOR_OBSTRUCTED_1: 1 });
    bench.set({ DOOR_OBSTRUCTED_1: 0 });
    bench.advance('2s');
  }
  expect([tries, bench.level('PSD_OPEN')]).toEqual([closeTries, 1]);
  expect(bench.alarms()).toEqual([expect.stringContaining(`Door 1 is still obstructed after ${words}.`)]);
});

test('with one try, a reset that fails at once blames the door that is obstructed now', async () => {
  const bench = await mockBench({ doors: 2, closeTries: 1 });
  bench.set({ OCC: 1, TB: 1, DOOR_CLOSED: 0 });
  bench.advance('2s');
  bench.set({ ADC: 1, DOOR_OBSTRUCTED_1: 1 });
  bench.set({ DOOR_OBSTRUCTED_1: 0, DOOR_OBSTRUCTED_2: 1 });
  expect(bench.alarms()).toEqual([expect.stringMatching(/^Door 1 is still obstructed/)]);
  bench.set({ RESET: 1 });
  expect(bench.alarms()).toEqual([expect.stringMatching(/^Door 2 is still obstructed/)]);
  bench.set({ RESET: 0, DOOR_OBSTRUCTED_2: 0, DOOR_ISOLATED_1: 1 });
  expect(bench.level('PSD_CLOSE')).toBe(0);
});

test.each([0, 11, 2.5])('closeTries cannot be %d', (closeTries) => {
  expect(() => defineRig({ closeTries })).toThrow(/closeTries/);
});

const SCENARIO = `
version: 1
name: Five tries, after a short warning
doors: 2
closeTries: 5
timing: { lampWarning: 4s }
steps:
  - send: train
  - until: { TB: 1 }
  - obstruct: 2
  - expect: { DLFR: 1 }
    after: dwell - lampWarning
  - until: { alarm: jammed, says: five tries }
  - wait: 5s
`;

test('a recording keeps both settings, so the monitors pass it and a replay repeats it', () => {
  const { dir, path, write } = scratch();
  expect(psdctl(['test', write('five.yaml', SCENARIO), '--traces', dir]).stdout).toMatch(/^PASS: 1 passed/m);
  const trace = path('five.line5.sequential.jsonl');
  expect(psdctl(['check', trace, '--hazards']).status).toBe(0);
  const rows = psdctl(['replay', trace]).stdout;
  const timeOf = (row) => Number(new RegExp(`^([\\d.]+),${row}$`, 'm').exec(rows)[1]);
  expect(timeOf('DLFR,1') - timeOf('ODR,1')).toBeCloseTo(16_000);
  expect(rows.match(/PSD_CLOSE,1/g)).toHaveLength(5);
});
