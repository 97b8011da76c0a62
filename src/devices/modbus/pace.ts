import { asciiLength } from './ascii-frames.js';
import { gapMs, wireMs } from './rtu-frames.js';
import type { ModbusSettings } from './settings.js';

/** The baud rate assumed behind a transparent gateway. The real rate cannot be seen, and this is the most common. */
export const GATEWAY_BAUD = 9600;

export interface Pace {
  /** The time on the wire of a frame that has this many bytes in RTU form. */
  wireMs(bytes: number): number;
  /** The least silence before a request. */
  gapMs: number;
}

export function paceOf(settings: ModbusSettings): Pace {
  const { framing, gap = 0 } = settings;
  if (framing === 'tcp') return { wireMs: () => 0, gapMs: gap };
  const baud = settings.type === 'modbus-rtu' ? settings.baud : GATEWAY_BAUD;
  return {
    wireMs: (bytes) => wireMs(framing === 'ascii' ? asciiLength(bytes) : bytes, baud),
    gapMs: Math.max(gap, gapMs(baud)),
  };
}
