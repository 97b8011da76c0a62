import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer, Socket } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { examine, scan } from '../../src/app/doctor/examine.js';
import { pulse } from '../../src/app/doctor/pulse.js';
import { watch } from '../../src/app/doctor/watch.js';
import { defineRig, loadRig } from '../../src/app/rig/rig.js';
import { rtuFrame } from '../../src/devices/modbus/rtu-frames.js';
import { FakeModbusModule } from '../../src/world/fakes/modbus-module.js';
import { FakePort } from '../../src/world/fakes/port.js';
import { WIRING, wireUp } from '../wiring/support.js';

async function clinic(rig, boardOptions?) {
  const bench = await wireUp(rig, boardOptions);
  const reports = async (ports = [], context = bench.context) =>
    Object.fromEntries((await bench.finish(examine(rig, ports, context))).map((report) => [report.name, report]));
  return { ...bench, rig, reports };
}
const shipped = (name, boardOptions?) => clinic(loadRig(join(WIRING, `${name}.yaml`)), boardOptions);
const custom = (devices, signals) => clinic(defineRig({ doors: 1, devices, signals, simulate: ['all'] }));
const onBus = (settings = {}) => ({ type: 'modbus-rtu', path: '/dev/bus', ...settings });
const levels = (readings) => Object.fromEntries(readings.map(({ signal, level }) => [signal, level]));

/** Every way in which the mixed rig's devices could be made to act. */
function spyOn({ fakes, ports }) {
  const acts = fakes.io.writes;
  fakes.uno.onDrive = (pin, level) => acts.push({ pin, level });
  ports.get('/dev/psdctl-radio').attach({ received: (bytes) => acts.push(String(bytes)) });
  return acts;
}

describe('a look', () => {
  test('reaches each device, reads it, and writes nothing, even to a relay that was left on', async () => {
    const bench = await shipped('mixed-radio', { bootMs: 2000 });
    const acts = spyOn(bench);
    bench.set({ OCC: 1, TB: 1, DOOR_CLOSED_2: 0 });
    bench.fakes.io.coil[1] = 1;
    const { io, uno, radio } = await bench.reports();

    expect([io.reached, uno.reached, radio.reached]).toEqual([true, true, true]);
    expect(levels(io.inputs)).toMatchObject({ OCC: 1, TB: 1, ADC: 0, DOOR_CLOSED_1: 1, DOOR_CLOSED_2: 0, GAP: 0 });
    expect(levels(uno.inputs)).toEqual({ RESET: 0, ZSR_BACK: 1, ODR_BACK: 1, ATC_BACK: 1 });
    expect(levels(io.outputs)).toEqual({ DLFR: 0, DWELL_LAMP: 1 });
    expect(io.warnings).toEqual([expect.stringContaining('On now: DWELL_LAMP')]);
    expect(uno).toMatchObject({ sketch: 'psdctl-relay-io', warnings: [] });
    expect(acts).toEqual([]);
    expect([...bench.ports.values()].filter((port) => port.isOpen)).toEqual([]);
  });

  test("gives the device's own round-trip time", async () => {
    const bench = await shipped('rs485');
    bench.fakes.io.replyAfterMs = 40;
    const { p50 } = (await bench.reports()).io.roundTripMs;
    expect(p50).toBeGreaterThan(38);
    expect(p50).toBeLessThan(50);
  });

  test('reaches devices that have only outputs', async () => {
    const bench = await custom(
      { uno: { type: 'firmata', path: '/dev/uno' }, io: onBus() },
      { ATC: { device: 'uno', pin: 2, invert: true }, ZSR: { device: 'io', coil: 3 } },
    );
    const driven = [];
    bench.fakes.uno.onDrive = (pin) => driven.push(pin);
    expect(await bench.reports()).toMatchObject({ uno: { reached: true, inputs: [] }, io: { reached: true } });
    expect([driven, bench.fakes.io.writes]).toEqual([[], []]);
  });

  test("shows a TWC link's train", async () => {
    const bench = await custom({ twc: { type: 'twc-link', path: '/dev/twc' } }, { TB: { device: 'twc' } });
    bench.fakes.twc.set({ TB: 1, train: '5123' });
    expect((await bench.reports()).twc).toMatchObject({ train: '5123', inputs: [{ signal: 'TB', level: 1 }] });
  });

  test('warns of StandardFirmata', async () => {
    const { uno } = await (await shipped('uno', { sketch: 'StandardFirmata' })).reports();
    expect(uno).toMatchObject({ reached: true, warnings: [expect.stringContaining('"StandardFirmata.ino"')] });
  });

  test('ttyUSB0 comes back as ttyUSB1, and the mini UART has no parity: it warns of both', async () => {
    const bench = await custom({ io: onBus({ parity: 'even', watchdog: true }) }, { ATC: { device: 'io', coil: 99 } });
    const warnings = async (port) => (await bench.reports([{ path: '/dev/bus', ...port }])).io.warnings.join();
    expect(await warnings({ usbId: '0403:6001', stableNames: ['/dev/mine'] })).toMatch(/"path: \/dev\/mine"/);
    expect(await warnings({ driver: 'bcm2835-aux-uart', stableNames: [] })).toContain('has no parity');
  });
});

describe('the cause', () => {
  test.each([
    ['Error: Permission denied, cannot open /dev/ttyUSB0', 'permission', 'dialout'],
    ['Error Resource temporarily unavailable Cannot lock port', 'port-in-use', 'fuser -v /dev/ttyUSB0'],
    ['Error: No such file or directory, cannot open /dev/ttyUSB0', 'no-port', '/dev/ttyUSB1'],
    ['Error: Inappropriate ioctl for device setting custom baud rate', 'no-port', '/dev/ttyUSB1'],
  ])('of "%s" is %s', async (message, cause, advice) => {
    const bench = await shipped('rs485');
    const serialBinding = { open: () => Promise.reject(new Error(message)) };
    const { io } = await bench.reports([{ path: '/dev/ttyUSB1', stableNames: [] }], {
      ...bench.context,
      serialBinding,
    });
    expect(io).toMatchObject({ reached: false, inputs: [], problem: { cause } });
    expect(io.problem.advice.join()).toContain(advice);
  });

  test('of one silent unit is not the adapter, when its neighbour answers', async () => {
    const bench = await custom({ a: onBus(), b: onBus({ unit: 2 }) }, { TB: { device: 'b', input: 0 } });
    bench.fakes.b.dead = true;
    const { a, b } = await bench.reports();
    expect([a.reached, b.problem.cause]).toEqual([true, 'no-reply']);
    expect(b.problem.advice[0]).toContain('a answers on this bus');
  });

  test('of garbled replies is the baud rate', async () => {
    const bench = await shipped('rs485');
    bench.fakes.io.reply = () => bench.ports.get('/dev/ttyUSB0').send(Buffer.of(0xf8, 0x80, 0x78));
    expect((await bench.reports()).io.problem.cause).toBe('garbled');
  });

  const uno = { type: 'firmata', path: '/dev/io' };
  const twc = { type: 'twc-link', path: '/dev/io' };
  const answering = (bytes) => (port) => port.attach({ received: () => port.send(Buffer.from(bytes)) });
  const FIRMWARE = [0xf0, 0x79, 2, 5, 65, 0, 0xf7];

  test.each([
    ['an old Firmata', 'wrong-firmware', uno, answering([0xf9, 2, 3, ...FIRMWARE])],
    ['a board that babbles', 'wrong-firmware', uno, answering([0xf9, 2, 5, ...FIRMWARE, 1, 2])],
    ['a TWC link at another baud rate', 'garbled', twc, answering('\x01\x7f\n')],
    ['a silent TWC link', 'no-reply', twc, () => {}],
    ['a reply of the wrong size', 'garbled', onBus({ path: '/dev/io' }), answering(rtuFrame(Buffer.of(1, 2, 9, 0)))],
  ])('of %s is %s', async (_, cause, device, misbehave) => {
    const place = { firmata: { pin: 2 }, 'modbus-rtu': { input: 0 } }[device.type];
    const bench = await custom({ io: device }, { TB: { device: 'io', ...place } });
    misbehave(new FakePort('/dev/io'));
    expect((await bench.reports()).io.problem.cause).toBe(cause);
  });

  test.each([
    ['EHOSTUNREACH', 'no-host'],
    ['ENOTFOUND', 'no-host'],
    ['ECONNRESET', 'refused-connection'],
  ])('of %s is %s', async (code, cause) => {
    const bench = await custom({ io: { type: 'modbus-tcp', host: '127.0.0.1' } }, {});
    const connect = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function () {
      return this.destroy(Object.assign(new Error(code), { code }));
    });
    onTestFinished(() => connect.mockRestore());
    expect((await bench.reports()).io.problem.cause).toBe(cause);
  });

  test.each([
    ['another protocol', 'not-modbus', (socket) => socket.write('HTTP/1.1 400 Bad Request')],
    ['a server that hangs up', 'refused-connection', (socket) => socket.end()],
  ])('of %s is %s', async (_, cause, answer) => {
    const bench = await custom({ io: { type: 'modbus-tcp', host: '127.0.0.1', timeout: '10s' } }, {});
    const server = createServer((socket) => socket.on('error', () => {}).once('data', () => answer(socket)));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    bench.rig.devices[0].settings.port = server.address().port;
    expect((await bench.reports()).io.problem.cause).toBe(cause);
  });

  test('of a refused read or a missing pin is the address', async () => {
    const bench = await custom(
      { io: onBus(), uno: { type: 'firmata', path: '/dev/uno' } },
      { TB: { device: 'io', register: 40_001 }, ADC: { device: 'uno', pin: 2 } },
    );
    bench.rig.devices[1].wires[0].pin = 40;
    const { io, uno } = await bench.reports();
    expect([io.problem.cause, uno.problem.cause]).toEqual(['wrong-address', 'wrong-address']);
    expect([io.problem.advice[0], uno.problem.advice[0]].join()).toMatch(/40001.*An Uno has/);
  });

  test('of two Arduinos that have changed places is their firmware', async () => {
    const bench = await shipped('mixed-radio');
    const [, { settings: uno }, { settings: radio }] = bench.rig.devices;
    [uno.path, radio.path] = [radio.path, uno.path];
    const wrong = { problem: { cause: 'wrong-firmware' } };
    expect(await bench.reports()).toMatchObject({ io: { reached: true }, uno: wrong, radio: wrong });
  });

  test('of a missing key does not hide the other devices', async () => {
    const bench = await shipped('mixed-radio');
    rmSync(join(bench.rig.folder, 'link.key'));
    expect(await bench.reports()).toMatchObject({ uno: { reached: true }, radio: { problem: { cause: 'no-key' } } });
  });
});

describe('a scan', () => {
  /** The rig says unit 5 at 9600 baud, beside unit 2. The missing module hears only at its own settings. */
  async function scanFor(actual) {
    const bench = await custom({ io: onBus({ unit: 5 }), other: onBus({ unit: 2 }) }, {});
    bench.fakes.io.dead = true;
    const port = bench.ports.get('/dev/bus');
    const module = new FakeModbusModule(port, { unit: actual?.unit, clock: bench.context.clock });
    const [paths, codes] = [new Set(), new Set()];
    port.attach({ received: (bytes) => codes.add(bytes[1]) });
    const open = (options) => {
      paths.add(options.path);
      module.dead = options.baudRate !== actual?.baud || options.parity !== actual.parity;
      return FakePort.binding.open(options);
    };
    const found = await bench.finish(scan(bench.rig, 'io', { ...bench.context, serialBinding: { open } }));
    expect([[...paths], [...codes]]).toEqual([['/dev/bus'], [1]]);
    return found;
  }

  test.each([
    { baud: 38_400, parity: 'even', unit: 5 },
    { baud: 9600, parity: 'none', unit: 247 },
    { baud: 115_200, parity: 'none', unit: 1 },
    undefined,
  ])('finds %j by reading its own port', async (actual) => {
    expect(await scanFor(actual)).toEqual(actual);
  });
});

test('a watch tells each change and each loss, and writes nothing', async () => {
  const bench = await shipped('mixed-radio');
  const acts = spyOn(bench);
  const news = [];
  const stop = new AbortController();
  const watching = watch(bench.rig, 60_000, { ...bench.context, abort: stop.signal }, (line) => news.push(line));
  await bench.runUntil(() => news.length === 3);
  expect(news.join('\n')).toMatch(/^io answers in .* At 1: LAT, DOOR_CLOSED_1..2$/m);
  bench.set({ GAP: 1 });
  await bench.runUntil(() => news.length === 4);
  bench.ports.get('/dev/psdctl-relays').unplug();
  await bench.runUntil(() => news.length === 5);
  stop.abort();
  expect(await bench.finish(watching)).toBe(false);
  expect(news.slice(3, 5)).toEqual([
    'GAP 1  something is in the gap (io input 6)',
    expect.stringMatching(/^uno is lost/),
  ]);
  expect(acts).toEqual([]);
});

describe('a pulse', () => {
  test('moves the named relay alone, for its time, and proves it', async () => {
    const bench = await shipped('mixed-radio');
    const acts = spyOn(bench);
    const pulsing = pulse(bench.rig, 'ATC', 1000, bench.context);
    await bench.runUntil(() => bench.fed('ATC'));
    await bench.runFor(950);
    expect(bench.fedNow()).toEqual(['ATC']);
    expect(await bench.finish(pulsing)).toMatchObject({
      passed: true,
      pickMs: expect.any(Number),
      dropMs: expect.any(Number),
    });
    expect(acts).toEqual([1, 0, 1].map((level) => ({ pin: 8, level })));
    expect(bench.ports.get('/dev/psdctl-rs485').opens).toBe(0);
  });

  test.each([
    ['dead', (bench) => bench.stuck.set('ATC', false), /did not pick/, true],
    ['welded already', (bench) => bench.stuck.set('ATC', true), /not pulsed/, false],
    ['welded by it', (bench) => bench.fed('ATC') && bench.stuck.set('ATC', true), /did not drop/, true],
  ])('fails a relay that is %s', async (_, spoil, problem, ordered) => {
    const bench = await shipped('uno');
    let [result, wasFed] = [undefined, false];
    pulse(bench.rig, 'ATC', 100, bench.context).then((each) => (result = each));
    await bench.runUntil(() => {
      spoil(bench);
      wasFed ||= bench.fed('ATC');
      return result;
    });
    expect(result).toMatchObject({ passed: false, problems: [expect.stringMatching(problem)] });
    expect([wasFed, bench.fedNow()]).toEqual([ordered, []]);
  });

  test.each([
    [500, false],
    [20_000, true],
  ])('whose module is silent for %i ms says whether the relay may still be on', async (silentMs, stillOn) => {
    const bench = await shipped('rs485');
    const pulsing = pulse(bench.rig, 'ATC', 5000, bench.context);
    await bench.runUntil(() => bench.fed('ATC'));
    await bench.runFor(100);
    bench.fakes.io.dead = true;
    bench.context.clock.after(silentMs, () => (bench.fakes.io.dead = false));
    const { passed, problems } = await bench.finish(pulsing);
    expect([passed, bench.fed('ATC'), problems.join().includes('MAY STILL BE ON')]).toEqual([false, stillOn, stillOn]);
  });
});
