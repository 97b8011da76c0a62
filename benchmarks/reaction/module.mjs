// The I/O module, which is also the stopwatch: it changes an input, and times the write that answers it.
import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { RealClock } from '../../dist/base/time/clock.js';
import { atExactly } from '../../dist/devices/modbus/exact-time.js';
import { gapMs, RtuRequests, rtuFrame, wireMs } from '../../dist/devices/modbus/rtu-frames.js';
import { serveModbus } from '../../dist/world/fakes/modbus-slave.js';
import { serve } from '../../dist/world/fakes/modbus-tables.js';

export const COILS = ['ZSR', 'ODR', 'ODL', 'DLFR', 'DWELL_LAMP', 'PSD_OPEN', 'PSD_CLOSE', 'PADC', 'ATC'];
export const inputsFor = (doors) => [
  ...['OCC', 'TB', 'ADC', 'LAT', 'CLOSE_REQ'],
  ...Array.from({ length: doors }, (_, index) => `DOOR_CLOSED_${index + 1}`),
];

const clock = new RealClock();
export const GIVE_UP_MS = 90_000;
export const FIRST_OUTPUT_PIN = 16;

export class Module {
  /** The moment at which the request being served counts as having arrived. */
  arrival = () => clock.now();
  /** Changes come at random within a window this long, so at any phase of the poll. */
  windowMs = 5;
  #names;
  #step;

  constructor(doors) {
    this.#names = inputsFor(doors);
    this.input = this.#names.map((name) => Number(name === 'LAT' || name.startsWith('DOOR')));
    this.coil = COILS.map(() => 0);
  }

  /** `DOORS` stands for every door. */
  set(levels) {
    for (const [name, level] of Object.entries(levels)) {
      if (name === 'DOORS') this.input.fill(level, this.#names.indexOf('DOOR_CLOSED_1'));
      else this.input[this.#names.indexOf(name)] = level;
    }
  }

  /**
   * Changes inputs at a random moment, and resolves with the milliseconds from then until the coils are `wanted`.
   * No timer is involved: the first read to arrive after that moment sees the change.
   */
  react(levels, wanted = {}) {
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`${JSON.stringify(levels)} did not lead to ${JSON.stringify(wanted)}`));
      const timer = setTimeout(fail, GIVE_UP_MS);
      const at = clock.now() + this.windowMs * (0.5 + Math.random());
      const coils = Object.entries(wanted).map(([name, level]) => [COILS.indexOf(name), level]);
      this.#step = { levels, coils, at, timer, resolve };
    });
  }

  heard(code) {
    const step = this.#step;
    if (!step?.levels || code !== 2 || this.arrival() < step.at) return;
    this.set(step.levels);
    step.levels = undefined;
    this.written();
  }

  written() {
    const step = this.#step;
    if (!step || step.levels || step.coils.some(([address, level]) => this.coil[address] !== level)) return;
    step.resolve(this.arrival() - step.at);
    clearTimeout(step.timer);
    this.#step = undefined;
  }
}

export async function onTcp(module, poll) {
  const slave = await serveModbus({ port: 0 }, module);
  return { device: { type: 'modbus-tcp', host: '127.0.0.1', port: slave.port, poll }, close: slave.close };
}

/** Node cannot unlock a pseudo-terminal itself. A socat pair would add a process to each direction of the wire. */
function openPty() {
  const fd = openSync('/dev/ptmx', constants.O_RDWR | constants.O_NOCTTY);
  const unlock =
    'from ctypes import *; c = CDLL(None); c.unlockpt(0); c.ptsname.restype = c_char_p; print(c.ptsname(0).decode())';
  const path = execFileSync('python3', ['-c', unlock], { stdio: [fd, 'pipe', 'inherit'], encoding: 'utf8' }).trim();
  return { fd, path };
}

/** A pseudo-terminal is instant, so the module holds each frame for the time that the wire would take. */
export function onPacedRtu(module, baud) {
  const { fd, path } = openPty();
  // Reading our end fails whenever nobody has the other open.
  const held = openSync(path, constants.O_RDWR | constants.O_NOCTTY);
  const requests = new RtuRequests(1);
  const line = { device: { type: 'modbus-rtu', path, baud }, shortestGapMs: Number.POSITIVE_INFINITY };
  let repliedAt = Number.NEGATIVE_INFINITY;
  let cancelReply;
  const stream = new ReadStream(fd).on('data', (bytes) => {
    const now = clock.now();
    line.shortestGapMs = Math.min(line.shortestGapMs, now - repliedAt);
    for (const request of requests.push(bytes)) {
      const arrival = now + wireMs(request.length, baud);
      module.arrival = () => arrival;
      const reply = rtuFrame(serve(module, request.subarray(0, -2)));
      const due = arrival + gapMs(baud) + wireMs(reply.length, baud);
      cancelReply = atExactly(clock, due, () => {
        repliedAt = clock.now();
        writeSync(fd, reply);
      });
    }
  });
  line.close = () => {
    cancelReply?.();
    stream.destroy();
    closeSync(held);
  };
  return line;
}
