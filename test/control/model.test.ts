import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineRig } from '../../src/app/rig/rig.js';
import { Replay } from '../../src/core/replay.js';
import { stepsOf } from '../support/cases.js';
import { CORNERS } from './corners.js';
import { createModel } from './model.js';

/** What may go wrong. Those that lead furthest are listed twice, and `+` joins inputs that change together. */
const FAULTS = `OCC TB ADC LAT DOOR_CLOSED DOOR_OBSTRUCTED DOOR_OBSTRUCTED DOOR_ISOLATED CLOSE_REQ REOPEN_REQ GAP GAP
  PSD_ALARM HDO OVERRIDE OVERRIDE RESET LOCAL LOCAL_OPEN LOCAL_CLOSE LOCAL+LOCAL_OPEN LOCAL+LOCAL_CLOSE GAP_BYPASS
  EVACUATE STALE RELAY_FAULT ODR_UP ATC_UP`.split(/\s+/);
/** These do harm by falling. */
const USUALLY_ON = /^(OCC|TB|LAT|DOOR_CLOSED)/;
/** On and beside the timers, where an input and a deadline meet. */
const WAITS = [0, 1, 100, 499, 500, 501, 999, 1000, 1001, 1999, 2000, 2001, 2999, 3000, 3001, 4999, 5000, 5001];
/** `DOORS` is every DOOR_CLOSED_n. */
const STOP = [
  { OCC: 1 },
  { TB: 1, ADC: 1 },
  { ADC: 0, DOORS: 0 },
  {},
  { CLOSE_REQ: 1 },
  { ADC: 1, CLOSE_REQ: 0 },
  {},
  { DOORS: 1 },
  {},
  { ADC: 0 },
  { TB: 0 },
  { OCC: 0 },
  {},
];

const oneOf = (...values) => fc.constantFrom(...values);
const platform = fc.record({
  line: oneOf(5, 6),
  close: oneOf('sequential', 'simultaneous'),
  doors: oneOf(2, 3),
  doorOrders: oneOf('common', 'per-door'),
  supervision: oneOf('basic', 'strict'),
  timing: fc.record({
    dwell: oneOf(20_000, 12_000, 8000, 3000),
    signalRoomDelay: oneOf(0, 0, 500, 2000),
    followTimeout: oneOf(5000, 5000, 1000),
    reopenConfirm: oneOf(500, 500, 1000, 3000),
    retryWait: oneOf(2000, 500, 500, 5000),
  }),
});

const wait = oneOf(...WAITS);
/** One input goes wrong for a while. `pick` chooses among the run's few suspects, so that the same faults meet often. */
const glitch = fc.record({ pick: fc.nat(99), door: fc.nat(5), delay: wait, lasts: oneOf(...WAITS, 10_000, 60_000) });
const step = fc.record({ wait, glitches: fc.array(glitch, { maxLength: 2 }) });
const run = fc.record({
  platform,
  wild: oneOf(false, false, false, true),
  suspects: fc.array(oneOf(...FAULTS), { minLength: 2, maxLength: 8 }),
  steps: fc.array(step, { maxLength: 3 * STOP.length, size: 'max' }),
});

/** The instants of a run in order, each with the inputs that change in it. A wild run has no stops, only noise. */
function scriptOf({ platform: { doors }, wild, suspects, steps }) {
  const instants = new Map();
  const set = (t, name, level) => instants.set(t, { ...instants.get(t), [name]: level });
  const setAll = (t, { DOORS, ...others }) => {
    for (const name in others) set(t, name, others[name]);
    for (let door = 1; door <= doors && DOORS !== undefined; door++) set(t, `DOOR_CLOSED_${door}`, DOORS);
  };
  const pool = [...suspects, ...suspects, 'TB', 'OCC', 'ADC', 'DOOR_CLOSED', 'TB+OCC'];
  let t = 0;
  setAll(t, { LAT: 1, DOORS: 1 });
  steps.forEach(({ wait, glitches }, index) => {
    t += wait;
    if (!wild) setAll(t, STOP[index % STOP.length]);
    for (const { pick, door, delay, lasts } of glitches) {
      const family = pool[pick % pool.length];
      const name = family.startsWith('DOOR') ? `${family}_${1 + (door % doors)}` : family;
      for (const each of name.split('+')) {
        const level = each === 'ADC' ? door % 2 : USUALLY_ON.test(each) ? 0 : 1;
        set(t + delay, each, level);
        set(t + delay + lasts, each, 1 - level);
      }
    }
  });
  instants.set(Math.max(...instants.keys()) + 8000, {});
  return [...instants].sort(([a], [b]) => a - b);
}

/** The outputs that are on, at each instant where they differ from the instant before. */
function timeline() {
  const entries = [];
  const note = (t, levels) => {
    const on = Object.keys(levels)
      .filter((name) => levels[name])
      .sort()
      .join(' ');
    if (entries.at(-1)?.t === t) entries.pop();
    if (entries.at(-1)?.on !== on) entries.push({ t, on });
  };
  return { entries, note };
}

function runController(settings, script) {
  const { entries, note } = timeline();
  const levels = {};
  const replay = new Replay(
    settings,
    (t, changes) => note(t, Object.assign(levels, changes)),
    (t, text) => expect.fail(`the gate had to act at ${t} ms: ${text}`),
  );
  for (const [t, inputs] of script) replay.feed(t, inputs);
  return entries;
}

const SITUATIONS = {
  'a code after a dwell': ({ train }, { ATC }) => ATC && train.hadCode,
  'an interrupted dwell': ({ dwell }) => dwell.state === 'interrupted',
  'a dwell that is still owed': ({ dwell }) => dwell.owed,
  'a dwell that waits for ATC to drop': ({ dwell }) => dwell.waits,
  'a blocked line': ({ dwell }) => dwell.blocked,
  'a close on request': ({ unit }) => unit.mode === 'following' && unit.requested,
  'a reopening after the dwell': ({ unit, dwell }) => unit.mode === 'open' && dwell.state === 'none',
  'a local order': ({ unit }) => unit.mode === 'localOpen' || unit.mode === 'localClose',
  'a jammed door': ({ drives }) => drives.some(({ state }) => state === 'jammed'),
  'doors that gave up on GAP': ({ drives }) => drives.some(({ state }) => state === 'gaveUpOnGap'),
  'an obstacle at a train that may be moving': ({ drives, train }) => train.moving && drives[0].retrying,
  'a latched gap': ({ latch }) => latch.gap,
  'an evacuation': ({ latch }) => latch.evacuated,
  'a door opened by hand': ({ doors }) => doors.some(({ latched }) => latched),
  'a contact that never moved': ({ latch }) => latch.contact || latch.adc,
  'a lapsed bypass': ({ lapsed }) => lapsed.OVERRIDE || lapsed.GAP_BYPASS,
};

function runModel(settings, script, reached) {
  const { entries, note } = timeline();
  const model = createModel(settings);
  const update = (t, inputs) => {
    const levels = model.update(t, inputs);
    note(t, levels);
    for (const name in SITUATIONS) if (SITUATIONS[name](model.state, levels)) reached.add(name);
  };
  for (const [t, inputs] of script) {
    while (model.deadline() < t) update(model.deadline(), {});
    update(t, inputs);
  }
  return entries;
}

test.each(CORNERS)(
  "the controller gives the model's outputs in a rare corner: %s",
  (inputs, { timing, ...definition } = {}) => {
    const rig = defineRig({ doors: 2, ...definition });
    const settings = { ...rig, timing: { ...rig.timing, ...timing } };
    const steps = stepsOf(inputs.replace(/^0 /, '0 LAT=1 D=1 ').replace(/^(?!0 |[AS])/, '0 LAT=1 D=1; '));
    const script = [...steps, [steps.at(-1)[0] + 8000, {}]];
    expect(runController(settings, script)).toEqual(runModel(settings, script, new Set()));
  },
);

test('the controller gives the outputs of the reference model at every instant', () => {
  const runsWith = Object.fromEntries(Object.keys(SITUATIONS).map((name) => [name, 0]));
  fc.assert(
    fc.property(run, (chosen) => {
      const { timing, ...definition } = chosen.platform;
      const settings = { ...defineRig(definition), timing: { ...timing, lampWarning: 10_000 } };
      const script = scriptOf(chosen);
      const reached = new Set();
      expect(runController(settings, script), JSON.stringify(script)).toEqual(runModel(settings, script, reached));
      for (const name of reached) runsWith[name]++;
    }),
    { seed: 5678, numRuns: 300 },
  );
  for (const name in runsWith) expect(runsWith[name], name).toBeGreaterThanOrEqual(3);
});

test("it does so with any rig's tries and lamp warning", () => {
  const reached = new Set();
  fc.assert(
    fc.property(run, oneOf(1, 2, 5), oneOf(0, 2500, 30_000), (chosen, closeTries, lampWarning) => {
      const { timing, ...definition } = chosen.platform;
      const settings = { ...defineRig({ ...definition, closeTries }), timing: { ...timing, lampWarning } };
      const script = scriptOf(chosen);
      expect(runController(settings, script), JSON.stringify(script)).toEqual(runModel(settings, script, reached));
    }),
    { seed: 16, numRuns: 80 },
  );
  expect([...reached]).toEqual(expect.arrayContaining(['a jammed door', 'doors that gave up on GAP']));
});
