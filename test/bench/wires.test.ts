import { describe, expect, onTestFinished, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { emulatedBench } from '../../src/index.js';
import { FakeFirmataBoard, FakeModbusModule, FakePort } from '../../src/testing.js';

// H6, with the real drivers on mocked ports.

const INPUTS = ['OCC', 'TB', 'ADC', 'LAT', 'DOOR_CLOSED_1', 'RESET'];
const OUTPUTS = ['ZSR', 'ODR', 'PSD_OPEN', 'PADC', 'ATC'];

const place = (name) => (INPUTS.includes(name) ? { input: INPUTS.indexOf(name) } : { coil: OUTPUTS.indexOf(name) });

/** Virtual time in which the process can be held up: the time moves, and nothing runs. */
function stallingClock() {
  const virtual = new VirtualClock();
  let stalled = 0;
  const clock = { now: () => virtual.now() + stalled, after: (ms, action) => virtual.after(ms, action) };
  const runUntil = async (done, withinMs = 5000) => {
    for (let ms = 0; !done(ms); ms++) {
      if (ms > withinMs) throw new Error(`never came: ${done}`);
      await new Promise(setImmediate);
      virtual.advance(1);
    }
  };
  return { clock, runUntil, run: (ms) => runUntil((passed) => passed === ms), stall: (ms) => (stalled += ms) };
}

async function started(time, device, placeOf) {
  const signals = Object.fromEntries([...INPUTS, ...OUTPUTS].map((name) => [name, { device: 'io', ...placeOf(name) }]));
  const rig = defineRig({ doors: 1, devices: { io: device }, signals });
  const bench = await Bench.create(rig, { clock: time.clock, serialBinding: FakePort.binding });
  bench.start();
  onTestFinished(async () => {
    let stopped = false;
    void bench.stop().then(() => (stopped = true));
    await time.runUntil(() => stopped);
  });
  return bench;
}

async function onModbus(settings = {}) {
  const time = stallingClock();
  const port = new FakePort();
  const module = new FakeModbusModule(port, { clock: time.clock });
  const set = (levels) => Object.entries(levels).map(([name, level]) => (module.input[INPUTS.indexOf(name)] = level));
  const on = () => OUTPUTS.filter((_, coil) => module.coil[coil]);
  const rig = { ...time, module, set, on, history: [], stuck: {}, written: () => {} };
  module.written = () => {
    for (const [name, level] of Object.entries(rig.stuck)) module.coil[OUTPUTS.indexOf(name)] = level;
    rig.history.push(on());
    rig.written();
  };
  set({ LAT: 1, DOOR_CLOSED_1: 1 });

  const bench = await started(time, { type: 'modbus-rtu', path: port.path, baud: 115_200, ...settings }, place);
  await time.runUntil(() => on().includes('ATC'));
  const apply = (levels, ms = 100) => set(levels) && time.run(ms);
  const board = async () => {
    await apply({ OCC: 1, TB: 1, ADC: 1 });
    await apply({ ADC: 0, DOOR_CLOSED_1: 0 });
    rig.history.length = 0;
  };
  return Object.assign(rig, { bench, apply, board, ever: (name) => rig.history.flat().includes(name) });
}

test.each([100, 3500])(
  'a stall of %i ms between the PADC and ATC writes sends no ATC on the old inputs',
  async (ms) => {
    const rig = await onModbus({ singleWrites: true });
    await rig.board();
    await rig.apply({ ADC: 1 });
    rig.written = () => {
      if (!rig.on().includes('PADC')) return;
      rig.written = () => {};
      rig.set({ DOOR_CLOSED_1: 0 });
      rig.stall(ms);
    };
    await rig.apply({ DOOR_CLOSED_1: 1 }, 1000);
    expect([rig.ever('PADC'), rig.ever('ATC')]).toEqual([true, false]);
    await rig.apply({ DOOR_CLOSED_1: 1 });
    expect(rig.on()).toContain('ATC');
  },
);

test("an Arduino's reports that piled up in a stall count by their last value", async () => {
  const time = stallingClock();
  const board = new FakeFirmataBoard({ clock: time.clock });
  const pin = (name) => 2 + [...INPUTS, ...OUTPUTS].indexOf(name);
  for (const name of INPUTS) board.apply(pin(name), Number(name === 'LAT'));
  await started(time, { type: 'firmata', path: board.port.path }, (name) => ({ pin: pin(name) }));
  await time.runUntil(() => board.driven(pin('ZSR')));
  const raised = [];
  board.onDrive = (at, level) => level && raised.push(at);
  time.stall(200);
  board.apply(pin('DOOR_CLOSED_1'), 1);
  await time.run(1);
  board.apply(pin('DOOR_CLOSED_1'), 0);
  await time.run(300);
  expect(raised).toEqual([]);
  board.apply(pin('DOOR_CLOSED_1'), 1);
  await time.runUntil(() => board.driven(pin('ATC')));
});

describe.each([{}, { singleWrites: true }])('a module %j', (settings) => {
  test('whose ODR and PSD_OPEN stay on gets no code until they drop and RESET rises', async () => {
    const rig = await onModbus(settings);
    await rig.board();
    rig.stuck = { ODR: 1, PSD_OPEN: 1 };
    await rig.apply({ ADC: 1 }, 500);
    await rig.apply({ DOOR_CLOSED_1: 1 }, 1500);
    expect(rig.bench.alarms.get('relay:ODR')).toMatch(/ODR/);
    rig.stuck = {};
    await rig.run(2500);
    expect(rig.ever('ATC')).toBe(false);
    await rig.apply({ RESET: 1 });
    expect(rig.on()).toEqual(['ZSR', 'PADC', 'ATC']);
  });

  test('whose ATC stays on opens no door', async () => {
    const rig = await onModbus(settings);
    rig.stuck = { ATC: 1 };
    await rig.apply({ OCC: 1, TB: 1, ADC: 1 }, 1500);
    expect([rig.ever('ODR'), rig.ever('PSD_OPEN'), rig.bench.alarms.has('relay:ATC')]).toEqual([false, false, true]);
  });

  test('whose power blinks before the last door locks never has ATC without ZSR', async () => {
    const signals = Object.fromEntries([...INPUTS, ...OUTPUTS].map((name) => [name, { device: 'io', ...place(name) }]));
    const devices = { io: { type: 'modbus-rtu', path: '/dev/bus', baud: 115_200, ...settings } };
    const rises = [];
    const onTerminal = (signal, level) => level && rises.push(signal);
    const bench = await emulatedBench({ doors: 1, devices, signals }, { onTerminal });
    onTestFinished(() => bench.stop());
    await bench.until({ ODR: 1, DOOR_CLOSED: 0 });
    bench.set({ DOOR_CLOSED: 0 });
    await bench.until({ ADC: 1, ZSR: 1 });
    await bench.advance('4s');
    bench.fault('io', 'power-cut');
    rises.length = 0;
    bench.release('DOOR_CLOSED');
    await bench.nextStop();
    expect(rises.filter((signal) => OUTPUTS.includes(signal))).toEqual(['ZSR', 'PADC', 'ATC']);
  });
});
