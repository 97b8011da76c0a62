// The part of Firmata 2.5 that digital I/O needs, by the protocol's own names.

import type { Decoder } from '../tap.js';

export const DIGITAL_MESSAGE = 0x90;
export const REPORT_DIGITAL = 0xd0;
export const SET_PIN_MODE = 0xf4;
export const REPORT_VERSION = 0xf9;
export const START_SYSEX = 0xf0;
export const END_SYSEX = 0xf7;
const REPORT_ANALOG = 0xc0;

export const SYSEX = {
  ANALOG_MAPPING_QUERY: 0x69,
  ANALOG_MAPPING_RESPONSE: 0x6a,
  CAPABILITY_QUERY: 0x6b,
  CAPABILITY_RESPONSE: 0x6c,
  PIN_STATE_QUERY: 0x6d,
  PIN_STATE_RESPONSE: 0x6e,
  REPORT_FIRMWARE: 0x79,
} as const;

/** Asks for the version and firmware reports, which a board also sends by itself when it starts. */
export const GREETING = Buffer.of(REPORT_VERSION, START_SYSEX, SYSEX.REPORT_FIRMWARE, END_SYSEX);

export const MODES = { INPUT: 0x00, OUTPUT: 0x01, ANALOG: 0x02, PULLUP: 0x0b } as const;

/** What the relay_io sketch calls itself. */
export const RELAY_SKETCH = 'psdctl-relay-io';

/** A Mega's list of capabilities is under 1,000 bytes. */
const LONGEST_SYSEX = 2048;

/**
 * Cuts bytes into whole messages, in limited memory. firmata-io cannot be trusted with this. When a byte is lost it
 * reads the next command as pin levels, and it keeps an unfinished sysex for ever.
 */
export class Messages {
  #partial: number[] = [];

  constructor(private readonly sender: 'board' | 'host') {}

  /** The messages that `bytes` complete, with `damaged` wherever something had to be dropped. */
  *take(bytes: Buffer): Generator<Buffer | 'damaged'> {
    for (const byte of bytes) {
      const endsSysex = byte === END_SYSEX && this.#partial[0] === START_SYSEX;
      const isCommand = byte > 0x7f && byte !== END_SYSEX;
      const continues = byte <= 0x7f && this.#partial.length > 0 && this.#partial.length < LONGEST_SYSEX;
      if (!endsSysex && !continues && (!isCommand || this.#partial.length > 0)) {
        this.#partial = [];
        yield 'damaged';
      }
      if (!endsSysex && !continues && !isCommand) continue;
      this.#partial.push(byte);
      if (endsSysex || this.#partial.length === this.#lengthOf(this.#partial[0] ?? byte)) {
        yield Buffer.from(this.#partial.splice(0));
      }
    }
  }

  #lengthOf(command: number): number {
    if (command === START_SYSEX) return Number.POSITIVE_INFINITY;
    if (command === REPORT_VERSION && this.sender === 'host') return 1;
    return [REPORT_ANALOG, REPORT_DIGITAL].includes(command & 0xf0) ? 2 : 3;
  }
}

const nameIn = (names: object, code: number | undefined) =>
  Object.entries(names)
    .find(([, each]) => each === code)?.[0]
    .toLowerCase()
    .replaceAll('_', ' ') ?? `code ${code}`;

/** Reads the sketch's name from a firmware report. The name follows the version, with two bytes for each letter. */
export const sketchIn = (report: Buffer): string => report.subarray(4, -1).toString('utf16le');

function describe(message: Buffer | 'damaged'): string {
  if (message === 'damaged') return 'a stray byte';
  const [command = 0, first = 0, second = 0, third, fourth] = message;
  const pins = `pins ${(command & 0x0f) * 8} to ${(command & 0x0f) * 8 + 7}`;
  if ((command & 0xf0) === DIGITAL_MESSAGE) {
    return `${pins} = ${Array.from({ length: 8 }, (_, bit) => ((first | (second << 7)) >> bit) & 1).join(' ')}`;
  }
  if ((command & 0xf0) === REPORT_DIGITAL) return `${first ? 'report' : 'do not report'} ${pins}`;
  if (command === SET_PIN_MODE) return `make pin ${first} ${nameIn(MODES, second)}`;
  if (command === REPORT_VERSION) return message.length > 1 ? `Firmata ${first}.${second}` : 'report version';
  if (command !== START_SYSEX) return `command ${command}`;
  if (first === SYSEX.PIN_STATE_QUERY) return `report the state of pin ${second}`;
  if (first === SYSEX.PIN_STATE_RESPONSE) return `pin ${second} is ${nameIn(MODES, third)} at ${fourth}`;
  return first === SYSEX.REPORT_FIRMWARE && message.length > 3 ? `sketch ${sketchIn(message)}` : nameIn(SYSEX, first);
}

export function firmataDecoder(): Decoder {
  const cut = { sent: new Messages('host'), heard: new Messages('board') };
  return (way, bytes) => [...cut[way].take(bytes)].map(describe);
}
