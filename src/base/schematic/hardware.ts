import { formatSignalRanges } from '../signals/ranges.js';
import { type Sheet, X } from './sheet.js';
import type { Landed, Terminal } from './terminals.js';

/** A wiring mistake that could fail unsafely: its kind, the terminals that have it, and a function that words it. */
export type Finding = [kind: string, terminals: Terminal[], text: (names: string) => string];

/** What a drawing marks beside a signal. */
export interface Marks {
  /** The outputs that have their back contact wired. */
  proved: ReadonlySet<string>;
  /** True if HEARTBEAT is wired, which means that a timer relay can cut the load supply. */
  timed: boolean;
  cautions: readonly { signals: string[] }[];
}

/** Describes a physical device for the wiring diagram, the parts list and the wiring cautions. */
export interface Hardware<Wire = object> {
  title: string;
  /** The cable from the host. `framing` is, for example, `9600 8N1`. A `bus` runs through each device in turn. */
  cable?: { plug: string; framing?: string; adapter?: [name: string, wires: string]; bus?: true; parts?: string[] };
  /** A line for the diagram's key. */
  note?: string;
  /** Returns the circuit that a wire of the rig file needs. */
  circuit(wire: Wire, landed: Landed): Terminal;
  parts?(terminals: Terminal[]): string[];
  cautions?(permissive: Terminal[], all: readonly Terminal[]): Finding[];
  /** Draws the device, and returns the y of the drawing's lower edge. */
  draw(sheet: Sheet, top: number, terminals: Terminal[], marks: Marks): number;
}

/** Returns the numbers of the cautions that mention a signal, counting from 1. */
export function cautionNumbers({ cautions }: Marks, signal: string): number[] {
  return cautions.flatMap(({ signals }, index) => (signals.includes(signal) ? index + 1 : []));
}

/** Draws a plain box, starting at `left`, for a device whose signals travel as messages and not on separate wires. */
export const messageBox = (left: number): Pick<Hardware<{ direction: 'input' | 'output' }>, 'circuit' | 'draw'> => ({
  circuit: ({ direction }, landed) => ({ ...landed, marking: undefined, position: 0, circuit: 'message', direction }),
  draw(sheet, top, terminals) {
    const names = formatSignalRanges(terminals.map(({ signal }) => signal)) || 'nothing';
    const bottom = sheet.paragraph([left + 10, top + 20], `Carries ${names}, with no wire for each.`) - 4;
    sheet.body([left, top], [X.back + 18, bottom]);
    return bottom;
  },
});

export const times = (count: number, part: string) => Array<string>(count).fill(part);
export const ARDUINO =
  'Arduino Uno R3 or classic Nano (an ATmega328P: not an Uno R4 or Nano Every), with its USB cable';
export const BUTTON = 'Push button';
