import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { rtuFrame } from '../../../src/devices/modbus/rtu-frames.js';
import { tcpFrame } from '../../../src/devices/modbus/tcp-frames.js';
import { serveModbus } from '../../../src/world/fakes/modbus-slave.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import { ptyPair } from '../../support/pymodbus.js';
import { launch, needs, until } from '../../support/system.js';
import { served, zeros } from './support.js';

function bankOf() {
  const tables = {
    input: [1, 0, 1],
    coil: zeros(10),
    register: [7, 8],
    inputRegister: [300],
    codes: [],
    coilsWhenWritten: [],
    heard: (code) => tables.codes.push(code),
    written: () => tables.coilsWhenWritten.push(tables.coil.join('')),
  };
  return tables;
}

async function client(slave) {
  const socket = connect(slave.port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket;
}

describe.each(['tcp', 'rtu'])('the slave, to mbpoll over %s,', (mode) => {
  async function start(context) {
    needs(context, 'mbpoll');
    const tables = bankOf();
    const pair = mode === 'rtu' ? await ptyPair(context) : undefined;
    const slave = await served(tables, pair ? { path: pair.module, baud: 19_200 } : { port: 0, unit: 1 });
    const link = pair ? '-m rtu -P none' : `-m tcp -p ${slave.port}`;
    const mbpoll = async (flags, ...values) => {
      const run = launch('mbpoll', [
        ...`${link} -0 -1 -o 10 ${flags}`.split(' '),
        pair?.host ?? '127.0.0.1',
        ...values,
      ]);
      if ((await run.exited) !== 0) return run.stderr;
      return [...run.stdout.matchAll(/^\[\d+\]:\s+(\d+)/gm)].map((match) => Number(match[1]));
    };
    return { tables, slave, mbpoll };
  }

  test('serves each table, and applies a multiple write as one', async (context) => {
    const { tables, mbpoll } = await start(context);
    expect(await mbpoll('-t 1 -r 0 -c 3')).toEqual([1, 0, 1]);
    expect(await mbpoll('-t 3 -r 0')).toEqual([300]);
    await mbpoll('-t 0 -r 1', ...'101000001');
    await mbpoll('-t 0 -r 0', '1');
    expect(tables.coilsWhenWritten).toEqual(['0101000001', '1101000001']);
    expect(await mbpoll('-t 0 -r 0 -c 10')).toEqual(tables.coil);
    await mbpoll('-t 4 -r 0', '1000', '2000');
    await mbpoll('-t 4 -r 1', '9');
    expect(await mbpoll('-t 4 -r 0 -c 2')).toEqual([1000, 9]);
    expect(tables.codes).toEqual([2, 4, 15, 5, 1, 16, 6, 3]);
  });

  test('refuses what is not mapped, ignores other units, and can go silent', async (context) => {
    const { tables, slave, mbpoll } = await start(context);
    expect(await mbpoll('-t 1 -r 2 -c 2')).toMatch(/Illegal data address/);
    expect(await mbpoll('-t 0 -r 9', '1', '1')).toMatch(/Illegal data address/);
    expect(await mbpoll('-a 2 -o 0.2 -t 0 -r 0', '1')).toMatch(/timed out|failed to respond/);
    expect(tables.coil).toEqual(zeros(10));
    slave.silent = true;
    expect(await mbpoll('-o 0.2 -t 1 -r 0')).toMatch(/timed out/);
  });
});

describe('the slave', () => {
  test('listens on loopback, and words a port that cannot be had', async () => {
    const slave = await served({});
    expect(slave.address).toBe(`127.0.0.1:${slave.port}`);
    await expect(serveModbus({ port: slave.port }, {})).rejects.toThrow(/in use\n.*another port/);
    const missing = { path: '/dev/absent', baud: 9600, serialBinding: FakePort.binding };
    await expect(serveModbus(missing, {})).rejects.toThrow(/does not exist/);
  });

  test('makes room for a seventeenth client by dropping the idlest', async () => {
    const slave = await served(bankOf());
    const sockets = [];
    while (sockets.length < 17) {
      const socket = await client(slave);
      socket.write(tcpFrame(9, Buffer.of(1, 43)));
      expect((await once(socket, 'data'))[0]).toEqual(tcpFrame(9, Buffer.of(1, 43 + 0x80, 1)));
      sockets.push(socket);
    }
    await until(() => sockets[0].destroyed);
    expect(sockets.filter((socket) => socket.destroyed)).toHaveLength(1);
  });

  test('drops a client that is not Modbus, or never reads', async () => {
    const slave = await served({ register: zeros(125) });
    const [browser, deaf] = [await client(slave), await client(slave)];
    browser.resume().write('GET / HTTP/1.1\r\n\r\n');
    const reads = Buffer.concat(Array(2000).fill(tcpFrame(1, Buffer.of(1, 3, 0, 0, 0, 125))));
    await until(() => {
      deaf.write(reads);
      return browser.destroyed && deaf.destroyed;
    });
  });

  test('takes a broadcast without answering, and does not answer its own echo', async () => {
    const [port, tables, replies] = [new FakePort(), bankOf(), []];
    port.attach({ received: (bytes) => replies.push(bytes) && port.send(bytes) });
    await served(tables, { path: port.path, baud: 300, serialBinding: FakePort.binding });
    const write = rtuFrame(Buffer.of(1, 5, 0, 1, 0xff, 0));
    port.send(rtuFrame(Buffer.of(0, 5, 0, 0, 0xff, 0)));
    port.send(write);
    await until(() => replies.length);
    port.send(rtuFrame(Buffer.of(1, 1, 0, 0, 0, 2)));
    await until(() => replies.length > 1);
    expect([replies, tables.codes]).toEqual([
      [write, rtuFrame(Buffer.of(1, 1, 1, 3))],
      [5, 5, 1],
    ]);
  });
});
