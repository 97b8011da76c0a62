// The library lets a program or a test run the controller without the command line. This file opens a bench on a rig in
// real time, or on a mock device in virtual time.

import { checkAgainst } from '../../base/files/check.js';
import {
  type Bit,
  type DoorFamily,
  type DoorInput,
  emptyPlatformInputs,
  type InputName,
  type Levels,
  parseSignal,
  type SignalName,
} from '../../base/signals/names.js';
import { spreadOverDoors } from '../../base/signals/ranges.js';
import { type Clock, RealClock, VirtualClock } from '../../base/time/clock.js';
import { parseDuration } from '../../base/time/duration.js';
import type { TraceListener } from '../../base/trace/records.js';
import { MockDevice } from '../../devices/mock/kind.js';
import { type StopMeasure, StopMeter } from '../../judges/latency/measure.js';
import { type Command, commandSchema } from '../../world/commands.js';
import { Bench } from '../bench/bench.js';
import { claim } from '../bench/claim.js';
import { everyLatch, LatchFile } from '../bench/latch-file.js';
import type { Checked, DeviceType, RigDefinition, Simulable } from '../rig/definition.js';
import { defineRig, inputsNamed, loadRig, type Rig } from '../rig/rig.js';

/** A key that names every door, such as `DOOR_CLOSED`, or a range of doors, such as `DOOR_CLOSED_1..8`. */
export type DoorKeys = DoorFamily | `${DoorFamily}_${number}..${number}`;
export type SettableName = InputName | Extract<DoorKeys, `${DoorInput}${string}`>;

/** Input levels by name. Computed keys, such as those from a loop over the doors, are allowed too. */
export type Inputs<Given> = string extends keyof Given ? Given & Record<string, number> : Levels<SettableName>;

/** A running controller. */
export interface RunningBench {
  /** The present value of any input or output. */
  level<const Name extends string>(signal: string extends Name ? Name : never): Bit;
  level(signal: SignalName): Bit;
  /** The text of each active alarm. */
  alarms(): string[];
  /** Each stop measured so far. */
  stops(): StopMeasure[];
  /** Gives a command to an operator's control or to the plant. Throws InputError if the command is refused. */
  operate<Name extends string>(command: Command & { signal?: Checked<Name, InputName> }): void;
  /** Turns every output off and closes the devices. */
  stop(): Promise<void>;
}

export interface MockBench extends RunningBench {
  /** Changes inputs together. The outputs have reacted when it returns. */
  set<Given extends object>(inputs: Inputs<Given>): void;
  set(inputs: Levels<SettableName>): void;
  /** Moves virtual time on, by a duration such as `3.5s`. */
  advance(duration: string): void;
  /** Disconnects the mock device, or connects it again. */
  setConnected(connected: boolean): void;
}

export interface OpenOptions {
  /** Called with every trace record. */
  onRecord?: TraceListener;
  /** A serialport binding to use in place of the system's, such as the one that the fakes use. */
  serialBinding?: unknown;
  /** A fake GPIO chip's `binding`, to use in place of the system's chips. */
  gpioBinding?: unknown;
  /** The file that keeps latches after the process ends. Without it, no latches are kept. */
  stateFile?: string;
}

export interface MockOptions<Given = object> extends Pick<OpenOptions, 'onRecord'> {
  /** The inputs at the start. Any others are as at an empty platform: LAT and every DOOR_CLOSED are 1, the rest 0. */
  inputs?: Inputs<Given>;
}

/** Runs a rig in real time. Give the path of a rig file, or an object with the same keys. */
export async function openBench<Type extends string = DeviceType, Simulated extends string = Simulable>(
  rig: string | RigDefinition<Type, Simulated>,
  options: OpenOptions = {},
): Promise<RunningBench> {
  const loaded = typeof rig === 'string' ? loadRig(rig) : defineRig(rig);
  // Do not claim fake ports and chips, because they have the same names in every test.
  const devices = loaded.devices.filter(
    ({ kind }) => !(options.serialBinding && kind.port) && !(options.gpioBinding && kind.survey),
  );
  const release = await claim({ ...loaded, devices }, options.stateFile);
  const latches = options.stateFile ? new LatchFile(options.stateFile, everyLatch(loaded)) : undefined;
  const letGo = async () => {
    await latches?.close();
    release();
  };
  try {
    const { bench, running } = await build(loaded, new RealClock(), { ...options, latches });
    bench.start();
    latches?.alarmOn(bench);
    return { ...running, stop: () => running.stop().finally(letGo) };
  } catch (error) {
    await letGo();
    throw error;
  }
}

/** Runs the controller in virtual time. Every input that is not under `simulate` is on a mock device. */
export async function mockBench<Simulated extends string = Simulable, Given extends object = object>(
  definition: Omit<RigDefinition<DeviceType, Simulated>, 'devices' | 'signals'> = {},
  options: MockOptions<Given> = {},
): Promise<MockBench> {
  const { doors } = defineRig(definition);
  const onMock = (signals: string[]) => Object.fromEntries(signals.map((signal) => [signal, { device: 'mock' }]));
  const devices = { mock: { type: 'mock' } };
  const simulated = inputsNamed(definition.simulate ?? [], doors);
  const mocked = inputsNamed(['all'], doors).filter((input) => !simulated.includes(input));
  const clock = new VirtualClock();
  const { bench, running } = await build(
    defineRig({ ...definition, devices, signals: onMock(mocked) }),
    clock,
    options,
  );
  const mock = bench.devices.find((device) => device instanceof MockDevice);
  if (!mock) throw new Error('the mock device was not created');

  const atRest = emptyPlatformInputs(doors).filter((input) => mocked.includes(input));
  mock.set({
    ...Object.fromEntries(atRest.map((input) => [input, 1])),
    ...spreadOverDoors(options.inputs ?? {}, doors),
  });
  bench.start();
  return {
    ...running,
    set: (inputs: Levels<string>) => mock.set(spreadOverDoors(inputs, doors)),
    advance: (duration) => clock.advance(parseDuration(duration)),
    setConnected: (connected) => (connected ? mock.reconnect() : mock.disconnect()),
  };
}

export async function build(
  rig: Rig,
  clock: Clock,
  { onRecord, serialBinding, gpioBinding, latches }: OpenOptions & { latches?: LatchFile | undefined },
) {
  const bench = await Bench.create(rig, { clock, serialBinding, gpioBinding, latches });
  const stops: StopMeasure[] = [];
  bench.subscribe(new StopMeter(bench.header, (stop) => stops.push(stop)).listener);
  if (onRecord) bench.subscribe(onRecord);
  const running: RunningBench = {
    level: (signal: string) => (bench.level(parseSignal(signal, rig.doors)) ? 1 : 0),
    alarms: () => [...bench.alarms.values()],
    stops: () => [...stops],
    operate(command) {
      const refusal = bench.operate(checkAgainst(commandSchema, command, () => ({ file: 'command' })).value, 'library');
      if (refusal) throw refusal;
    },
    stop: () => bench.stop(),
  };
  return { bench, running, stops };
}
