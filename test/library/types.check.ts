// Compiled against the built package, and never run.
import {
  type Command,
  emulatedBench,
  type InputName,
  type MockBench,
  mockBench,
  openBench,
  type RigDefinition,
  type RunningBench,
  type SignalName,
} from 'psdctl';
import { machines, platformLogic } from 'psdctl/charts';
import { createActor, SimulatedClock } from 'xstate';

const io = { type: 'modbus-rtu', path: '/dev/bus' } as const;
const rig: RigDefinition = {
  line: 6,
  devices: { io, uno: { type: 'firmata', path: '/dev/uno', timeout: '1s' } },
  signals: { 'DOOR_CLOSED_1..4': { device: 'io', input: 0 }, ATC: { device: 'uno', pin: 8, invert: true } },
  simulate: ['train', 'LAT', 'DOOR_OBSTRUCTED_1..4'],
};
await openBench(rig);
await openBench('rig.yaml');
await openBench({ devices: { io, tcp: { type: 'modbus-tcp', host: 'plc' } }, simulate: ['all'] });

// @ts-expect-error: a device type
await openBench({ devices: { io: { type: 'modbus-rut', path: '/dev/bus' } } });
// @ts-expect-error: a device type, in a rig that is kept
export const kept: RigDefinition = { devices: { io: { type: 'modbus-rut', path: '/dev/bus' } } };
// @ts-expect-error: a device's key
await openBench({ devices: { io: { type: 'modbus-rtu', path: '/dev/bus', buad: 9600 } } });
// @ts-expect-error: another device's key
await openBench({ devices: { io: { type: 'firmata', path: '/dev/uno', host: 'plc' } } });
// @ts-expect-error: a key that is needed
await openBench({ devices: { io: { type: 'modbus-tcp' } } });
// @ts-expect-error: a wired signal
await openBench({ devices: { io }, signals: { ACT: { device: 'io', coil: 0 } } });
// @ts-expect-error: an address key
await openBench({ devices: { io }, signals: { ATC: { device: 'io', coli: 0 } } });
// @ts-expect-error: a simulated part
await mockBench({ simulate: ['trian'] });
// @ts-expect-error: a timing
await mockBench({ timing: { dwel: '1s' } });
// @ts-expect-error: a line
await mockBench({ line: 9 });
// @ts-expect-error: a starting input
await mockBench({}, { inputs: { OCC: 1, OOC: 1 } });

const bench: MockBench = await mockBench({ doors: 4 }, { inputs: { OCC: 1 } });
bench.set({ OCC: 1, DOOR_CLOSED_2: 0 });
bench.operate({ action: 'force', signal: 'GAP', value: true });
// @ts-expect-error: an input
bench.set({ DOOR_CLOSE_1: 1 });
// @ts-expect-error: a level
bench.set({ OCC: 2 });
// @ts-expect-error: a signal
bench.level('PACD');
// @ts-expect-error: a forced signal
bench.operate({ action: 'force', signal: 'GPA', value: true });

const doors = [1, 2, 3, 4];
for (const door of doors) {
  const name = `DOOR_CLOSED_${door}`;
  bench.set({ [`DOOR_CLOSED_${door}`]: 1 });
  bench.set({ [name]: door % 2 });
  bench.level(`DOOR_CLOSED_${door}`);
  bench.level(name);
  bench.operate({ action: 'force', signal: name, value: null });
}
bench.set(Object.fromEntries(doors.map((door) => [`DOOR_CLOSED_${door}`, 0])));
await mockBench({}, { inputs: Object.fromEntries(doors.map((door) => [`DOOR_CLOSED_${door}`, 0])) });
await openBench({
  devices: { io },
  signals: Object.fromEntries(doors.map((door) => [`DOOR_CLOSED_${door}`, { device: 'io', input: door }])),
});

// What the first release took: a rig in a plain variable, whose words are only strings, and its exported types.
const plain = { devices: { io: { type: 'modbus-rtu', path: '/dev/bus' } }, simulate: ['train'] };
await openBench(plain);
export const later = (command: Command) => bench.operate(command);
export const levels = (['ATC', 'ZSR'] as SignalName[]).map(bench.level);

export const looped: RigDefinition = { simulate: doors.map((door) => `DOOR_CLOSED_${door}`) };
looped.simulate?.push('Train');
export const setAny = <Given extends Partial<Record<InputName, 0 | 1>>>(inputs: Given) => bench.set(inputs);
export const wrapped: RunningBench = { ...bench, level: (signal: SignalName) => bench.level(signal) };
// @ts-expect-error: a family of doors
bench.level(`DOOR_CLOSD_${doors.length}`);

const emulated = await emulatedBench({ devices: { io } });
emulated.set({ DOOR_CLOSED: 0, 'DOOR_OBSTRUCTED_1..4': 1 });
await emulated.until({ ATC: 1, DOOR_CLOSED: 1 });
// @ts-expect-error: a signal
await emulated.until({ ACT: 1 });
// @ts-expect-error: a fault
emulated.fault('io', 'silnt');

const platform = createActor(platformLogic({ doors: 2, closeTries: 5, timing: { lampWarning: '5s' } }), {
  clock: new SimulatedClock(),
});
platform.send({ type: 'inputs', set: { TB: 1, DOOR_CLOSED: 1, DOOR_OBSTRUCTED_2: 0 } });
export const code: 0 | 1 = platform.getSnapshot().context.outputs.ATC;
// @ts-expect-error: an input of the actor
platform.send({ type: 'inputs', set: { TBB: 1 } });
// @ts-expect-error: an output of the actor
platform.getSnapshot().context.outputs.ATX;

const gap = createActor(machines.gap);
gap.send({ type: 'inputs', set: { inGap: 1, OCC: 1 } });
gap.getSnapshot().hasTag('latched');
// @ts-expect-error: a tag
gap.getSnapshot().hasTag('lached');
// @ts-expect-error: a condition
gap.send({ type: 'inputs', set: { inGapp: 1 } });
machines.lctc.provide({ delays: { dwell: 30_000 } });
// @ts-expect-error: a delay
machines.lctc.provide({ delays: { dwel: 30_000 } });
// @ts-expect-error: a guard
machines.lamp.provide({ guards: { lampStedy: () => true } });
export const logic = platformLogic('rig.yaml');
export const latch = machines.gap;
