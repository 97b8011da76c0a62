import { afterEach, describe, expect, test, vi } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { Stepper } from '../../src/core/scan/stepper.js';
import { mockBench } from '../../src/index.js';

afterEach(() => vi.restoreAllMocks());

const on = (device, signals) => Object.fromEntries(signals.split(' ').map((signal) => [signal, { device }]));
const INPUTS = 'OCC TB ADC LAT DOOR_CLOSED_1 RESET HDO';

async function wired(signals, options = {}) {
  const clock = new VirtualClock();
  const names = [...new Set(Object.values(signals).map(({ device }) => device))];
  const devices = Object.fromEntries(names.map((name) => [name, { type: 'mock' }]));
  const bench = await Bench.create(defineRig({ doors: 1, close: 'simultaneous', devices, signals }), {
    clock,
    ...options,
  });
  const byName = Object.fromEntries(bench.devices.map((device) => [device.name, device]));
  byName.io.set({ LAT: 1, DOOR_CLOSED_1: 1 });
  return { bench, clock, ...byName };
}

/** Makes a mock confirm each write only when told to. */
function slow(device) {
  const write = device.write.bind(device);
  const waiting = [];
  device.write = (changes, done) => waiting.push(() => write(changes, done));
  return () => waiting.shift()();
}

describe('XState', () => {
  test('a throwing statechart turns every output off, with no exit action to rely on', async () => {
    const onFailure = vi.fn();
    const { bench, io } = await wired(on('io', `${INPUTS} ZSR PADC ATC`), { onFailure });
    bench.start();
    expect(io.outputs).toEqual({ ZSR: 1, PADC: 1, ATC: 1 });
    vi.spyOn(Stepper.prototype, 'step').mockImplementation(() => {
      throw new Error('bad guard');
    });
    io.set({ OCC: 1 });
    expect(io.outputs).toEqual({ ZSR: 0, PADC: 0, ATC: 0 });
    expect(onFailure).toHaveBeenCalledOnce();
    expect(bench.alarms.get('failure')).toMatch(/bad guard/);

    vi.restoreAllMocks();
    io.set({ OCC: 0 });
    expect(io.outputs.ATC).toBe(0);
  });

  test('stopping mid-dwell turns every output off', async () => {
    const bench = await mockBench({ doors: 1 });
    bench.set({ OCC: 1, TB: 1 });
    await bench.stop();
    bench.advance('60s');
    expect(['ODR', 'ODL', 'PSD_OPEN', 'ZSR', 'DWELL_LAMP'].map(bench.level)).toEqual([0, 0, 0, 0, 0]);
  });

  test('chained timers cascade in one jump of virtual time', async () => {
    const orders = [];
    const onRecord = ({ t, kind, set }) => kind === 'outputs' && 'PSD_OPEN' in set && t && orders.push(t);
    const bench = await mockBench({ doors: 1 }, { onRecord });
    bench.set({ OCC: 1, TB: 1 });
    bench.advance('1h');
    expect(orders).toEqual([20_000, 25_000]);
  });

  test('no timer needs restoring: a controller restarted mid-dwell counts that dwell as served', async () => {
    const bench = await mockBench({ doors: 1 }, { inputs: { OCC: 1, TB: 1, DOOR_CLOSED_1: 0 } });
    bench.advance('60s');
    expect([bench.level('ODR'), bench.level('ATC')]).toEqual([0, 0]);
    bench.set({ ADC: 1, DOOR_CLOSED_1: 1 });
    expect(bench.level('ATC')).toBe(1);
  });
});

describe('an exception elsewhere', () => {
  test('in a listener turns every output off, and reaches the caller', async () => {
    const { bench, io } = await wired(on('io', `${INPUTS} ZSR ATC`));
    bench.start();
    bench.subscribe(() => {
      throw new Error('bad listener');
    });
    expect(() => io.set({ OCC: 1 })).toThrow('bad listener');
    expect(io.outputs).toEqual({ ZSR: 0, ATC: 0 });
  });

  test("in one driver's write leaves the other devices off", async () => {
    const { bench, io, relays } = await wired(
      { ...on('io', `${INPUTS} ZSR`), ...on('relays', 'ATC') },
      { onFailure() {} },
    );
    bench.start();
    relays.write = () => {
      throw new Error('bad driver');
    };
    io.set({ DOOR_CLOSED_1: 0 });
    expect({ ...io.outputs, ...relays.outputs }).toEqual({ ZSR: 0, ATC: 0 });
  });
});

test('Raspberry Pi: a jump of the wall clock does not move the dwell', async () => {
  const { RealClock } = await import('../../src/base/time/clock.js');
  const clock = new RealClock();
  vi.setSystemTime(Date.now() + 86_400_000);
  const elapsed = clock.now();
  vi.useRealTimers();
  expect(elapsed).toBeLessThan(3_600_000);
});

describe('the order of writes', () => {
  test('nothing goes on until every device has confirmed what goes off', async () => {
    const { bench, io, code } = await wired({ ...on('io', `${INPUTS} ODR PSD_OPEN`), ...on('code', 'ZSR ATC') });
    bench.start();
    const confirm = slow(code);
    io.set({ OCC: 1, TB: 1 });
    expect(io.outputs).toEqual({ ODR: 0, PSD_OPEN: 0 });
    confirm();
    expect({ ...code.outputs, ...io.outputs }).toEqual({ ZSR: 0, ATC: 0, ODR: 1, PSD_OPEN: 1 });
  });

  test('the code waits for the relays that it rests on, on another device', async () => {
    const { bench, io, relays } = await wired({ ...on('io', `${INPUTS} ATC`), ...on('relays', 'ZSR PADC') });
    const confirm = slow(relays);
    bench.start();
    expect(io.outputs.ATC).toBe(0);
    confirm();
    expect(io.outputs.ATC).toBe(1);
  });
});

test('a hung lamp module holds up neither a door nor the code', async () => {
  const { bench, io, lamps, clock } = await wired({
    ...on('io', `${INPUTS} PSD_CLOSE ATC`),
    ...on('lamps', 'DWELL_LAMP'),
  });
  bench.start();
  io.set({ OCC: 1, TB: 1 });
  clock.advance(1000);
  slow(lamps);
  io.set({ ADC: 1 });
  expect(io.outputs).toEqual({ PSD_CLOSE: 1, ATC: 1 });
});

test('a close request that is found high on reconnecting does not count', async () => {
  const { bench, io, radio } = await wired({ ...on('io', `${INPUTS} PSD_CLOSE`), ...on('radio', 'CLOSE_REQ') });
  bench.start();
  radio.disconnect();
  radio.set({ CLOSE_REQ: 1 });
  io.set({ OCC: 1, TB: 1 });
  radio.reconnect();
  expect(io.outputs.PSD_CLOSE).toBe(0);
  radio.set({ CLOSE_REQ: 0 });
  radio.set({ CLOSE_REQ: 1 });
  expect(io.outputs.PSD_CLOSE).toBe(1);
});

test.each(['0ms', '5ms'])(
  'a debounced ADC that comes with TB (debounce %s) does not end the dwell',
  async (debounce) => {
    const slowInputs = { ADC: { device: 'io', debounce: '20ms' }, TB: { device: 'io', debounce } };
    const { bench, io, clock } = await wired({ ...on('io', `${INPUTS} ODR`), ...slowInputs });
    bench.start();
    io.set({ OCC: 1, TB: 1, ADC: 1 });
    clock.advance(1000);
    expect(io.outputs.ODR).toBe(1);
  },
);

describe('staleness', () => {
  test('a driver that falls silent is stale by the deadline, and a late sample does not refresh it', async () => {
    const { bench, io, clock } = await wired(on('io', `${INPUTS} ATC`));
    const open = vi.spyOn(io, 'open');
    io.staleAfterMs = 200;
    bench.start();
    const [listener] = open.mock.calls[0];
    clock.advance(200);
    expect(io.outputs.ATC).toBe(1);
    clock.advance(1);
    expect(io.outputs.ATC).toBe(0);
    listener.sampled({}, 0);
    expect(io.outputs.ATC).toBe(0);
    listener.sampled({}, clock.now());
    expect(io.outputs.ATC).toBe(1);
    expect(bench.alarms.size).toBe(0);
  });

  test('losing a device that has only outputs turns the others off, and they return with it', async () => {
    const { bench, io, relays } = await wired({ ...on('io', `${INPUTS} ATC`), ...on('relays', 'ZSR') });
    bench.start();
    relays.disconnect();
    expect(io.outputs.ATC).toBe(0);
    relays.reconnect();
    expect([io.outputs.ATC, relays.outputs.ZSR]).toEqual([1, 1]);
  });

  test("losing the radio's receiver is an alarm, and the doors close on ADC", async () => {
    const { bench, io, radio, clock } = await wired({
      ...on('io', `${INPUTS} PSD_CLOSE`),
      ...on('radio', 'CLOSE_REQ'),
    });
    bench.start();
    io.set({ OCC: 1, TB: 1, DOOR_CLOSED_1: 0 });
    clock.advance(1000);
    radio.disconnect();
    expect([bench.level('ODR'), bench.alarms.has('link:radio')]).toEqual([true, true]);
    io.set({ ADC: 1 });
    expect(io.outputs.PSD_CLOSE).toBe(1);
  });
});

describe('relay feedback', () => {
  async function proved() {
    const rig = await wired({ ...on('io', `${INPUTS} ATC`), ODR: { device: 'io', feedback: { device: 'io' } } });
    rig.io.set({ ODR_BACK: 1 });
    rig.bench.start();
    rig.io.set({ OCC: 1, TB: 1, ADC: 1 });
    rig.io.set({ ADC: 0 });
    return rig;
  }

  test('the code waits until ODR is seen to drop', async () => {
    const { io } = await proved();
    io.set({ ODR_BACK: 0 });
    io.set({ ADC: 1 });
    expect(io.outputs).toEqual({ ODR: 0, ATC: 0 });
    io.set({ ODR_BACK: 1 });
    expect(io.outputs.ATC).toBe(1);
  });

  test('a welded relay is named, and withholds the code even under OVERRIDE until it is mended and reset', async () => {
    const { bench, io, clock } = await proved();
    bench.operate({ action: 'override', on: true }, 'test');
    io.set({ ODR_BACK: 0 });
    io.set({ ADC: 1 });
    clock.advance(250);
    expect(bench.alarms.get('relay:ODR')).toMatch(/ODR relay is welded/);
    io.set({ RESET: 1 });
    io.set({ RESET: 0, ODR_BACK: 1 });
    expect(io.outputs.ATC).toBe(0);
    io.set({ RESET: 1 });
    expect(io.outputs.ATC).toBe(1);
  });

  test('a dead relay is named, and the alarm outlasts its order', async () => {
    const { bench, io, clock } = await proved();
    clock.advance(249);
    expect(bench.alarms.size).toBe(0);
    clock.advance(1);
    io.set({ ADC: 1 });
    expect(bench.alarms.get('relay:ODR')).toMatch(/ODR relay is dead/);
    expect(io.outputs.ATC).toBe(0);
  });
});

test('debounce makes a door prove closed, and lets it open at once', async () => {
  const { bench, io, clock } = await wired({
    ...on('io', `${INPUTS} ATC`),
    DOOR_CLOSED_1: { device: 'io', debounce: '20ms' },
  });
  bench.start();
  for (let bounce = 0; bounce < 5; bounce++) {
    io.set({ DOOR_CLOSED_1: 0 });
    io.set({ DOOR_CLOSED_1: 1 });
    clock.advance(19);
    expect(io.outputs.ATC).toBe(0);
  }
  clock.advance(1);
  expect(io.outputs.ATC).toBe(1);
});

describe('operators', () => {
  test('a hold on the screen cannot release one held by the switch', async () => {
    const bench = await mockBench({ doors: 1 }, { inputs: { HDO: 1 } });
    expect(() => bench.operate({ action: 'hold', on: false })).toThrow(/its own switch/);
    expect(bench.level('HDO')).toBe(1);
  });

  test('a new dwell time waits for the next train', async () => {
    const dwells = [];
    const bench = await mockBench({ doors: 1 }, { onRecord: ({ kind, ms }) => kind === 'dwell' && dwells.push(ms) });
    bench.set({ OCC: 1, TB: 1, ADC: 1 });
    bench.operate({ action: 'dwell', ms: 5000 });
    bench.advance('19.999s');
    expect(bench.level('ODR')).toBe(1);
    bench.set({ OCC: 0, TB: 0 });
    bench.set({ OCC: 1, TB: 1 });
    expect(dwells).toEqual([20_000, 5000]);
  });

  test.each(['TB', 'OCC'])('a blink of %s does not bring in the new dwell time', async (signal) => {
    const kinds = [];
    const bench = await mockBench({ doors: 1 }, { onRecord: ({ kind }) => kinds.push(kind) });
    bench.set({ OCC: 1, TB: 1, ADC: 1 });
    bench.operate({ action: 'dwell', ms: 5000 });
    bench.set({ [signal]: 0 });
    bench.set({ [signal]: 1 });
    bench.advance('19s');
    expect([bench.level('ODR'), kinds.includes('settings')]).toEqual([1, false]);
  });

  test('alarms name the door', async () => {
    const bench = await mockBench();
    bench.set({ DOOR_CLOSED_17: 0 });
    expect(bench.alarms()).toEqual([
      expect.stringMatching(/^Door 17 is open to the track/),
      'Door 17 is open with no order',
    ]);
    bench.set({ DOOR_OBSTRUCTED_17: 1 });
    bench.advance('4s');
    expect(bench.alarms()).toContainEqual(expect.stringMatching(/^Door 17 is still obstructed after three tries/));
  });
});
