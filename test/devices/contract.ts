import { describe, expect, onTestFinished, type TestContext, test } from 'vitest';
import type { Clock } from '../../src/base/time/clock.js';
import type { Device } from '../../src/core/loop/device.js';
import { until } from '../support/system.js';

/** A device that is not yet open, and the far end of its wires. Levels are logical: undo `invert` yourself. */
export interface Fixture {
  device: Device;
  clock: Clock;
  setInput?(signal: string, level: 0 | 1): unknown;
  output?(signal: string): number | Promise<number>;
  /** Turns an output on behind the driver's back, as a crashed run would leave it. Omit if it cannot be so. */
  leaveOn?(signal: string): unknown;
  /** Makes the device unreachable, by any means, until `restore`. */
  cut?(): unknown;
  restore?(): unknown;
}

export interface Harness {
  /** Inputs that hold a level. They start at 0. */
  inputs: string[];
  /** Outputs that the far end can see. May be empty. */
  outputs: string[];
  /** Real hardware has no far end that a test can work, so its fixture needs only `device` and `clock`. */
  hardware?: boolean;
  start(context: TestContext): Fixture | Promise<Fixture>;
}

/** `TEST_PORT`, if `TEST_DEVICE` says that a device of this type is on it. */
export function hardwarePort(type: string): string | undefined {
  return (process.env.TEST_DEVICE ?? 'modbus-rtu') === type ? process.env.TEST_PORT : undefined;
}

/** Opens a device until the test ends, and keeps what it reports. */
export function listenTo(device: Device, onSample = (_changes) => {}) {
  const seen = {
    healthy: false,
    levels: {},
    /** Every sample and loss, in order. */
    events: [],
    losses: [],
    alarms: {},
    notes: [],
    samples: 0,
    write: (changes) => new Promise<void>((done) => device.write(changes, done)),
  };
  device.open({
    sampled(changes, at) {
      seen.events.push({ changes: { ...changes }, at, first: !seen.healthy });
      seen.healthy = true;
      seen.samples++;
      Object.assign(seen.levels, changes);
      onSample(changes);
    },
    lost({ reason }) {
      seen.events.push({ reason });
      seen.losses.push(reason);
      seen.healthy = false;
      seen.levels = {};
    },
    alarm: (id, text) => Object.assign(seen.alarms, { [id]: text }),
    noted: (note) => seen.notes.push(note),
  });
  onTestFinished(() => device.close());
  return seen;
}

const all = (signals, level) => Object.fromEntries(signals.map((signal) => [signal, level]));
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** What every driver owes the bench. Give timeouts that a stalled machine will not reach by accident. */
export function deviceContract(title: string, { inputs, outputs, hardware, start }: Harness): void {
  const opened = async (context, before = (_fixture) => {}) => {
    const fixture = await start(context);
    await before(fixture);
    const seen = listenTo(fixture.device);
    await until(() => seen.healthy);
    const on = async () => {
      const levels = await Promise.all(outputs.map((signal) => fixture.output(signal)));
      return outputs.filter((_, index) => levels[index]);
    };
    const outputsBecome = (signals) => until(async () => String(await on()) === String(signals));
    return { fixture, seen, outputsBecome };
  };

  describe(`${title} keeps the device contract`, () => {
    test('the first sample has every input, and samples keep coming in time order', async (context) => {
      const { fixture, seen } = await opened(context);
      // A device that never goes stale need not repeat itself.
      await until(() => seen.samples >= 3 || fixture.device.staleAfterMs === Number.POSITIVE_INFINITY);
      const samples = seen.events.filter((event) => event.changes);
      expect(Object.keys(samples[0].changes)).toEqual(expect.arrayContaining(inputs));
      const times = [...samples.map((sample) => sample.at), fixture.clock.now()];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect(fixture.device.staleAfterMs).toBeGreaterThan(0);
    });

    test('nothing is reported once it has closed, and closing twice is harmless', async (context) => {
      const { fixture, seen } = await opened(context);
      await fixture.device.close();
      const reported = seen.events.length;
      await fixture.device.close();
      await pause(100);
      expect(seen.events).toHaveLength(reported);
    });

    if (outputs.length) {
      test('each write is confirmed once', async (context) => {
        const { fixture, seen } = await opened(context);
        const confirmed = [];
        for (const level of [1, 0]) {
          fixture.device.write(all(outputs, level), () => confirmed.push(level));
          await until(() => confirmed.includes(level));
        }
        await fixture.device.close();
        expect(confirmed).toEqual([1, 0]);
        expect(seen.healthy).toBe(true);
      });
    }
    if (hardware) return;

    test('each input is reported when it changes, and only then', async (context) => {
      const { fixture, seen } = await opened(context);
      for (const signal of inputs) {
        for (const level of [1, 0] as const) {
          await fixture.setInput(signal, level);
          await until(() => seen.levels[signal] === level);
        }
      }
      const levels = {};
      for (const { changes, first } of seen.events.filter((event) => event.changes)) {
        for (const signal of inputs) if (!first && signal in changes) expect(changes[signal]).not.toBe(levels[signal]);
        Object.assign(levels, changes);
      }
    });

    test('a cut is reported, and it comes back by itself with every input and its outputs off', async (context) => {
      const { fixture, seen, outputsBecome } = await opened(context);
      if (outputs.length) await seen.write(all(outputs, 1));
      await fixture.cut();
      await until(() => !seen.healthy);
      await fixture.setInput(inputs[0], 1);
      await fixture.restore();
      await until(() => seen.healthy && seen.levels[inputs[0]] === 1);
      expect(seen.levels).toMatchObject(all(inputs.slice(1), 0));
      await outputsBecome([]);
    });

    test('closing settles though the device cannot be reached', async (context) => {
      const { fixture } = await opened(context);
      await fixture.cut();
      await expect(fixture.device.close()).resolves.toBeUndefined();
    });

    if (!outputs.length) return;

    test('opening turns off what was left on', async (context) => {
      const leaveOn = (fixture) => Promise.all(outputs.map((signal) => fixture.leaveOn?.(signal)));
      const { outputsBecome } = await opened(context, leaveOn);
      await outputsBecome([]);
    });

    test('a write moves its own output and no other', async (context) => {
      const { seen, outputsBecome } = await opened(context);
      for (const signal of outputs) {
        await seen.write({ [signal]: 1 });
        await outputsBecome([signal]);
        await seen.write({ [signal]: 0 });
      }
      await outputsBecome([]);
    });

    test('a write that cannot be delivered is done only once the loss is reported', async (context) => {
      const { fixture, seen } = await opened(context);
      await fixture.cut();
      const healthyWhenDone = await new Promise((resolve) =>
        fixture.device.write(all(outputs, 1), () => resolve(seen.healthy)),
      );
      expect(healthyWhenDone).toBe(false);
    });

    test('closing turns every output off', async (context) => {
      const { fixture, seen, outputsBecome } = await opened(context);
      await seen.write(all(outputs, 1));
      await outputsBecome(outputs);
      await fixture.device.close();
      await outputsBecome([]);
    });
  });
}
