import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { codeOf, InputError, messageOf, printable } from '../../base/errors.js';
import { type Cancel, RealClock } from '../../base/time/clock.js';
import { atExactly } from '../../devices/modbus/exact-time.js';
import { NO_SUCH_UNIT } from '../../devices/modbus/protocol.js';
import { BROADCAST, gapMs, isOwnReply, RtuRequests, rtuFrame, wireMs } from '../../devices/modbus/rtu-frames.js';
import { TcpFrames, tcpFrame } from '../../devices/modbus/tcp-frames.js';
import { Port, type PortSettings } from '../../devices/serial/port.js';
import { refusal, type SlaveTables, serve } from './modbus-tables.js';

/**
 * Where to serve Modbus TCP. The default host is loopback. Port 0 picks a free port. Without `unit`, the slave answers
 * to every unit number.
 */
export interface TcpPlace {
  host?: string | undefined;
  port: number;
  unit?: number | undefined;
}

/** Where to serve Modbus RTU. The default unit is 1. */
export interface RtuPlace extends PortSettings {
  unit?: number | undefined;
  serialBinding?: unknown;
}

interface Slave {
  /** Such as `127.0.0.1:5020`, or the serial port's path. */
  readonly address: string;
  /** The TCP port in use. */
  readonly port?: number;
  /** While true, requests are neither served nor answered, as if the cable were cut. */
  silent: boolean;
  close(): Promise<void>;
}

const MOST_CLIENTS = 16;
const MOST_UNSENT = 64 * 1024;
/** On TCP, these unit numbers mean "whichever device is at this address". */
const ANY_UNIT = [0, 255];
/** How long after the end of a reply a USB adapter may still hand us its echo. */
const ECHO_MS = 30;

/**
 * Serves `tables` as a Modbus slave. Throws InputError if the port cannot be opened. modbus-serial's server is not
 * used, because it applies a multiple write one coil at a time and buffers without limit.
 */
export function serveModbus(where: TcpPlace | RtuPlace, tables: SlaveTables): Promise<Slave> {
  return 'path' in where ? serveRtu(where, tables) : serveTcp(where, tables);
}

async function serveTcp({ host = '127.0.0.1', port, unit }: TcpPlace, tables: SlaveTables): Promise<Slave> {
  /** The client that has been quiet longest comes first. */
  const clients = new Set<Socket>();
  const answer = (body: Buffer) =>
    unit === undefined || [unit, ...ANY_UNIT].includes(body.readUInt8(0))
      ? serve(tables, body)
      : refusal(body, NO_SUCH_UNIT);
  const server = createServer({ noDelay: true }, (socket) => {
    // A controller that restarts leaves dead connections behind, which must not lock it out.
    const [idlest] = clients;
    if (idlest && clients.size >= MOST_CLIENTS && clients.delete(idlest)) idlest.destroy();
    clients.add(socket);
    const frames = new TcpFrames();
    const take = (transaction: number, body: Buffer) => {
      if (slave.silent || socket.destroyed) return;
      socket.write(tcpFrame(transaction, answer(body)));
      if (socket.writableLength > MOST_UNSENT) socket.destroy();
    };
    socket.on('data', (chunk: Buffer) => {
      if (clients.delete(socket)) clients.add(socket);
      if (!frames.push(chunk, take)) socket.destroy();
    });
    socket.on('error', () => {}).on('close', () => clients.delete(socket));
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const [problem, mend] = LISTEN_FAILURES[codeOf(error) ?? ''] ?? [messageOf(error), 'Check the address and port.'];
    throw new InputError(`cannot serve Modbus on ${printable(host)}:${port}: ${printable(problem)}`, mend);
  }
  const bound = (server.address() as AddressInfo).port;
  const slave: Slave = {
    address: `${host}:${bound}`,
    port: bound,
    silent: false,
    close() {
      for (const socket of clients) socket.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
  return slave;
}

const LISTEN_FAILURES: Record<string, [problem: string, mend: string]> = {
  EADDRINUSE: ['the port is in use', 'Stop the program that has it, or choose another port.'],
  EACCES: ['this user may not use the port', 'Choose a port above 1023, such as 5020.'],
  EADDRNOTAVAIL: ['this machine has no such address', 'Give one of its own addresses.'],
};

function serveRtu(where: RtuPlace, tables: SlaveTables): Promise<Slave> {
  const { path, baud, unit = 1, serialBinding } = where;
  const clock = new RealClock();
  const requests = new RtuRequests(unit);
  let cancelReply: Cancel | undefined;
  /**
   * Tracks the adapter's echo of our last reply. The echo of a write's acknowledgement looks like that same write
   * again, and must be ignored.
   */
  const echo = { expected: true, reply: Buffer.alloc(0) as Buffer, heard: Buffer.alloc(0), until: 0 };

  const reply = (frame: Buffer) => {
    Object.assign(echo, {
      reply: frame,
      heard: Buffer.alloc(0),
      until: clock.now() + wireMs(frame.length, baud) + ECHO_MS,
    });
    void port.write(frame);
  };
  const received = (bytes: Buffer) => {
    const heardAt = clock.now();
    if (echo.heard.length < echo.reply.length) {
      echo.heard = Buffer.concat([echo.heard, bytes]);
      if (!isOwnReply(echo.reply)) echo.expected = echo.heard.indexOf(echo.reply) === 0;
    }
    for (const frame of requests.push(bytes)) {
      if (echo.expected && heardAt < echo.until && frame.equals(echo.reply)) echo.until = 0;
      else if (!slave.silent) {
        const answer = rtuFrame(serve(tables, frame.subarray(0, -2)));
        cancelReply?.();
        if (frame[0] !== BROADCAST) cancelReply = atExactly(clock, heardAt + gapMs(baud), () => reply(answer));
      }
    }
  };
  const slave: Slave = {
    address: path,
    silent: false,
    close() {
      cancelReply?.();
      return port.close();
    },
  };
  let port: Port;
  return new Promise((resolve, reject) => {
    let hasOpened = false;
    port = new Port(
      where,
      { clock, folder: process.cwd(), serialBinding },
      {
        received,
        opened() {
          hasOpened = true;
          resolve(slave);
        },
        // Once it has opened, the port waits for a replug by itself.
        closed({ reason }) {
          if (hasOpened) return;
          void port.close();
          reject(new InputError(`cannot serve Modbus on ${printable(path)}`, reason));
        },
      },
    );
    port.open();
  });
}
