import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { doorSignals } from '../../../src/base/signals/names.js';
import { VirtualClock } from '../../../src/base/time/clock.js';
import { TcpFrames, tcpFrame } from '../../../src/devices/modbus/tcp-frames.js';
import { refusal, serve } from '../../../src/world/fakes/modbus-tables.js';
import { freePort, until } from '../../support/system.js';
import { listenTo } from '../contract.js';
import { tcpDevice, zeros } from './support.js';

const IO = { ADC: { input: 0 }, ATC: { coil: 0 } };

/** A server whose `answer` and `send` a test replaces to make it misbehave. */
async function server(tables = { input: zeros(16), coil: zeros(16) }) {
  const state = {
    tables,
    sockets: [],
    /** Each as `[function, address, count or value]`. */
    requests: [],
    answer: (body) => serve(tables, body),
    send: (socket, transaction, body) => socket.write(tcpFrame(transaction, body)),
  };
  const listening = createServer({ noDelay: true }, (socket) => {
    const frames = new TcpFrames();
    state.sockets.push(socket.on('error', () => {}));
    socket.on('data', (chunk) =>
      frames.push(chunk, (transaction, body) => {
        state.requests.push([body[1], body.readUInt16BE(2), body.readUInt16BE(4)]);
        state.send(socket, transaction, state.answer(body));
      }),
    );
  });
  await once(listening.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    listening.close();
    for (const socket of state.sockets) socket.destroy();
  });
  return Object.assign(state, { port: listening.address().port });
}

async function working(peer, signals = IO, settings = {}, clock?) {
  const device = await tcpDevice(peer.port, signals, { readBack: '1min', ...settings }, clock);
  const seen = listenTo(device);
  await until(() => seen.healthy);
  return { device, seen };
}

const refusing = (peer, when, exception) => {
  peer.answer = (body) => (when(body) ? refusal(body, exception) : serve(peer.tables, body));
};
const writesOf = (peer) => peer.requests.filter(([code]) => code > 4);
const doors = (count, step = 1) =>
  Object.fromEntries(doorSignals('DOOR_CLOSED', count).map((name, index) => [name, { input: index * step }]));

describe('Modbus TCP', () => {
  test('no reconnect: after a reset it reports the loss, connects again, and closes', async () => {
    const peer = await server();
    const { device, seen } = await working(peer, IO, { poll: '10s' });
    await seen.write({ ATC: 1 });
    peer.sockets[0].resetAndDestroy();
    await until(() => seen.losses.length && seen.healthy);
    expect([seen.losses, peer.tables.coil[0]]).toEqual([[expect.stringContaining('reset the connection')], 0]);
    peer.sockets[1].resetAndDestroy();
    await device.close();
  });

  test('transaction ids do not wrap at 256, so an old reply is never taken for a new one', async () => {
    const peer = await server();
    const sent = [];
    peer.send = (socket, transaction, body) => {
      sent.push(transaction);
      const old = sent.at(-257);
      if (old !== undefined) socket.write(tcpFrame(old, Buffer.of(1, 2, 1, 1)));
      socket.write(tcpFrame(transaction, body));
    };
    const { seen } = await working(peer, IO, { poll: '0ms' });
    await until(() => seen.samples > 600);
    expect(seen.events.filter((event) => event.reason || event.changes.ADC)).toEqual([]);
  });

  test('two replies in one packet, and one reply in two', async () => {
    const peer = await server();
    peer.send = (socket, transaction, body) => {
      const frame = tcpFrame(transaction, body);
      socket.write(frame.subarray(0, 4));
      setTimeout(() => socket.write(Buffer.concat([frame.subarray(4), frame])), 2);
    };
    const { seen } = await working(peer, IO, { poll: '0ms' });
    await seen.write({ ATC: 1 });
    peer.tables.input[0] = 1;
    await until(() => seen.levels.ADC === 1);
    expect(seen.losses).toEqual([]);
  });

  test('a silent server is lost at its second timeout, and its late reply dies with the connection', async () => {
    const [peer, clock] = [await server(), new VirtualClock()];
    const { seen } = await working(peer, IO, { timeout: '200ms' }, clock);
    const { send } = peer;
    const held = [];
    peer.tables.input[0] = 1;
    peer.send = (...reply) => held.push(reply);
    clock.advance(1);
    await until(() => held.length);
    clock.advance(200);
    await until(() => held.length === 2);
    clock.advance(199);
    expect(seen.healthy).toBe(true);
    clock.advance(1);
    expect(seen.losses).toEqual([expect.stringContaining('gave no reply within 200ms')]);

    peer.tables.input[0] = 0;
    peer.send = send;
    send(...held[0]);
    clock.advance(100);
    await until(() => seen.healthy);
    expect([seen.levels, peer.sockets.length]).toEqual([{ ADC: 0 }, 2]);
  });

  test('a reply that lay unread through a stall of our own is asked for again', async () => {
    const peer = await server();
    const { seen } = await working(peer, IO, { timeout: '500ms' });
    const { send } = peer;
    const stalled = new Promise<void>((resolve) => {
      peer.send = (socket, transaction) => {
        peer.send = send;
        send(socket, transaction, Buffer.of(1, 2, 1, 1));
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 550);
        resolve();
      };
    });
    await stalled;
    const { samples } = seen;
    await until(() => seen.samples > samples + 2);
    expect(seen.events.filter((event) => event.changes?.ADC)).toEqual([]);
  });

  test('a write does not wait for the pause between scans', async () => {
    const peer = await server();
    const { seen } = await working(peer, IO, {}, new VirtualClock());
    await seen.write({ ATC: 1 });
    expect([peer.tables.coil[0], seen.samples]).toEqual([1, 1]);
  });

  test('128 doors take one read, and a read never passes 2,000 bits', async () => {
    const peer = await server({ input: zeros(4000) });
    await working(peer, doors(128), {}, new VirtualClock());
    await working(peer, doors(40, 100), {}, new VirtualClock());
    expect(peer.requests).toEqual([
      [2, 0, 128],
      [2, 0, 1901],
      [2, 2000, 1901],
    ]);
  });

  test('addresses in a gap need not exist', async () => {
    const peer = await server({ input: Object.assign([], { 0: 1, 1: 0, 16: 0, 17: 1 }) });
    const signals = { OCC: { input: 0 }, TB: { input: 1 }, ADC: { input: 16 }, LAT: { input: 17 } };
    const { seen } = await working(peer, signals);
    await until(() => seen.samples > 3);
    expect([seen.levels, seen.losses]).toEqual([{ OCC: 1, TB: 0, ADC: 0, LAT: 1 }, []]);
    expect(peer.requests.filter(([, , count]) => count > 2)).toHaveLength(1);
  });

  test('a server that takes only short reads gets them', async () => {
    const peer = await server({ input: zeros(64).with(63, 1) });
    refusing(peer, (body) => body.readUInt16BE(4) > 16, 3);
    const { seen } = await working(peer, doors(64), {}, new VirtualClock());
    expect(Object.values(seen.levels)).toEqual(peer.tables.input);
  });

  test('an address that does not exist is named, and nothing is sampled', async () => {
    const peer = await server();
    const seen = listenTo(await tcpDevice(peer.port, { OCC: { input: 0 }, TB: { input: 16 } }));
    await until(() => seen.losses.length);
    expect([seen.losses[0], seen.samples]).toEqual([expect.stringMatching(/read of input 16\..*count from 0/), 0]);
  });

  test("coils of ours share a request, and other people's coils and bits are never written", async () => {
    const peer = await server({ input: [0], coil: zeros(6).with(3, 1), register: [0x8001] });
    const coils = { ZSR: { coil: 0 }, ODR: { coil: 1 }, PADC: { coil: 2 }, ATC: { coil: 4 } };
    const { device, seen } = await working(peer, { ADC: { input: 0 }, ...coils, ODL: { register: 0, bit: 1 } });
    peer.requests.length = 0;
    peer.tables.register[0] |= 0x0100;
    await seen.write({ ZSR: 1, PADC: 1, ATC: 1, ODL: 1 });
    expect(writesOf(peer)).toEqual([
      [15, 0, 3],
      [5, 4, 0xff00],
      [6, 0, 0x8103],
    ]);
    expect(peer.tables.coil).toEqual([1, 0, 1, 1, 1, 0]);
    await device.close();
    expect(peer.tables).toMatchObject({ coil: [0, 0, 0, 1, 0, 0], register: [0x8101] });
  });

  test('where one request will not do, the speed code is the last on and the first off', async () => {
    const peer = await server();
    const { device, seen } = await working(peer, { ...IO, ZSR: { coil: 0 }, ATC: { coil: 2 }, PADC: { coil: 4 } });
    peer.requests.length = 0;
    await seen.write({ ZSR: 1, PADC: 1, ATC: 1 });
    await device.close();
    expect(writesOf(peer).map(([, address]) => address)).toEqual([0, 4, 2, 2, 0, 4]);
  });

  test.each([15, 5])('a server without function %i is written to the other way', async (code) => {
    const peer = await server();
    refusing(peer, (body) => body[1] === code, 1);
    const { seen } = await working(peer, { ...IO, ZSR: { coil: 1 }, ODR: { coil: 2 } });
    await seen.write({ ATC: 1 });
    await seen.write({ ZSR: 1, ODR: 1 });
    expect([peer.tables.coil.slice(0, 4), seen.losses]).toEqual([[1, 1, 1, 0], []]);
  });

  test('singleWrites never tries a multiple write', async () => {
    const peer = await server();
    await working(peer, { ...IO, ZSR: { coil: 1 } }, { singleWrites: true });
    expect(writesOf(peer).map(([code]) => code)).toEqual([5, 5]);
  });

  test('a server that cannot read coils back is used, with an alarm', async () => {
    const peer = await server();
    refusing(peer, (body) => body[1] === 1, 1);
    const { seen } = await working(peer, IO, { readBack: '10ms' });
    expect(await until(() => seen.alarms['no-read-back'])).toContain('coil 0 cannot be read back');
    expect(seen.losses).toEqual([]);
  });

  test('a device with nothing wired is still found to be there', async () => {
    const { seen } = await working(await server({}), {});
    expect(seen.levels).toEqual({});
  });

  test.each([
    ['a wrong byte count', Buffer.of(1, 2, 0, 1), /does not match a read of input 0/],
    ["another unit's reply", Buffer.of(2, 2, 1, 1), /does not match/],
    ['a short reply', Buffer.of(1, 2), /does not match/],
    ["a gateway's failure", Buffer.of(1, 0x82, 11), /Gateway target device failed/],
    ['something that is not Modbus', Buffer.alloc(300), /does not speak Modbus TCP/],
  ])('%s is never sampled', async (_, reply, reason) => {
    const peer = await server();
    peer.answer = () => reply;
    const seen = listenTo(await tcpDevice(peer.port, { ADC: { input: 0 } }));
    expect(await until(() => seen.losses[0])).toMatch(reason);
    expect(seen.samples).toBe(0);
  });

  test('a server that is not there is reported with the mend', async () => {
    const seen = listenTo(await tcpDevice(await freePort(), IO));
    expect(await until(() => seen.losses[0])).toMatch(/refused the connection\. Start the server/);
  });
});
