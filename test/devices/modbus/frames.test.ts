import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RealClock } from '../../../src/base/time/clock.js';
import { atExactly } from '../../../src/devices/modbus/exact-time.js';
import { findReply, gapMs, RtuRequests, rtuFrame } from '../../../src/devices/modbus/rtu-frames.js';
import { TcpFrames, tcpFrame } from '../../../src/devices/modbus/tcp-frames.js';
import { serve } from '../../../src/world/fakes/modbus-tables.js';
import { zeros } from './support.js';

const check = (...property) => fc.assert(fc.property(...property), { seed: 5, numRuns: 400 });
const bytes = (minLength, maxLength) => fc.uint8Array({ minLength, maxLength }).map((array) => Buffer.from(array));
const chunksOf = (buffer, size) =>
  Array.from({ length: Math.ceil(buffer.length / size) }, (_, at) => buffer.subarray(at * size, (at + 1) * size));
const READ = rtuFrame(Buffer.of(1, 2, 0, 0, 0, 16));

describe('Modbus frames', () => {
  test('the CRC is the one in the module manuals', () => {
    expect(rtuFrame(Buffer.from('01050000ff00', 'hex')).toString('hex')).toBe('01050000ff008c3a');
  });

  test('frames are 3.5 characters apart, or 1.75 ms above 19,200 baud, and never less', async () => {
    expect([9600, 19_200, 38_400].map((baud) => gapMs(baud).toFixed(2))).toEqual(['4.01', '2.01', '1.75']);
    const clock = new RealClock();
    for (const gap of [0.4, 1.75, 1.75, 2.01, 4.01, 4.01]) {
      const due = clock.now() + gap;
      expect(await new Promise((resolve) => atExactly(clock, due, () => resolve(clock.now())))).toBeGreaterThan(
        due - 0.01,
      );
    }
  });

  test('a TCP stream gives the same frames however it is cut, and then whatever damage follows', () => {
    check(
      fc.array(bytes(2, 254), { maxLength: 5 }),
      bytes(0, 40),
      fc.integer({ min: 1, max: 300 }),
      (bodies, junk, size) => {
        const [frames, taken] = [new TcpFrames(), []];
        const stream = Buffer.concat([...bodies.map((body, id) => tcpFrame(id, body)), junk]);
        chunksOf(stream, size).every((chunk) => frames.push(chunk, (id, body) => taken.push([id, Buffer.from(body)])));
        expect(taken.slice(0, bodies.length)).toEqual([...bodies.entries()]);
      },
    );
  });

  test('an RTU reply is found among noise, and never once a bit of it is wrong', () => {
    check(bytes(0, 30), bytes(2, 2), fc.nat(55), (noise, data, bit) => {
      const reply = rtuFrame(Buffer.of(1, 2, 2, ...data));
      expect(findReply(Buffer.concat([noise, reply, noise]), READ)).toEqual(reply);
      reply[bit >> 3] ^= 1 << (bit & 7);
      expect(findReply(Buffer.concat([noise, reply]), READ)).toBeUndefined();
    });
  });

  test("a slave finds its request after noise and another unit's traffic, however it is cut", () => {
    check(bytes(0, 600), fc.integer({ min: 1, max: 50 }), (noise, size) => {
      const requests = new RtuRequests(1);
      const stream = Buffer.concat([noise, rtuFrame(Buffer.of(2, 5, 0, 1, 0xff, 0)), READ]);
      expect(chunksOf(stream, size).flatMap((chunk) => requests.push(chunk))).toEqual([READ]);
    });
  });

  test('a damaged request is served or refused, and a refusal changes nothing', () => {
    const small = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 8, 255), { maxLength: 9, size: 'max' });
    check(fc.constantFrom(0, 1, 2, 3, 4, 5, 6, 15, 16, 43, 200), fc.oneof(small, bytes(0, 20)), (code, rest) => {
      const tables = { coil: zeros(8), register: zeros(8) };
      const reply = serve(tables, Buffer.of(1, code, ...rest));
      expect([tables.coil.length, tables.register.length, reply[1] & 0x7f]).toEqual([8, 8, code & 0x7f]);
      if (reply[1] & 0x80) expect(tables).toEqual({ coil: zeros(8), register: zeros(8) });
    });
  });
});
