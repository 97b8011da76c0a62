// Measures close-to-ATC at each stop in a trace: the time from the train's doors closing to its speed code returning.
// It also works out what that time was spent on.

import { type Bit, doorOf, entriesOf, type Levels } from '../../base/signals/names.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import { LiveLevels } from '../../base/trace/levels.js';
import {
  RECORDS_LOST,
  type RigSummary,
  SIGNAL_ROOM_DELAY,
  type TraceHeader,
  type TraceRecord,
} from '../../base/trace/records.js';
import { type AtPins, PinTimes } from './pins.js';

/** The parts that close-to-ATC is divided into. `unknown` is time that the trace has too few signals to explain. */
export const SHARES = ['psdTravel', 'signalRoom', 'link', 'controller', 'waiting', 'unknown'] as const;
export type Share = (typeof SHARES)[number];
export type Breakdown = Record<Share, number>;

export type Wait =
  'LAT' | 'hold' | 'local panel' | 'obstruction' | 'isolated door' | 'alarm' | 'door relay' | 'stale inputs';

export interface Closing {
  close: RigSummary['close'];
  signalRoomDelayMs: number;
}

const closingOf = ({ close, timing }: Pick<RigSummary, 'close' | 'timing'>): Closing => ({
  close,
  signalRoomDelayMs: timing.signalRoomDelay,
});

/** One measured stop. Times are milliseconds on the trace's clock. */
export interface StopMeasure {
  /** The stop's number, from 1. Stops that could not be measured are numbered too. */
  stop: number;
  train: string | null;
  /** The settings in force when the doors closed, if the trace has them. They can change during a run. */
  closing: Closing | null;
  beganAt: number;
  buttonAt: number | null;
  closedAt: number;
  atcAt: number;
  closeToAtcMs: number;
  /** The bounds of close-to-ATC at the terminals, if ADC or ATC is wired. */
  atPinsMs: AtPins | null;
  /** The doors that locked last. This is empty if all locked together. */
  lastDoors: number[];
  /** Null when the driver did not press close, or the trace does not show it. */
  buttonToAtcMs: number | null;
  /** Sums to `closeToAtcMs`. */
  breakdownMs: Breakdown;
  waitedFor: Wait[];
  /** The PSDs were told to open again after a close order. */
  reopened: boolean;
}

export const noShares = () => Object.fromEntries(SHARES.map((share) => [share, 0])) as Breakdown;

/** Whether close-to-ATC is measured from this signal. The other signals only explain where the time went. */
export const isMeasured = (signal: string): boolean => ['ADC', 'ATC', 'TB', 'OCC'].includes(signal);

export const isAtcWired = ({ rig }: Pick<TraceHeader, 'rig'>): boolean =>
  rig?.devices.some(({ signals }) => signals.includes('ATC')) ?? false;

interface Stop {
  beganAt: number;
  measured?: boolean;
  /** The doors that locked at the latest instant, and whether any had locked before. */
  locked?: { at: number; doors: number[]; afterOthers: boolean };
  buttonAt?: number;
  requestAt?: number;
  closeOrdered?: boolean;
  /** The PSDs began to close on the driver's request, before ADC rose. */
  together?: boolean;
  reopened?: boolean;
  obstructed?: boolean;
  /** This is set when ADC rises. `readyMs` is how long all the conditions for the speed code have been met. */
  closed?: { at: number; shares: Breakdown; waits: Set<Wait>; readyMs: number; held: boolean };
}

/**
 * Measures close-to-ATC, the time from ADC rising to ATC rising, once for each stop. It needs only those two
 * signals, and explains more of the time the more it is given.
 */
export class StopMeter {
  readonly #onStop: (stop: StopMeasure) => void;
  /** A wired ATC has risen only when its device says so. */
  readonly #atcIsWired: boolean;
  readonly #levels = new LiveLevels();
  readonly #isolated = new Set<string>();
  readonly #pins: PinTimes;
  #atc: Bit | undefined;
  #gapLatched = false;
  /** The controller reports that a rule withholds the code, so this time is not counted as the controller's delay. */
  #withheld = false;
  #catchingUp = false;
  #train: string | null = null;
  #closing: Closing | null;
  #t = 0;
  #stop: Stop | undefined;
  #stops = 0;
  #unansweredMs = 0;

  constructor(header: Pick<TraceHeader, 'rig'>, onStop: (stop: StopMeasure) => void) {
    this.#closing = header.rig ? closingOf(header.rig) : null;
    this.#onStop = onStop;
    this.#atcIsWired = isAtcWired(header);
    this.#pins = new PinTimes(header);
  }

  /** How many stops have begun, measured or not. */
  get stops(): number {
    return this.#stops;
  }

  /** The longest that closed doors waited for a code which did not come. */
  get unansweredMs(): number {
    return Math.max(this.#unansweredMs, roundToMicrosecond(this.#t - (this.#stop?.closed?.at ?? this.#t)));
  }

  /** Whether the trace has given this signal so far. */
  has(signal: keyof Levels): boolean {
    return this.#levels.now[signal] !== undefined;
  }

  readonly listener = (record: TraceRecord): void => {
    if (record.t > this.#t) this.#countTime(record.t - this.#t);
    this.#t = record.t;
    this.#pins.see(record);
    if (record.kind === 'inputs') this.#inputs(record.set);
    else if (record.kind === 'outputs') this.#outputs(record.set);
    else if (record.kind === 'written' && record.set.ATC && this.#levels.now.ATC) this.#atcRises();
    else if (record.kind === 'withheld') this.#withheld = record.reasons.some((why) => why !== SIGNAL_ROOM_DELAY);
    else if (record.kind === 'dwell') this.#begin();
    else if (record.kind === 'train') this.#train = record.number;
    else if (record.kind === 'button' && record.button === 'close') this.#pressed();
    else if (record.kind === 'settings') this.#closing = closingOf(record);
    else if (record.kind === 'alarm' && record.id === RECORDS_LOST) {
      this.#stop = undefined;
      this.#catchingUp = record.text !== null;
    }
  };

  get #berthed(): boolean {
    return this.#levels.now.TB !== 0 && this.#levels.now.OCC !== 0;
  }

  #begin(): void {
    if (this.#stop || this.#catchingUp) return;
    this.#stop = { beganAt: this.#t };
    this.#stops++;
  }

  #pressed(): void {
    if (!this.#stop || this.#stop.closed) return;
    this.#stop.buttonAt = this.#t;
    this.#stop.requestAt = undefined;
  }

  #inputs(set: Levels): void {
    const { now } = this.#levels;
    const closes = set.ADC === 1 && now.ADC === 0 && this.#berthed && this.#atc === 0;
    const opens = set.ADC === 0 && now.ADC === 1;
    const requests = set.CLOSE_REQ === 1 && now.CLOSE_REQ === 0;
    const resets = set.RESET === 1 && now.RESET === 0;
    this.#levels.apply(set);

    const stop = this.#stop;
    for (const [name, value] of entriesOf(set)) {
      if (stop && value && name.startsWith('DOOR_OBSTRUCTED_')) stop.obstructed = true;
      if (stop && name.startsWith('DOOR_CLOSED_')) this.#doorMoved(stop, doorOf(name) ?? 0, value);
      if (name.startsWith('DOOR_ISOLATED_'))
        this.#isolated[value ? 'add' : 'delete'](name.replace('ISOLATED', 'CLOSED'));
    }
    if (now.GAP) this.#gapLatched ||= this.#levels.doorsClosed !== 0;
    else if (resets || this.#levels.doorsClosed === 0) this.#gapLatched = false;
    if (!stop) return;

    if (this.#levels.doorsClosed) stop.obstructed = false;
    if (requests && !stop.closed && (stop.buttonAt === undefined || stop.requestAt === undefined)) {
      stop.requestAt = this.#t;
    }
    if (opens) stop.buttonAt = stop.requestAt = undefined;
    if (opens || !this.#berthed) {
      this.#unansweredMs = this.unansweredMs;
      stop.closed = undefined;
    } else if (closes && !stop.measured) {
      stop.closed = { at: this.#t, shares: noShares(), waits: new Set(), readyMs: 0, held: false };
    }
    const present = now.OCC ?? now.TB;
    if (present === 0 || (present === undefined && opens && stop.measured)) this.#stop = undefined;
  }

  #doorMoved(stop: Stop, door: number, locked: Bit): void {
    if (!locked) stop.locked = undefined;
    else if (stop.locked?.at === this.#t) stop.locked.doors.push(door);
    else stop.locked = { at: this.#t, doors: [door], afterOthers: stop.locked !== undefined };
  }

  #outputs(set: Levels): void {
    const { now } = this.#levels;
    const opens = set.PSD_OPEN === 1 && now.PSD_OPEN === 0;
    const closes = set.PSD_CLOSE === 1 && now.PSD_CLOSE !== 1;
    this.#levels.apply(set);
    if (set.ODR && this.#berthed) this.#begin();
    if (set.PADC) this.#gapLatched = false;
    const stop = this.#stop;
    if (stop && opens && stop.closeOrdered) stop.reopened = true;
    if (stop && closes) {
      stop.closeOrdered = true;
      stop.together = stop.requestAt !== undefined && !stop.closed && now.ODR !== 0;
    }
    if (set.ATC === 0) this.#atc = 0;
    else if (set.ATC === 1 && !this.#atcIsWired) this.#atcRises();
  }

  /** Accounts for time in which nothing changed. */
  #countTime(ms: number): void {
    const { now } = this.#levels;
    // A trace may lack ODR. A berthed train with open doors and no speed code then shows that a stop has begun.
    if (this.#berthed && now.ADC === 0 && this.#atc === 0 && !now.STALE) this.#begin();
    const stop = this.#stop;
    const closed = stop?.closed;
    if (!closed) return;

    // ADC does not end a dwell that is held, so the rest of that dwell is counted as waiting for the hold.
    closed.held = now.ODR === undefined ? now.HDO === 1 : now.ODR === 1 && (closed.held || now.HDO === 1);
    let cause = closed.held ? 'hold' : this.#causeOfWait(stop);
    if (this.#withheld && (cause ?? 'controller') === 'controller')
      cause = now.ODR ? 'hold' : stop.obstructed ? 'obstruction' : 'alarm';
    if (cause === undefined) {
      const delay = this.#closing?.signalRoomDelayMs ?? 0;
      const signalRoom = now.ATC ? 0 : Math.min(ms, Math.max(0, delay - closed.readyMs));
      closed.shares.signalRoom += signalRoom;
      closed.shares.controller += ms - signalRoom;
    } else if (cause === 'psdTravel' || cause === 'controller' || cause === 'unknown') closed.shares[cause] += ms;
    else {
      closed.shares.waiting += ms;
      closed.waits.add(cause);
    }
    closed.readyMs = cause === undefined ? closed.readyMs + ms : 0;
  }

  /** What the speed code is waiting for. Returns undefined if only the signal room and the controller remain. */
  #causeOfWait(stop: Stop): Wait | 'psdTravel' | 'controller' | 'unknown' | undefined {
    const { now, doorsClosed } = this.#levels;
    if (now.STALE) return 'stale inputs';
    if (now.RELAY_FAULT) return 'alarm';
    const cleared = now.PADC === 1 || now.OVERRIDE === 1;
    if (now.LOCAL && !cleared) return 'local panel';
    if (!cleared && (doorsClosed ?? now.PADC) === 0) {
      if (stop.obstructed) return 'obstruction';
      if ([...this.#isolated].some((door) => now[door as keyof Levels] === 0)) return 'isolated door';
      if (doorsClosed === undefined && (now.PSD_ALARM || this.#gapLatched)) return 'alarm';
      if (now.PSD_OPEN !== 1) return 'psdTravel';
      // The close order is still to be given. Without HDO, a hold cannot be ruled out.
      return now.HDO === undefined && now.LAT === undefined ? 'unknown' : 'controller';
    }
    // psdctl gives PADC as soon as it may. So if the doors are shut and PADC is off, the cause must be a fault.
    if (!cleared && (now.PSD_ALARM || this.#gapLatched || this.#closing)) return 'alarm';
    if (now.LAT === 0) return 'LAT';
    if (now.ODR_UP) return 'door relay';
    return now.LAT === undefined || (!cleared && doorsClosed === undefined) ? 'unknown' : undefined;
  }

  #atcRises(): void {
    this.#atc = 1;
    const stop = this.#stop;
    if (!stop?.closed) return;
    const { at, shares, waits } = stop.closed;
    stop.closed = undefined;
    stop.measured = true;
    const { buttonAt, requestAt } = stop;
    if (stop.together && buttonAt !== undefined && requestAt !== undefined) {
      // With an instant link the PSDs would have shut this much sooner.
      shares.link = Math.min(shares.psdTravel, requestAt - buttonAt);
      shares.psdTravel -= shares.link;
    }
    for (const share of SHARES) shares[share] = roundToMicrosecond(shares[share]);
    const pressedAt = buttonAt ?? requestAt ?? null;
    const measure: StopMeasure = {
      stop: this.#stops,
      train: this.#train,
      closing: this.#closing,
      beganAt: stop.beganAt,
      buttonAt: pressedAt,
      closedAt: at,
      atcAt: this.#t,
      closeToAtcMs: roundToMicrosecond(this.#t - at),
      atPinsMs: null,
      lastDoors: stop.locked?.afterOthers ? stop.locked.doors : [],
      buttonToAtcMs: pressedAt === null ? null : roundToMicrosecond(this.#t - pressedAt),
      breakdownMs: shares,
      waitedFor: [...waits],
      reopened: stop.reopened ?? false,
    };
    this.#pins.measure(this.#t, this.#levels.now.ATC_UP === 1, (atPinsMs) => this.#onStop({ ...measure, atPinsMs }));
  }
}

/** Every measured stop of a trace that is already in memory. */
export function measureStops(header: Pick<TraceHeader, 'rig'>, records: Iterable<TraceRecord>): StopMeasure[] {
  const stops: StopMeasure[] = [];
  const meter = new StopMeter(header, (stop) => stops.push(stop));
  for (const record of records) meter.listener(record);
  return stops;
}
