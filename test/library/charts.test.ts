import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createActor, initialTransition, SimulatedClock, transition } from 'xstate';
import { defineRig } from '../../src/app/rig/rig.js';
import { machines, platformLogic } from '../../src/charts.js';
import { Controller } from '../../src/core/controller.js';
import { randomRun } from '../support/random-run.js';

function started(logic, clock = new SimulatedClock()) {
  const actor = createActor(logic, { clock }).start();
  const on = () => Object.entries(actor.getSnapshot().context.outputs).flatMap(([name, level]) => (level ? name : []));
  return { actor, clock, on, set: (set) => actor.send({ type: 'inputs', set }) };
}

test('each machine is under its id, and starts in an actor', () => {
  for (const [id, machine] of Object.entries(machines)) {
    expect([machine.id, started(machine).actor.getSnapshot().status]).toEqual([id, 'active']);
  }
});

test('a machine follows its conditions and its named delays in an actor', () => {
  const { actor, clock, set } = started(machines.lctc.provide({ delays: { dwell: 30_000 } }));
  const has = (tag) => actor.getSnapshot().hasTag(tag);
  set({ berthed: 1, LAT: 1 });
  clock.increment(29_999);
  expect([has('ODR'), has('flashingLamp'), has('ZSR')]).toEqual([true, true, false]);
  clock.increment(1);
  expect([has('ODR'), has('ZSR')]).toEqual([false, true]);
});

test('a whole stop runs in an actor, on a simulated clock', () => {
  const { actor, clock, on, set } = started(platformLogic({ doors: 2, timing: { signalRoomDelay: '2s' } }));
  set({ LAT: 1, DOOR_CLOSED: 1 });
  expect(on()).toEqual(['ZSR', 'PADC', 'ATC']);
  set({ OCC: 1, TB: 1, ADC: 1 });
  set({ ADC: 0, DOOR_CLOSED: 0 });
  expect(on()).toEqual(['ODR', 'ODL', 'DWELL_LAMP', 'PSD_OPEN']);

  const lamp = [];
  actor.subscribe(({ context }) => lamp.push(context.outputs.DWELL_LAMP));
  clock.increment(20_000);
  expect(on()).toEqual(['ZSR', 'PSD_CLOSE']);
  expect(lamp.join('').match(/10/g)).toHaveLength(10);

  set({ ADC: 1, DOOR_CLOSED: 1 });
  clock.increment(1999);
  expect(actor.getSnapshot().context.outputs.ATC).toBe(0);
  clock.increment(1);
  expect(actor.getSnapshot().context).toMatchObject({ outputs: { ATC: 1 }, charts: { stop: { atPlatform: 'code' } } });
});

test('on random inputs the actor gives the outputs of the controller that `run` uses', () => {
  fc.assert(
    fc.property(randomRun, ({ rig, steps }) => {
      const { clock, on, set } = started(platformLogic(rig));
      const controller = new Controller(defineRig(rig));
      controller.update(0, { STALE: 0 });
      for (const [t, inputs] of steps) {
        clock.set(t);
        controller.update(t);
        expect(on().sort()).toEqual([...controller.on].sort());
        set(inputs);
        controller.update(t, inputs);
        expect(on().sort()).toEqual([...controller.on].sort());
      }
    }),
    { seed: 23, numRuns: 25 },
  );
});

test('with no clock given, it runs in real time', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const actor = createActor(platformLogic('wiring/modbus-starter.yaml')).start();
  actor.send({ type: 'inputs', set: { OCC: 1, TB: 1, LAT: 1 } });
  const { dwell } = defineRig().timing;
  vi.advanceTimersByTime(dwell - 1);
  expect(actor.getSnapshot().context.outputs.ODR).toBe(1);
  vi.advanceTimersByTime(1);
  expect(actor.getSnapshot().context.outputs.ODR).toBe(0);
});

test('its transitions are pure, so actors share nothing and a snapshot is plain data', () => {
  const logic = platformLogic({ doors: 1 });
  const [first, second] = [started(logic), started(logic)];
  first.set({ LAT: 1, DOOR_CLOSED_1: 1, OCC: 1, GAP: 1 });
  first.set({ GAP: 0 });
  second.set({ LAT: 1, DOOR_CLOSED_1: 1, OCC: 1 });
  const snapshot = JSON.parse(JSON.stringify(first.actor.getPersistedSnapshot()));
  const restored = createActor(logic, { snapshot }).start();
  restored.send({ type: 'inputs', set: { OCC: 0 } });
  expect([second.on().includes('ATC'), restored.getSnapshot().context.outputs.ATC]).toEqual([true, 0]);

  const [initial] = initialTransition(logic);
  const [next] = transition(logic, initial, { type: 'inputs', set: { DOOR_CLOSED_1: 1 } });
  expect([initial.context.outputs.ATC, next.context.outputs.ATC]).toEqual([0, 1]);
});

test.each([
  [{ TBB: 1 }, /unknown signal "TBB"/],
  [{ ATC: 1 }, /"ATC" is an output/],
  [{ DOOR_CLOSED_2: 0 }, /numbered 1 to 1/],
  [{ DOOR_CLOSED_1: '0' }, /Give the number/],
  [{ DOOR_CLOSED_1: -1 }, /cannot be -1/],
  [undefined, /has no inputs/],
])('%j fails the actor, with every output off', (wrong, message) => {
  const { actor, on, set } = started(platformLogic({ doors: 1 }));
  const error = vi.fn();
  actor.subscribe({ error });
  set({ LAT: 1, DOOR_CLOSED_1: 1 });
  set(wrong);
  expect([actor.getSnapshot().status, on()]).toEqual(['error', []]);
  expect(error.mock.calls[0][0].message).toMatch(message);
});

test.each([
  ['the same clock', (clock) => clock],
  ['a new clock', () => new SimulatedClock()],
])('restored in a dwell on %s, it ends that dwell on time', (_, clockAfter) => {
  const logic = platformLogic({ doors: 1 });
  const { actor, clock, set } = started(logic);
  clock.increment(100_000);
  set({ OCC: 1, TB: 1, LAT: 1 });
  clock.increment(5000);
  set({ HDO: 0 });
  const snapshot = JSON.parse(JSON.stringify(actor.getPersistedSnapshot()));
  actor.stop();

  const later = clockAfter(clock);
  const restored = createActor(logic, { snapshot, clock: later }).start();
  later.increment(14_999);
  expect(restored.getSnapshot().context.outputs.ODR).toBe(1);
  later.increment(1);
  expect(restored.getSnapshot().context.outputs.ODR).toBe(0);
});

test('a simulated clock that cannot tell the time is refused, since every timer would be wrong', () => {
  const hidden = new SimulatedClock();
  const clock = { setTimeout: hidden.setTimeout.bind(hidden), clearTimeout: hidden.clearTimeout.bind(hidden) };
  const { actor, on, set } = started(platformLogic({ doors: 1, timing: { dwell: '1h' } }), clock);
  const error = vi.fn();
  actor.subscribe({ error });
  set({ OCC: 1, TB: 1 });
  hidden.increment(3_600_000);
  expect([on(), error.mock.calls[0][0].message]).toEqual([[], expect.stringContaining('now()')]);
});

test.each([null, 5, new URL('file:///rig.yaml')])('%s is not taken for the default rig', (rig) => {
  expect(() => platformLogic(rig)).toThrow(/not a rig/);
});
