import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { StopMeter } from '../../src/judges/latency/measure.js';
import { InvariantWatch } from '../../src/judges/verdicts/invariant-watch.js';

const forced = (signal, value) => [
  { action: 'force', signal, value },
  { action: 'force', signal, value: null },
];
const toggled = (action, key, first, rest = {}) => [first, !first].map((value) => ({ action, ...rest, [key]: value }));

/** Each is a trouble and its end. */
const TROUBLES = [
  forced('LAT', false),
  ...['GAP', 'PSD_ALARM', 'DOOR_ISOLATED_1', 'DOOR_OBSTRUCTED_2', 'LOCAL', 'REOPEN_REQ'].map((name) =>
    forced(name, true),
  ),
  toggled('hold', 'on', true),
  toggled('override', 'on', true),
  toggled('forceOpen', 'on', true, { door: 2 }),
  ...['twc', 'radio', 'io'].map((link) => toggled('link', 'up', false, { link })),
  [1, 0].map((times) => ({ action: 'obstruct', door: 1, times })),
  ['legacy', 'simultaneous'].map((name) => ({ action: 'case', name })),
  ['reopen', 'close'].map((button) => ({ action: 'press', button })),
];

test('in virtual time, where the controller takes no time, no trouble is billed to it', async () => {
  const trouble = fc.tuple(
    fc.constantFrom(...TROUBLES),
    fc.nat(16).map((n) => n * 500),
    fc.nat(24).map((n) => n * 500),
  );
  const rigs = fc.record({
    line: fc.constantFrom(5, 6),
    close: fc.constantFrom('sequential', 'simultaneous'),
    doorOrders: fc.constantFrom('common', 'per-door'),
    timing: fc.record({ signalRoomDelay: fc.constantFrom('0s', '2s') }),
  });
  const waits = new Set();
  await fc.assert(
    fc.asyncProperty(rigs, fc.array(trouble, { minLength: 1, maxLength: 3 }), async (settings, troubles) => {
      const clock = new VirtualClock();
      const rig = defineRig({ ...settings, doors: 2, plant: { driver: { closesAfter: '2s' } } });
      const bench = await Bench.create(rig, { clock });
      const stops = [];
      const watch = new InvariantWatch();
      bench.subscribe(new StopMeter(bench.header, (stop) => stops.push(stop)).listener);
      bench.subscribe(watch.listener);
      bench.start();
      clock.advanceUntil(() => bench.level('ODR'), 60_000);
      for (const [[begin, end], after, lasting] of troubles) {
        clock.after(3000 + after, () => bench.operate(begin, 'test'));
        clock.after(3000 + after + lasting, () => bench.operate(end, 'test'));
      }
      clock.after(30_000, () => bench.operate({ action: 'reset' }, 'test'));
      clock.advance(120_000);
      await bench.stop();
      for (const { breakdownMs, waitedFor } of stops) {
        expect(breakdownMs).toMatchObject({ controller: 0, unknown: 0 });
        for (const wait of waitedFor) waits.add(wait);
      }
      expect(watch.verdicts().filter(({ result }) => result !== 'held')).toEqual([]);
    }),
    { seed: 1, numRuns: 120 },
  );
  expect([...waits]).toEqual(expect.arrayContaining(['LAT', 'hold', 'alarm', 'obstruction', 'stale inputs']));
});
