// Talks to version 2 of Linux's GPIO character device. The sizes and offsets come from <linux/gpio.h>, and are the same
// on x64 and arm64.

import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import { codeOf } from '../../base/errors.js';
import { systemCall, whenReadable } from '../../base/system/libc.js';
import type { Edge, GpioBinding, HeldLines, LineWanted } from './binding.js';

const ioctl = systemCall<[number, number, ArrayBufferView]>('int ioctl(int, unsigned long, void *)');

const read = systemCall<[number, Buffer, number]>('long read(int, void *, size_t)');

const call = (direction: number, number: number, size: number) => ({
  code: ((direction << 30) | (size << 16) | (0xb4 << 8) | number) >>> 0,
  size,
});
const CHIP_INFO = { ...call(2, 0x01, 68), label: 32, lines: 64 };
const LINE_INFO = { ...call(3, 0x05, 256), consumer: 32, offset: 64, flags: 72 };
const GET_LINES = { ...call(3, 0x07, 592), consumer: 256, count: 296, attributes: 320, lines: 560, fd: 588 };
const [GET_VALUES, SET_VALUES] = [call(3, 0x0e, 16).code, call(3, 0x0f, 16).code];
const ATTRIBUTE = { size: 24, value: 8, mask: 16, flags: 1, levels: 2 };
const FLAG = { used: 1, input: 4, output: 8, edges: 16 | 32, up: 256, down: 512 };
const EVENT = { size: 48, id: 8, offset: 12, rising: 1 };

const textAt = (bytes: Buffer, start: number) => bytes.toString('utf8', start, start + 32).split('\0')[0] ?? '';

/** Makes one ioctl call on a chip, and returns the buffer that the kernel filled in. */
function ask(path: string, { code, size }: { code: number; size: number }, fill?: (bytes: Buffer) => void): Buffer {
  const bytes = Buffer.alloc(size);
  fill?.(bytes);
  const fd = openSync(path, 'r+');
  try {
    ioctl(fd, code, bytes);
    return bytes;
  } finally {
    closeSync(fd);
  }
}

function fillRequest(bytes: Buffer, lines: readonly LineWanted[]): void {
  const flagsOf = ({ drive, bias }: LineWanted) =>
    drive === undefined ? FLAG.input | FLAG.edges | (bias ? FLAG[bias] : 0) : FLAG.output;
  const maskOf = (test: (line: LineWanted) => boolean) =>
    lines.reduce((mask, line, index) => (test(line) ? mask | (1n << BigInt(index)) : mask), 0n);
  const attributes = [
    ...[...new Set(lines.map(flagsOf))].map(
      (flags) => [ATTRIBUTE.flags, BigInt(flags), maskOf((line) => flagsOf(line) === flags)] as const,
    ),
    [ATTRIBUTE.levels, maskOf(({ drive }) => drive === 1), maskOf(({ drive }) => drive !== undefined)] as const,
  ];
  for (const [index, { pin }] of lines.entries()) bytes.writeUInt32LE(pin, 4 * index);
  bytes.write('psdctl', GET_LINES.consumer);
  bytes.writeUInt32LE(lines.length, GET_LINES.lines);
  bytes.writeUInt32LE(attributes.length, GET_LINES.count);
  for (const [index, [id, value, mask]] of attributes.entries()) {
    const at = GET_LINES.attributes + ATTRIBUTE.size * index;
    bytes.writeUInt32LE(id, at);
    bytes.writeBigUInt64LE(value, at + ATTRIBUTE.value);
    bytes.writeBigUInt64LE(mask, at + ATTRIBUTE.mask);
  }
}

function held(fd: number, count: number, onEdge: () => void): HeldLines {
  // Watching the descriptor also makes it non-blocking.
  const stopWatching = whenReadable(fd, onEdge);
  /** The kernel's 64 bits of levels and its 64-bit mask, each as two 32-bit halves. */
  const values = new Uint32Array(4);
  const levels = new Uint8Array(count);
  const events = Buffer.alloc(EVENT.size * 64);
  const readEvents = () => {
    try {
      return read(fd, events, events.length);
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') return 0;
      throw error;
    }
  };
  const setBit = (word: number, index: number, level: number) => {
    const at = word + (index >> 5);
    values[at] = (values[at] ?? 0) | (level << (index & 31));
  };
  return {
    levels() {
      values.fill(0xffffffff);
      ioctl(fd, GET_VALUES, values);
      for (let index = 0; index < count; index++) levels[index] = ((values[index >> 5] ?? 0) >>> (index & 31)) & 1;
      return levels;
    },
    drive(wanted) {
      values.fill(0);
      for (const [index, level] of wanted) {
        setBit(0, index, level);
        setBit(2, index, 1);
      }
      ioctl(fd, SET_VALUES, values);
    },
    edges() {
      const length = readEvents();
      // Events are stamped by the clock that hrtime reads.
      const now = process.hrtime.bigint();
      const edges: Edge[] = [];
      for (let at = 0; at < length; at += EVENT.size) {
        const level = events.readUInt32LE(at + EVENT.id) === EVENT.rising ? 1 : 0;
        const ageMs = Number(now - events.readBigUInt64LE(at)) / 1e6;
        edges.push({ pin: events.readUInt32LE(at + EVENT.offset), level, ageMs });
      }
      return edges;
    },
    release() {
      stopWatching();
      closeSync(fd);
    },
  };
}

export const linuxGpio: GpioBinding = {
  paths: () =>
    (process.platform === 'linux' && existsSync('/dev') ? readdirSync('/dev', { withFileTypes: true }) : [])
      .filter((entry) => /^gpiochip\d+$/.test(entry.name) && !entry.isSymbolicLink())
      .map(({ name }) => `/dev/${name}`)
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
  info(path) {
    const bytes = ask(path, CHIP_INFO);
    return { path, label: textAt(bytes, CHIP_INFO.label), lines: bytes.readUInt32LE(CHIP_INFO.lines) };
  },
  holder(path, pin) {
    const bytes = ask(path, LINE_INFO, (asked) => asked.writeUInt32LE(pin, LINE_INFO.offset));
    return bytes.readUInt32LE(LINE_INFO.flags) & FLAG.used ? textAt(bytes, LINE_INFO.consumer) || 'kernel' : undefined;
  },
  request(path, lines, onEdge) {
    // The kernel refuses a request for no lines.
    if (!lines.length) return { levels: () => [], drive() {}, edges: () => [], release() {} };
    const fd = ask(path, GET_LINES, (bytes) => fillRequest(bytes, lines)).readInt32LE(GET_LINES.fd);
    return held(fd, lines.length, onEdge);
  },
};
