import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import five from 'johnny-five';
import { describe, expect, test } from 'vitest';
import { VirtualClock } from '../../src/base/time/clock.js';
import { firmata } from '../../src/devices/firmata/kind.js';
import { Messages } from '../../src/devices/firmata/messages.js';
import { FakeFirmataBoard } from '../../src/world/fakes/firmata-board.js';
import { FakePort } from '../../src/world/fakes/port.js';
import { ROOT } from '../support/system.js';
import { alarmsOf, input, openDevice, output, pass, samplesOf } from './links-support.js';

const WIRES = [
  input('OCC', { pin: 2 }),
  input('TB', { pin: 'a1', pullup: true, invert: true }),
  output('ATC', { pin: 7 }),
  output('ZSR', { pin: 8, invert: true }),
  output('ODR', { pin: 9, invert: true }),
  output('PADC', { pin: 14, invert: true }),
];

async function open(port, clock, wires = WIRES) {
  const host = await openDevice(firmata, { path: port.path }, wires, { clock });
  const wait = (ms) => pass(clock, ms);
  const write = async (changes) => {
    let calls = 0;
    host.device.write(changes, () => calls++);
    await wait(0);
    return () => calls;
  };
  await wait(0);
  return { host, wait, write };
}

async function uno(options = {}, wires = WIRES) {
  const clock = new VirtualClock();
  const board = new FakeFirmataBoard({ clock, ...options });
  const drives = [];
  board.onDrive = (pin, level) => drives.push(`${pin}=${level}`);
  const pins = () => [7, 8, 9, 'A0'].map((pin) => board.driven(pin));
  return { board, drives, pins, ...(await open(board.port, clock, wires)) };
}

const ALL_OFF = [0, 1, 1, 1];

describe('johnny-five', () => {
  test('brings serialport 8: it works on our own port, and loads no serialport of its own', async () => {
    const { host } = await uno();
    expect(host.healthy).toBe(true);
    expect(
      Object.keys(createRequire(import.meta.url).cache).filter((file) =>
        /node_modules.(firmata|serialport).lib/.test(file),
      ),
    ).toEqual([]);
  });

  test('is loaded only when a rig uses it', () => {
    const script = `await import(${JSON.stringify(join(ROOT, 'dist/devices/firmata/kind.js'))});
      const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
      console.log(Object.keys(cache).some((file) => /johnny-five|firmata-io/.test(file)));`;
    expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }).stdout).toBe(
      'false\n',
    );
  });

  test('ends the process from its REPL and SIGINT handler: it has neither, and closing turns the relays off', async () => {
    const handlers = process.listenerCount('SIGINT');
    const { host, pins, write } = await uno({ sketch: 'StandardFirmata' });
    await write({ ATC: 1, ZSR: 1 });
    expect([process.listenerCount('SIGINT'), five.Board.cache.at(-1).repl]).toEqual([handlers, false]);
    await host.device.close();
    expect(pins()).toEqual(ALL_OFF);
  });

  test('leaves the port open on a connect timeout: we give one reason, let go of the port and try again', async () => {
    const clock = new VirtualClock();
    const port = new FakePort();
    const { host, wait } = await open(port, clock);
    await wait(8000);
    expect([...new Set(host.losses)]).toEqual([expect.stringMatching(/No Firmata answer .* 57600 baud.*relay_io/)]);
    expect(port.isOpen).toBe(false);
    new FakeFirmataBoard({ clock, port });
    await wait(300);
    expect(host.healthy).toBe(true);
  });

  test('cannot reconnect a board: ours comes back each time with its outputs off, and nothing piles up', async () => {
    const { board, host, pins, wait, write } = await uno();
    const made = five.Board.cache.at(-1);
    const held = () => [
      five.Board.cache.length,
      made.register.length,
      made.io.eventNames().map((name) => made.io.listenerCount(name)),
    ];
    const before = held();
    for (let unpluggings = 0; unpluggings < 15; unpluggings++) {
      await write({ ATC: 1, ODR: 1 });
      expect(pins()).toEqual([1, 1, 0, 1]);
      board.port.unplug();
      await wait(0);
      expect(host.healthy).toBe(false);
      board.port.replug();
      await wait(260);
      expect([host.healthy, pins()]).toEqual([true, ALL_OFF]);
    }
    expect(held()).toEqual(before);
  });

  test("does not set a Relay's pin mode: we do, and no active-low relay sees a low meanwhile", async () => {
    const { drives } = await uno();
    expect(drives).toEqual(['7=0', '8=1', '9=1', '14=1']);
  });
});

describe('StandardFirmata', () => {
  test('boots with its pins driven low: we turn active-low relays off, and pull none in ourselves', async () => {
    const { drives, pins, host } = await uno({ sketch: 'StandardFirmata' });
    expect(pins()).toEqual(ALL_OFF);
    expect(drives.filter((drive) => /^(8|14)=0/.test(drive))).toEqual(['8=0']);
    expect(host.alarms['holds-outputs']).toMatch(/pulls in active-low relays when it starts/);
  });

  test('holds its outputs when the host dies: an alarm says so, where the relay sketch drops them', async () => {
    for (const [sketch, level] of [
      ['StandardFirmata', 1],
      ['relay_io', undefined],
    ]) {
      const { board, host, wait, write } = await uno({ sketch }, [output('ATC', { pin: 7 })]);
      await write({ ATC: 1 });
      board.port.unplug();
      await wait(500);
      expect(board.driven(7)).toBe(level);
      expect(/holds its outputs if the host dies/.test(host.alarms['holds-outputs'])).toBe(level === 1);
    }
  });

  test('is not made to pull an input up by a write to its neighbours', async () => {
    const { board, host, wait, write } = await uno({ sketch: 'StandardFirmata' });
    board.apply(2, 1);
    await wait(0);
    await write({ ATC: 1 });
    board.apply(2, undefined);
    await wait(0);
    expect(host.edges).toEqual(['OCC=1', 'OCC=0']);
  });

  test('is refused by its version if too old to report an input when asked', async () => {
    const port = new FakePort();
    const { host, wait } = await open(port, new VirtualClock());
    port.send(Buffer.of(0xf9, 2, 3, 0xf0, 0x79, 2, 3, 0x53, 0, 0xf7));
    await wait(0);
    expect(host.losses[0]).toMatch(/speaks Firmata 2.3, and 2.4 or later is needed/);
  });

  test('is told to drop its relays when we give up on it', async () => {
    const { board, pins, wait, write } = await uno({ sketch: 'StandardFirmata' });
    await write({ ATC: 1, ZSR: 1 });
    board.port.send = () => {};
    await wait(360);
    expect(pins()).toEqual(ALL_OFF);
  });
});

test('opening the port resets an Arduino, which is deaf for 2 s: it is waited for, and no input is assumed', async () => {
  const { board, host, wait } = await uno({ bootMs: 2000 });
  board.port.send(Buffer.of(0x14, 0x10, 0x91, 0xf7));
  board.apply('A1', 0);
  await wait(1990);
  expect(samplesOf(host)).toEqual([]);
  await wait(10);
  expect([samplesOf(host)[0].changes, host.losses, board.port.opens]).toEqual([{ OCC: 0, TB: 1 }, [], 1]);
});

test('a silent port raises no event: the heartbeat shows it, and a waiting write is let go', async () => {
  const { board, host, wait, write } = await uno();
  board.port.silent = true;
  const calls = await write({ ATC: 1 });
  await wait(290);
  expect([host.healthy, calls()]).toEqual([true, 0]);
  await wait(10);
  expect([host.healthy, calls(), host.losses[0]]).toEqual([false, 1, expect.stringMatching(/did not answer in 300ms/)]);
});

test('the speed code is the last on and the first off, wherever its pin is', async () => {
  const wires = ['ZSR', 'ATC', 'PADC'].map((signal, index) => output(signal, { pin: 7 + index }));
  const { host, drives, write } = await uno({}, wires);
  const moves = async (action) => {
    drives.length = 0;
    await action();
    return drives;
  };
  const all = (level) => () => write({ ZSR: level, ATC: level, PADC: level });
  expect((await moves(all(1))).indexOf('8=1')).toBe(2);
  expect((await moves(all(0)))[0]).toBe('8=0');
  await all(1)();
  expect((await moves(() => host.device.close()))[0]).toBe('8=0');
});

test('a board that restarts is lost, and its relays stay off', async () => {
  const { board, host, pins, wait, write } = await uno();
  await write({ ATC: 1 });
  board.reset();
  await wait(300);
  expect([host.losses[0], host.healthy, pins()]).toEqual([expect.stringMatching(/restarted/), true, ALL_OFF]);
});

test('a short pulse on an input gives both its edges', async () => {
  const { board, host, wait } = await uno();
  board.apply(2, 1);
  board.apply(2, 0);
  await wait(0);
  expect(host.edges).toEqual(['OCC=1', 'OCC=0']);
});

test('a report that has lost a byte is not read as pin levels', async () => {
  const { board, host, wait } = await uno();
  board.port.send(Buffer.of(0x90, 0x04, 0x91, 0x00, 0x01));
  await wait(0);
  expect([host.edges, host.losses[0]]).toEqual([[], expect.stringMatching(/not Firmata/)]);
});

test('after any bytes from the board, at any stage, the driver is right again unaided', async () => {
  const byte = fc.oneof(fc.constantFrom(0x90, 0xe0, 0xf9, 0xf7, 0x7f), fc.nat(20), fc.nat(255));
  const sysex = fc
    .tuple(fc.oneof(fc.constantFrom(0x6a, 0x6c, 0x6e, 0x79), fc.nat(127)), fc.array(fc.nat(127), { maxLength: 30 }))
    .map(([kind, body]) => [0xf0, kind, ...body, 0xf7]);
  const junk = fc.array(fc.oneof(sysex, fc.array(byte)), { maxLength: 4 }).map((parts) => Buffer.from(parts.flat()));
  const { board, host, pins, wait } = await uno({ bootMs: 20 });
  await fc.assert(
    fc.asyncProperty(junk, fc.boolean(), async (bytes, whileBooting) => {
      if (whileBooting) {
        board.reset();
        await wait(280);
      }
      board.port.send(bytes);
      await wait(700);
      for (let waited = 0; !host.healthy && waited < 9000; waited += 100) await wait(100);
      expect([host.healthy, host.levels, pins()]).toEqual([true, { OCC: 0, TB: 0 }, ALL_OFF]);
    }),
    { seed: 2560, numRuns: 150 },
  );
});

test('a sysex that never ends is dropped', () => {
  const messages = new Messages('board');
  const taken = [...messages.take(Buffer.from([0xf0, ...Array(3000).fill(1), 0xf7, 0xf9, 2, 5]))];
  expect(taken.filter((message) => message !== 'damaged')).toEqual([Buffer.of(0xf9, 2, 5)]);
});

test.for([
  [[output('ATC', { pin: 22 })], /no pin 22 that can be an output. Move ATC/],
  [[input('OCC', { pin: 'A7' })], /no pin A7 that can be an input/],
  [[output('ATC', { pin: 14 }), output('ZSR', { pin: 'A0' })], /ATC and ZSR are both on pin 14/],
])('wires that this board cannot carry are named, and no pin is driven: %#', async ([wires, reason]) => {
  const { host, drives } = await uno({}, wires);
  expect([host.healthy, host.losses[0], drives]).toEqual([false, expect.stringMatching(reason), []]);
});

test("a permissive output on the bootloader's LED is an alarm, and the lamp there is none", async () => {
  expect((await uno({}, [output('ATC', { pin: 13 })])).host.alarms['led-pin']).toMatch(/ATC is on pin 13/);
  expect(alarmsOf((await uno({}, [output('DWELL_LAMP', { pin: 13 })])).host)).toEqual([]);
});

test('a pin has one spelling, and a wire that no Arduino can carry is refused', () => {
  const terminal = (wire) => firmata.terminal({}, wire);
  expect([8, '8', 'd8', 'a0'].map((pin) => terminal(output('ATC', { pin })))).toEqual([
    'pin 8',
    'pin 8',
    'pin 8',
    'pin A0',
  ]);
  expect(() => terminal(output('ATC'))).toThrow(/has no pin/);
  expect(() => terminal(output('ATC', { coil: 0 }))).toThrow(/has no "coil"/);
  expect(() => terminal(output('ATC', { pin: 1 }))).toThrow(/serial link/);
  expect(() => terminal(output('ATC', { pin: 8, pullup: true }))).toThrow(/only an input has a pull-up/);
  for (const pin of ['B2', 128, -1, 2.5, 'A16', ''])
    expect(() => terminal(output('ATC', { pin }))).toThrow(/is not a pin/);
});

test.for([[[0xf9, 2, 5]], [[0x12, 0xf9, 2, 5]]])(
  'Arduino over USB: a version announcement left over from before the reset costs no time (%j)',
  async ([version]) => {
    const clock = new VirtualClock();
    const { port } = new FakeFirmataBoard({ clock, bootMs: 2000 });
    const leftOver = Buffer.of(...version, 0xf0, 0x79, 2, 5, 65, 0, 0xf7, 0x90, 1);
    port.attach({ opened: () => clock.after(1, () => port.send(leftOver)) });
    const seen = await openDevice(firmata, { path: port.path }, [input('OCC', { pin: 2 })], { clock });
    await pass(clock, 2200);
    expect([seen.healthy, seen.losses]).toEqual([true, []]);
  },
);
