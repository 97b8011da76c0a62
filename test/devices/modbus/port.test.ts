import { describe, expect, onTestFinished, test } from 'vitest';
import { RealClock } from '../../../src/base/time/clock.js';
import { Port } from '../../../src/devices/serial/port.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import { ptyPair } from '../../support/pymodbus.js';
import { scratch, until } from '../../support/system.js';

function watch(path, serialBinding?) {
  const seen = { opens: 0, text: '', reasons: [] };
  const port = new Port(
    { path, baud: 9600 },
    { clock: new RealClock(), folder: '/', serialBinding },
    {
      opened: () => seen.opens++,
      received: (bytes) => {
        seen.text += bytes;
      },
      closed: ({ reason }) => seen.reasons.push(reason),
    },
  );
  onTestFinished(() => port.close());
  port.open();
  return { port, seen };
}

describe('a serial port', () => {
  test('carries bytes both ways, in order, and again after replugging', async () => {
    const fake = new FakePort();
    fake.attach({ received: (bytes) => fake.send(String(bytes).toUpperCase()) });
    const { port, seen } = watch(fake.path, FakePort.binding);
    await until(() => port.isOpen);
    for (const letter of 'abc') port.write(Buffer.from(letter));
    await until(() => seen.text === 'ABC');

    fake.unplug();
    await until(() => seen.reasons.length >= 2);
    expect(seen.reasons[0]).toMatch(/was unplugged/);
    await port.write(Buffer.from('written while unplugged'));
    fake.replug();
    await until(() => port.isOpen);
    port.write(Buffer.from('d'));
    await until(() => seen.text.length > 3);
    expect(seen.text).toBe('ABCD');
  });

  test('overlapping reconnects do not lock the port against its own process', async (context) => {
    const { port, seen } = watch((await ptyPair(context)).host);
    for (let round = 1; round <= 5; round++) {
      await until(() => seen.opens === round);
      port.reopen({ reason: 'quiet' });
      port.reopen({ reason: 'quiet' });
      port.open();
      port.open();
    }
    await until(() => seen.opens === 6);
    expect(seen.reasons).toEqual(Array(5).fill('quiet'));
  });

  test('lowLatency is asked for, and a pseudo-terminal that refuses it still works', async (context) => {
    const { SerialPort } = await import('serialport');
    const refusals = [];
    const binding = {
      async open(options) {
        const handle = await SerialPort.binding.open(options);
        const set = handle.set.bind(handle);
        handle.set = (flags) => set(flags).catch((error) => refusals.push(flags) && Promise.reject(error));
        return handle;
      },
    };
    const pair = await ptyPair(context);
    const [near, far] = [watch(pair.host, binding), watch(pair.module)];
    await until(() => near.port.isOpen && far.port.isOpen);
    near.port.write(Buffer.from('hello'));
    await until(() => far.seen.text === 'hello');
    expect(refusals).toMatchObject([{ lowLatency: true }]);
  });

  test('a real port that vanishes is opened again when it returns', async (context) => {
    const pair = await ptyPair(context);
    const { seen } = watch(pair.host);
    await until(() => seen.opens === 1);
    await pair.unplug();
    await until(() => seen.reasons.some((reason) => reason.includes('/dev/serial/by-id')));
    await pair.replug();
    await until(() => seen.opens === 2);
  });

  test('closing while it opens leaves it closed', async () => {
    const fake = new FakePort();
    const { port, seen } = watch(fake.path, FakePort.binding);
    await Promise.resolve();
    await port.close();
    expect([fake.opens, fake.isOpen, seen.opens]).toEqual([1, false, 0]);
  });

  test('a port that stops taking data is not buffered for without bound', async () => {
    const never = () => new Promise(() => {});
    const stuck = { open: async () => ({ read: never, write: never, set: async () => {}, close: async () => {} }) };
    const { port, seen } = watch('/dev/stuck', stuck);
    await until(() => port.isOpen);
    for (let count = 0; count < 100; count++) port.write(Buffer.alloc(1024));
    expect(seen.reasons).toEqual([expect.stringContaining('stopped taking data')]);
  });

  test('each failure to open comes with its mend', async (context) => {
    const reasonFor = async (path, binding?) => {
      const { seen } = watch(path, binding);
      return until(() => seen.reasons[0]);
    };
    const pair = await ptyPair(context);
    const holder = watch(pair.host);
    await until(() => holder.port.isOpen);
    const denied = { open: () => Promise.reject(new Error('Error: Permission denied, cannot open /dev/ttyUSB0')) };
    expect(await reasonFor(pair.host)).toMatch(/is in use\. Close the program/);
    expect(await reasonFor(scratch().path('clock'))).toMatch(/does not exist.*by-id/);
    expect(await reasonFor(scratch().write('notes', ''))).toMatch(/is not a serial port/);
    expect(await reasonFor('/dev/ttyUSB0', denied)).toMatch(/dialout/);
  });
});
