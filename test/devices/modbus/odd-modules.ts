// Modules and gateways that behave as public reports say real ones do. They share no framing code with the driver.
import { once } from 'node:events';
import { createServer } from 'node:net';
import crc16 from 'crc/calculators/crc16modbus';
import { onTestFinished } from 'vitest';
import { serve } from '../../../src/world/fakes/modbus-tables.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import { zeros } from './support.js';

const FRAMINGS = {
  tcp: {
    open: (bytes) => bytes.length === 6 + bytes.readUInt32BE(2) && bytes.subarray(6),
    close: (body, request) => Buffer.of(request[0], request[1], 0, 0, 0, body.length, ...body),
  },
  rtu: {
    open: (bytes) => crc16(bytes) === 0 && bytes.subarray(0, -2),
    close: (body) => Buffer.of(...body, crc16(body) & 0xff, crc16(body) >> 8),
  },
  ascii: {
    open: (bytes) => /^:[\dA-F]+\r\n$/.test(bytes) && Buffer.from(String(bytes).slice(1, -4), 'hex'),
    close: (body) =>
      `:${Buffer.of(...body, 256 - (body.reduce((a, b) => a + b) % 256))
        .toString('hex')
        .toUpperCase()}\r\n`,
  },
};

/** `quirk` gets each request and a way to serve it, and gives the reply, if any. */
export function oddModule({ unit = 1, quirk = (request, served) => served(request) } = {}) {
  const module = {
    input: zeros(32),
    coil: zeros(32),
    register: zeros(8),
    /** The coils after each write that moved one. */
    moves: [],
    requests: [],
    quirk,
    answer(request) {
      if (request[0] !== unit) return undefined;
      module.requests.push(request);
      return module.quirk(request, (body) => {
        const before = module.coil.join('');
        const reply = serve(module, body);
        if (module.coil.join('') !== before) module.moves.push(module.coil.join(''));
        return reply;
      });
    },
  };
  return module;
}

function replyTo(bytes, modules, framing) {
  const request = bytes.length > 5 && FRAMINGS[framing].open(bytes);
  const reply = request && modules.map((module) => module.answer(request)).find(Boolean);
  return Buffer.isBuffer(reply) ? FRAMINGS[framing].close(reply, bytes) : reply;
}

/** An RS-485 bus at /dev/bus, whose replies take as long as at 9,600 baud. */
export function serialBus(clock, modules, { framing = 'rtu', deafMs = 0 } = {}) {
  const port = new FakePort('/dev/bus');
  let deafUntil = 0;
  port.attach({
    received(bytes) {
      const reply = clock.now() >= deafUntil && replyTo(bytes, modules, framing);
      if (!reply) return;
      clock.after(20, () => {
        deafUntil = clock.now() + deafMs;
        port.send(reply);
      });
    },
  });
  return port;
}

/** A gateway on loopback that takes one connection at a time. */
export async function gateway(modules, { framing = 'tcp', hangUp = undefined } = {}) {
  let client = null;
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    if (client?.writable) return void socket.destroy();
    client = socket;
    socket.on('data', (bytes) => {
      const reply = socket.writable && replyTo(bytes, modules, framing);
      if (reply === 'hang up') socket.end();
      else if (reply && hangUp) socket.end(reply, () => hangUp === 'reset' && socket.destroy());
      else if (reply) socket.write(reply);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    client?.destroy();
  });
  return server.address().port;
}
