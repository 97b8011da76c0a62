import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isPermissive, PLATFORM_OUTPUTS, plantInputs } from '../../src/base/signals/names.js';
import { hazardSettings, InvariantWatch } from '../../src/judges/verdicts/invariant-watch.js';
import { plantBench } from './support.js';

const INPUTS = plantInputs(2);
const RELAYS = PLATFORM_OUTPUTS.filter(isPermissive);
const LINKS = ['twc', 'radio', 'io'];
const SWITCHES = ['hold', 'override', 'gapBypass', 'evacuate'];
const oneOf = (values) => fc.constantFrom(...values);
const action = (name, shape) => fc.record({ action: fc.constant(name), ...shape });

const command = fc.oneof(
  action('sendTrain', {}),
  action('reset', {}),

  ...SWITCHES.map((name) => action(name, { on: fc.boolean() })),
  action('press', { button: oneOf(['open', 'close', 'reopen', 'switch', 'start']) }),
  action('pressOpposite', { button: oneOf(['close', 'reopen']) }),
  action('obstruct', { door: oneOf(['train', 1, 2]), times: oneOf([undefined, 0, 1, 3]) }),
  action('forceOpen', { door: oneOf([1, 2]), on: fc.boolean() }),
  action('force', { signal: oneOf(INPUTS), value: oneOf([true, false, null]) }),
  action('force', { signal: oneOf(['OCC', 'TB', 'ADC']), value: oneOf([true, false, null]) }),
  action('link', { link: oneOf(LINKS), up: fc.boolean() }),
  action('relay', { relay: oneOf(RELAYS), state: oneOf(['welded', 'dead', 'sound']) }),
);

const LIFTED = [
  ...['train', 1, 2].map((door) => ({ action: 'obstruct', door, times: 0 })),
  ...[1, 2].map((door) => ({ action: 'forceOpen', door, on: false })),
  ...INPUTS.map((signal) => ({ action: 'force', signal, value: null })),
  ...LINKS.map((link) => ({ action: 'link', link, up: true })),
  ...RELAYS.map((relay) => ({ action: 'relay', relay, state: 'sound' })),
];

const mode = oneOf(['auto', 'manual']);
const platform = fc.record({
  line: oneOf([5, 6]),
  close: oneOf(['sequential', 'simultaneous', 'matched']),
  doorOrders: oneOf(['common', 'per-door']),
  supervision: oneOf(['basic', 'strict']),
  plant: fc.record({ train: fc.record({ open: mode, close: mode }) }),
});
const steps = fc.array(fc.tuple(oneOf([0, 30, 400, 2500, 7000, 20_000]), command), { maxLength: 25, size: 'max' });

test('whatever is done to it, trains flow again once the faults are lifted and RESET is given', async () => {
  const property = fc.asyncProperty(platform, steps, async (definition, script) => {
    const { bench, clock, act, stops, records } = await plantBench(definition);
    for (const [ms, each] of script) {
      clock.advance(ms);
      act(each);
    }
    for (const each of LIFTED) expect(act(each)).toBeUndefined();
    clock.advance(1000);
    for (const action of SWITCHES) expect(act({ action, on: false })).toBeUndefined();
    // A relay that is moving at the very instant of a reset is not yet proved.
    clock.advance(7);
    act({ action: 'reset' });
    if (definition.supervision === 'strict') {
      // A contact that was stuck through a dwell is named only as that dwell ends.
      clock.advance(60_000);
      act({ action: 'reset' });
    }
    const before = stops.length;
    const flowed = clock.advanceUntil(() => stops.length === before + 3, 900_000);
    expect(flowed, JSON.stringify(records.slice(-15))).toBe(true);
    expect([...bench.alarms.keys()]).toEqual([]);
    const watch = new InvariantWatch({ hazards: hazardSettings(bench.header) });
    records.forEach(watch.listener);
    expect(watch.verdicts().filter(({ result }) => result !== 'held')).toEqual([]);
  });
  await fc.assert(property, { seed: 21, numRuns: 300 });
});
