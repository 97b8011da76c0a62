import { formatSignalRanges } from '../signals/ranges.js';
import { type Sheet, X } from './sheet.js';
import type { Landed, Terminal } from './terminals.js';

/** Wiring that fails on the wrong side: its kind, where, and the words for those signals. */
export type Finding = [kind: string, terminals: Terminal[], text: (names: string) => string];

/** What a drawing marks beside a signal. */
export interface Marks {
  /** The outputs whose back contact is wired. */
  proved: ReadonlySet<string>;
  /** HEARTBEAT is wired, so a timer relay is in the load supply. */
  timed: boolean;
  cautions: readonly { signals: string[] }[];
}

/** A device as it stands on the bench. */
export interface Hardware<Wire = object> {
  title: string;
  /** From the host. `framing` is such as `9600 8N1`. A `bus` goes in and out of each device in turn. */
  cable?: { plug: string; framing?: string; adapter?: [name: string, wires: string]; bus?: true; parts?: string[] };
  /** A line for the diagram's key. */
  note?: string;
  /** The circuit that a wire implies. */
  circuit(wire: Wire, landed: Landed): Terminal;
  parts?(terminals: Terminal[]): string[];
  cautions?(permissive: Terminal[], all: readonly Terminal[]): Finding[];
  /** Gives the lower edge of all that it drew. */
  draw(sheet: Sheet, top: number, terminals: Terminal[], marks: Marks): number;
}

/** The numbers, from 1, of the cautions that name a signal. */
export function cautionNumbers({ cautions }: Marks, signal: string): number[] {
  return cautions.flatMap(({ signals }, index) => (signals.includes(signal) ? index + 1 : []));
}

/** For a device whose signals need no wire each. Its box starts at `left`. */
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
