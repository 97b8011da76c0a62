// Collects signal edges from a trace, as an oscilloscope would. diagram-text.ts and diagram-svg.ts draw them as timing
// diagrams.

import { type Bit, doorOf, entriesOf } from '../signals/names.js';
import { LiveLevels } from '../trace/levels.js';
import type { TraceRecord } from '../trace/records.js';

/** The lane that sums up every DOOR_CLOSED_n. It is high when all of them are high. */
export const DOORS_LANE = 'DOOR_CLOSED';

/** The lanes that show a stop, with each cause above its effect. */
export const STOP_LANES = [
  'OCC',
  'TB',
  'LAT',
  'ODR',
  'ODL',
  'PSD_OPEN',
  'CLOSE_REQ',
  'ADC',
  'PSD_CLOSE',
  DOORS_LANE,
  'PADC',
  'ZSR',
  'ATC',
];
/** The lanes that show how the close-to-ATC time was spent. */
export const CLOSING_LANES = ['CLOSE_REQ', 'ADC', 'PSD_CLOSE', 'PADC', 'ATC'];

/** These signals only repeat what other lanes show, so they are drawn only when asked for. */
const REDUNDANT_LANES = ['ODR_UP', 'ATC_UP', 'DWELL_LAMP'];

type Edge = readonly [t: number, value: Bit];

export interface Lane {
  name: string;
  /** The first edge gives the level at the start of the window, or at the time when the signal is first known. */
  edges: Edge[];
}

/** Some signals over a window of time, ready to draw. */
export interface Waves {
  from: number;
  to: number;
  /** The lanes end at this time if nothing is known about the rest of the window. */
  until?: number;
  lanes: Lane[];
}

/** Keeps the newest edges of each signal in limited memory, so that a window of time can be drawn later. */
export class Scope {
  readonly #levels = new LiveLevels();
  readonly #edges = new Map<string, Edge[]>();

  /** At least `mostEdges` edges are kept for each signal. */
  constructor(readonly mostEdges = 500) {}

  readonly listener = (record: TraceRecord): void => {
    if (record.kind !== 'inputs' && record.kind !== 'outputs') return;
    this.#levels.apply(record.set);
    for (const [name, value] of entriesOf<string>(record.set)) this.#add(name, record.t, value);
    const { doorsClosed } = this.#levels;
    if (doorsClosed !== undefined) this.#add(DOORS_LANE, record.t, doorsClosed);
  };

  /**
   * Returns the lanes between two times. Without `signals`, these are STOP_LANES and any other platform signal that is
   * high in the window. A signal with no known level is left out.
   */
  window(from: number, to: number, signals?: readonly string[]): Waves {
    const others = [...this.#edges.keys()].filter(
      (name) => !STOP_LANES.includes(name) && !REDUNDANT_LANES.includes(name) && !doorOf(name),
    );
    const lanes = [...new Set(signals ?? [...STOP_LANES, ...others])].map((name) =>
      cut({ name, edges: this.#edges.get(name) ?? [] }, from, to),
    );
    const shown = ({ name, edges }: Lane) => edges.some(([, value]) => value || signals || !others.includes(name));
    return { from, to, lanes: lanes.filter(shown) };
  }

  #add(name: string, t: number, value: Bit): void {
    const edges = this.#edges.get(name);
    if (!edges) this.#edges.set(name, [[t, value]]);
    else if (edges.at(-1)?.[1] !== value && edges.push([t, value]) > 2 * this.mostEdges) {
      edges.splice(0, this.mostEdges);
    }
  }
}

/** A window of records that are already in memory. */
export function wavesOf(records: Iterable<TraceRecord>, from: number, to: number, signals?: readonly string[]): Waves {
  const scope = new Scope(Number.POSITIVE_INFINITY);
  for (const record of records) scope.listener(record);
  return scope.window(from, to, signals);
}

/** Cuts another stretch of time out of `waves`. If `signals` is given, only those lanes are kept. */
export function zoom(waves: Waves, from: number, to: number, signals?: readonly string[]): Waves {
  const lanes = waves.lanes.filter(({ name }) => signals?.includes(name) ?? true).map((lane) => cut(lane, from, to));
  return { from, to, until: waves.to, lanes };
}

function cut({ name, edges }: Lane, from: number, to: number): Lane {
  const start = edges.findLastIndex(([t]) => t <= from);
  const within = edges.slice(Math.max(0, start)).filter(([t]) => t <= to);
  return { name, edges: within.map(([t, value]): Edge => [Math.max(from, t), value]) };
}
