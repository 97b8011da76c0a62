import { nextTick } from 'node:process';
import { didYouMean, InputError, quoted } from '../../base/errors.js';
import { type Bit, entriesOf, HEARTBEAT, type Levels, parseSignal } from '../../base/signals/names.js';
import { spreadOverDoors } from '../../base/signals/ranges.js';
import { VirtualClock } from '../../base/time/clock.js';
import { parseDuration } from '../../base/time/duration.js';
import type { StopMeasure } from '../../judges/latency/measure.js';
import { DEVICE_FAULTS, type DeviceFault } from '../../world/emulated/far-end.js';
import type { Field } from '../../world/emulated/field.js';
import type { DeviceType, RigDefinition, Simulable } from '../rig/definition.js';
import { defineRig, emulated, loadRig } from '../rig/rig.js';
import {
  build,
  type DoorKeys,
  type Inputs,
  type OpenOptions,
  type RunningBench,
  type SettableName,
} from './benches.js';

const USUAL_PATIENCE = '5min';

export interface EmulatedBench extends RunningBench {
  /** Moves virtual time on, by a duration such as `3.5s`. */
  advance(duration: string): Promise<void>;
  /**
   * Moves time on until the controller has these levels. Throws if that takes longer than `within`, which is 5 min by
   * default.
   */
  until(levels: Levels<DoorKeys> & Levels, within?: string): Promise<void>;
  /** Moves time on until a train gets its speed code, and returns the measurements of that stop. */
  nextStop(within?: string): Promise<StopMeasure>;
  /** Holds inputs at their terminals, as a switch or a stuck sensor would. */
  set<Given extends object>(inputs: Inputs<Given>): void;
  set(inputs: Levels<SettableName>): void;
  /** Lets the plant drive these inputs again, after `set` has held them. */
  release(...inputs: SettableName[]): void;
  /** Makes a device fail. The faults `silent` and `unplugged` last until you give the fault `none`. */
  fault(device: string, fault: DeviceFault): void;
  /** A wired signal's level at its device's terminal, whatever the controller believes. */
  terminal(signal: string): Bit;
}

export interface EmulatedOptions extends Pick<OpenOptions, 'onRecord'> {
  /** Called when a wired signal changes at its terminal. `t` is on the trace's clock. */
  onTerminal?(signal: string, level: Bit, t: number): void;
}

/** Runs a rig in virtual time with no hardware. Its real drivers talk to fake devices, which the plant drives. */
export async function emulatedBench<Type extends string = DeviceType, Simulated extends string = Simulable>(
  definition: string | RigDefinition<Type, Simulated>,
  { onTerminal, ...options }: EmulatedOptions = {},
): Promise<EmulatedBench> {
  const rig = emulated(typeof definition === 'string' ? loadRig(definition) : defineRig(definition));
  const clock = new VirtualClock();
  const { bench, running, stops } = await build(rig, clock, options);
  const field = bench.field as Field;
  field.onTerminal = onTerminal;
  bench.start();
  let isRunning = false;

  async function runUntil(done: () => boolean, within: string): Promise<boolean> {
    if (isRunning)
      throw new InputError('time is being moved on already', 'Put "await" before each call that moves it.');
    const end = clock.now() + parseDuration(within);
    isRunning = true;
    try {
      // The fake ports use promises, which must settle before time moves on.
      do await new Promise(nextTick);
      while (!done() && clock.step(end));
      return done();
    } finally {
      isRunning = false;
    }
  }
  async function expect(done: () => boolean, within: string, what: () => string): Promise<void> {
    if (!(await runUntil(done, within)))
      throw new Error([`${what()} within ${within}`, ...running.alarms()].join('. '));
  }
  const force = (levels: Levels<string>, held: boolean) => {
    for (const [signal, level] of entriesOf(spreadOverDoors(levels, rig.doors))) {
      running.operate({ action: 'force', signal, value: held ? Boolean(level) : null });
    }
  };

  return {
    ...running,
    advance: async (duration) => void (await runUntil(() => false, duration)),
    async until(levels, within = USUAL_PATIENCE) {
      const wanted = entriesOf(spreadOverDoors(levels, rig.doors));
      const isMet = ([signal, level]: [string, Bit]) => bench.level(signal) === Boolean(level);
      const unmet = () => wanted.flatMap((each) => (isMet(each) ? [] : each.join('='))).join(', ');
      await expect(
        () => wanted.every(isMet),
        within,
        () => `${unmet()} did not come`,
      );
    },
    async nextStop(within = USUAL_PATIENCE) {
      const { length } = stops;
      await expect(
        () => stops.length > length,
        within,
        () => 'No train had its speed code',
      );
      return stops[length] as StopMeasure;
    },
    set: (inputs: Levels<string>) => force(inputs, true),
    release: (...inputs) => force(Object.fromEntries(inputs.map((input) => [input, 0])), false),
    fault(device, fault) {
      if (!DEVICE_FAULTS.includes(fault))
        throw new InputError(`unknown fault ${quoted(fault)}`, didYouMean(fault, DEVICE_FAULTS));
      field.fail(fault, device);
    },
    terminal(signal) {
      const level =
        field.level(signal) ?? (signal === HEARTBEAT ? undefined : field.level(parseSignal(signal, rig.doors)));
      if (level === undefined) throw new InputError(`${signal} is not wired`, 'Use "level", or wire it in the rig.');
      return level;
    },
    async stop() {
      let stopped = false;
      const stopping = running.stop().finally(() => (stopped = true));
      await runUntil(() => stopped, '1h');
      await stopping;
    },
  };
}
