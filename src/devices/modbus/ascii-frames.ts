import { LONGEST_FRAME, rtuFrame } from './rtu-frames.js';

const lrcOf = (bytes: Buffer) => -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

/** How many characters Modbus ASCII takes for an RTU frame of this length. */
export const asciiLength = (rtuLength: number): number => 2 * rtuLength + 1;

/** The Modbus ASCII line for an RTU frame. */
export function asciiFrame(frame: Buffer): Buffer {
  const body = frame.subarray(0, -2);
  return Buffer.from(
    `:${Buffer.of(...body, lrcOf(body))
      .toString('hex')
      .toUpperCase()}\r\n`,
  );
}

/** Cuts Modbus ASCII into frames, in bounded memory. */
export class AsciiFrames {
  #held = '';

  /** Returns each line that `chunk` completes, converted to an RTU frame. A damaged line gives undefined. */
  push(chunk: Buffer): (Buffer | undefined)[] {
    const lines = (this.#held + chunk.toString('latin1')).split('\n');
    this.#held = lines.pop()?.slice(-asciiLength(LONGEST_FRAME)) ?? '';
    return lines.map((line) => {
      const bytes = Buffer.from(/:((?:[\dA-F]{2}){3,})\r$/i.exec(line)?.[1] ?? '', 'hex');
      return bytes.length && lrcOf(bytes) === 0 ? rtuFrame(bytes.subarray(0, -1)) : undefined;
    });
  }
}
