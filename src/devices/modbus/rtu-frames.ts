import crc16 from 'crc/calculators/crc16modbus';
import { dataBytes, EXCEPTION, isRead, WRITE_COIL, WRITE_COILS, WRITE_REGISTER, WRITE_REGISTERS } from './protocol.js';

export const LONGEST_FRAME = 256;
export const BROADCAST = 0;
const EXCEPTION_LENGTH = 5;

export const wireMs = (characters: number, baud: number): number => (characters * 11_000) / baud;
/** The silence between frames. */
export const gapMs = (baud: number): number => (baud > 19_200 ? 1.75 : wireMs(3.5, baud));

/** Puts the CRC after `body`, which is a unit number and a PDU. */
export function rtuFrame(body: Buffer): Buffer {
  const frame = Buffer.allocUnsafe(body.length + 2);
  body.copy(frame);
  frame.writeUInt16LE(crc16(body), body.length);
  return frame;
}

function frameAt(bytes: Buffer, start: number, length: number): Buffer | undefined {
  const frame = bytes.subarray(start, start + length);
  // The CRC of a frame with its own CRC on the end is 0.
  return frame.length === length && crc16(frame) === 0 ? frame : undefined;
}

/** True for a single write, whose acknowledgement is a copy of the request. An adapter's echo looks just the same. */
export const isOwnReply = (frame: Buffer): boolean => frame[1] === WRITE_COIL || frame[1] === WRITE_REGISTER;

export function replyLength(request: Buffer): number {
  const code = request.readUInt8(1);
  return isRead(code) ? 5 + dataBytes(code, request.readUInt16BE(4)) : 8;
}

/** Finds the first valid reply to `request`, skipping noise, partial frames and other units' frames. */
export function findReply(bytes: Buffer, request: Buffer): Buffer | undefined {
  const [unit, code] = [request.readUInt8(0), request.readUInt8(1)];
  for (let start = bytes.indexOf(unit); start >= 0; start = bytes.indexOf(unit, start + 1)) {
    const isException = bytes[start + 1] === code + EXCEPTION;
    if (!isException && bytes[start + 1] !== code) continue;
    const frame = frameAt(bytes, start, isException ? EXCEPTION_LENGTH : replyLength(request));
    if (frame) return frame;
  }
  return undefined;
}

/** Picks one unit's requests, and broadcasts, out of all that a bus carries. Holds one frame at most. */
export class RtuRequests {
  #held: Buffer = Buffer.alloc(0);

  constructor(private readonly unit: number) {}

  /** The requests that `chunk` completes, each with its CRC. */
  push(chunk: Buffer): Buffer[] {
    const bytes = Buffer.concat([this.#held, chunk]);
    const requests: Buffer[] = [];
    let used = 0;
    for (let start = 0; start + 4 <= bytes.length; start++) {
      if (bytes[start] !== this.unit && bytes[start] !== BROADCAST) continue;
      const length = requestLength(bytes, start);
      const frame = length <= LONGEST_FRAME && frameAt(bytes, start, length);
      if (!frame) continue;
      requests.push(frame);
      used = start + length;
      start = used - 1;
    }
    this.#held = bytes.subarray(Math.max(used, bytes.length - LONGEST_FRAME));
    return requests;
  }
}

function requestLength(bytes: Buffer, start: number): number {
  const code = bytes.readUInt8(start + 1);
  if (isRead(code) || code === WRITE_COIL || code === WRITE_REGISTER) return 8;
  if (code === WRITE_COILS || code === WRITE_REGISTERS) return 9 + (bytes[start + 6] ?? 0);
  // An unknown function must be refused. Its length is unknown, so assume that it ends where the bytes end.
  return code > 0 && code < EXCEPTION && bytes[start] !== BROADCAST ? bytes.length - start : Number.POSITIVE_INFINITY;
}
