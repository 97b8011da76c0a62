import { type ControlSettings, DEFAULT_TIMING } from '../../base/platform/settings.js';
import { groupsOf } from '../../base/signals/groups.js';
import { doorOf, isOutput, type Levels, type OutputName, type SignalName } from '../../base/signals/names.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import { LiveLevels } from '../../base/trace/levels.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import { type Invariant, invariantsFor, type Level } from '../../core/invariants.js';
import { HAZARDS, type HazardId } from '../hazards/hazards.js';
import { Monitors } from '../hazards/monitors.js';

export interface Violation {
  id: string;
  text: string;
  /** When it began. */
  t: number;
  offenders: OutputName[];
  /** Null for as long as it lasts. */
  lastedMs: number | null;
}

export interface Verdict {
  id: string;
  text: string;
  result: 'held' | 'broken' | 'not judged';
  /** How often it was put to the test. One that held with none has shown nothing. */
  tested: number;
  violations: number;
  /** The longest violation, counting one that still stands up to the present. */
  longestMs: number;
  /** The signals without which it, or a part of a hazard, could not be judged. */
  lacks: string[];
}

export interface WatchOptions {
  /**
   * How long the controller has to react to an input, and how far apart its outputs may move. This controller
   * stamps an input and its outputs with one time, so needs none. An output's stray pulse is never excused.
   */
  graceMs?: number;
  onViolation?(violation: Violation): void;
  /** Leaves out the invariants that are this project's own. */
  published?: boolean | undefined;
  /** Given, the hazards are watched too. */
  hazards?: HazardSettings | undefined;
}

export interface HazardSettings extends Pick<ControlSettings, 'supervision' | 'timing'> {
  /** The latches that stood when the trace began. */
  latched?: readonly string[] | undefined;
  /** How late a timer of the controller may run out, as it can in real time. */
  lateMs?: number;
}

const LATE_MS = 100;
/** The published sequence does not make the code wait for ADC, or for an open order to end under OVERRIDE. */
const UNPUBLISHED = ['I3', 'I8'];

/** What a trace's header says, or else `known`. With neither, a dwell may end on its count after a second. */
export function hazardSettings(
  { rig, time, latched }: TraceHeader,
  known?: Pick<ControlSettings, 'supervision' | 'timing'>,
): HazardSettings {
  const { supervision = 'basic', timing = { ...DEFAULT_TIMING, dwell: 1000 } } = known ?? rig ?? {};
  return { supervision, timing, latched, lateMs: time === 'real' ? LATE_MS : 0 };
}

/** An input that only a hazard reads is often a simulator's own, such as `reset`. */
export const isJudged = (signal: string, hazards = false): boolean =>
  !/^(DLFR|DWELL_LAMP|REOPEN_REQ)$/.test(signal) &&
  (hazards || !/^(RESET|HDO|CLOSE_REQ|LOCAL|DOOR_OBSTRUCTED|DOOR_ISOLATED)/.test(signal));

export const outcomeOf = ({ result, tested }: Verdict) => (result === 'held' && !tested ? 'untested' : result);

export const isHazard = ({ id }: { id: string }): boolean => id in HAZARDS;

/** Such as "ATC broke I1: …". A hazard may be of an output that is missing, so names none. */
export const breachInWords = (violation: Violation): string =>
  `${isHazard(violation) ? `${violation.id} was broken` : `${violation.offenders.slice(0, 8).join(', ')} broke ${violation.id}`}: ${violation.text}`;

interface Watched {
  invariant: Invariant;
  lacks: string[];
  tested: number;
  violations: number;
  longestMs: number;
  /** `stray` are offenders that rose by themselves, with no input to react to. */
  open?: { violation: Violation; reported: boolean; stray: OutputName[]; graceMs: number } | undefined;
}

/** Applies the invariants, and the hazards' monitors, to records as they come. Records of one time count as one instant. */
export class InvariantWatch {
  monitors: Monitors | undefined;
  #monitored = '';
  readonly #options: WatchOptions;
  readonly #levels = new LiveLevels();
  /** A door that was not captured cannot be held against the controller. */
  readonly #on: Level = (signal) => (this.#levels.now[signal] ?? Number(signal.startsWith('DOOR_CLOSED_'))) === 1;
  #watched: Watched[] = [];
  #t = Number.NEGATIVE_INFINITY;
  #inputAt = Number.NEGATIVE_INFINITY;
  #turnedAt: number | undefined;
  #risen: string[] = [];
  /** The signals that changed in this instant, and not those that were first given in it. */
  readonly #moved = new Set<string>();
  #wasFresh = false;
  #changed = false;
  #signalsAdded = false;

  constructor(options: WatchOptions = {}) {
    this.#options = options;
    this.#fitToSignals();
  }

  readonly listener = (record: TraceRecord): void => {
    this.advanceTo(record.t);
    if (record.kind === 'settings') this.monitors?.retime(record.timing);
    // The controller may take several turns in one instant. The monitors follow each, and judge only the last.
    if (record.kind === 'inputs' && this.#turnedAt === record.t) this.#stepMonitors();
    if (record.kind === 'inputs' || record.kind === 'outputs' || record.kind === 'states') this.#turnedAt = record.t;
    if (record.kind !== 'inputs' && record.kind !== 'outputs') return;
    const set: Levels = record.set;
    for (const name in set) {
      const [was, value] = [this.#levels.now[name as SignalName], set[name as SignalName]];
      if (was === value) continue;
      this.#changed = true;
      this.#signalsAdded ||= was === undefined;
      if (was !== undefined) this.#moved.add(name);
      if (record.kind === 'inputs') this.#inputAt = record.t;
      else if (value) this.#risen.push(name);
    }
    this.#levels.apply(set);
  };

  /** Says that nothing changed before `t`, so that a violation that simply stands is reported. */
  advanceTo(t: number): void {
    if (t <= this.#t) return;
    this.#judge();
    for (let due = this.monitors?.dueBefore(t); due !== undefined; due = this.monitors?.dueBefore(t)) {
      this.#moveTo(due);
      this.#changed = true;
      this.#judge(this.#options.hazards?.lateMs);
    }
    this.#moveTo(t);
  }

  #moveTo(t: number): void {
    this.#t = t;
    for (const each of this.#watched) this.#reportIfOverdue(each);
  }

  /** Judges the last instant too, so call it when that instant's records are all in. */
  verdicts(): Verdict[] {
    this.#judge();
    return groupsOf(this.#watched, ({ invariant }) => invariant.id).map((checks) => {
      const { id, text } = checks[0].invariant;
      const violations = checks.reduce((sum, each) => sum + each.violations, 0);
      const result = violations ? 'broken' : checks.every(({ lacks }) => lacks.length) ? 'not judged' : 'held';
      const longestMs = Math.max(...checks.map((each) => each.longestMs));
      const lacks = [...new Set(checks.flatMap((each) => each.lacks))];
      const tested = Math.max(...checks.map((each) => each.tested));
      return { id, text: HAZARDS[id as HazardId]?.text ?? text, result, tested, violations, longestMs, lacks };
    });
  }

  has(signal: SignalName): boolean {
    return this.#levels.now[signal] !== undefined;
  }

  /** Breaches that are still within the allowance. */
  pending(): Violation[] {
    return this.#watched.flatMap(({ open }) => (open && !open.reported ? [open.violation] : []));
  }

  #stepMonitors(): void {
    if (this.#signalsAdded) this.#fitToSignals();
    this.#signalsAdded = false;
    this.monitors?.step(this.#t);
  }

  #judge(lateMs = 0): void {
    if (!this.#changed) return;
    this.#stepMonitors();
    // Outputs that move as the inputs come or go, and the start itself, show nothing of the logic.
    const fresh = !this.#on('STALE');
    const moved: Level = (signal) =>
      this.#wasFresh && this.#moved.has(signal) && (signal === 'STALE' || !this.#moved.has('STALE'));
    for (const each of this.#watched) {
      if (each.lacks.length) continue;
      if (each.invariant.isTested(moved, this.#on)) each.tested++;
      const offenders = each.invariant.offenders(this.#on);
      if (offenders.length) this.#breach(each, offenders, Math.max(lateMs, this.#options.graceMs ?? 0));
      else if (each.open) {
        const { violation, stray } = each.open;
        violation.lastedMs = roundToMicrosecond(this.#t - violation.t);
        if (stray.some((output) => !this.#on(output))) this.#report(each);
        each.open = undefined;
      }
    }
    this.#wasFresh ||= fresh;
    this.#moved.clear();
    this.#changed = false;
    if (this.#risen.length) this.#risen = [];
  }

  #breach(each: Watched, offenders: OutputName[], graceMs: number): void {
    if (each.open) return;
    const { id, text } = each.invariant;

    const stray = this.#t - this.#inputAt > graceMs ? offenders.filter((name) => this.#risen.includes(name)) : [];
    each.open = { violation: { id, text, t: this.#t, offenders, lastedMs: null }, reported: false, stray, graceMs };
    if (!graceMs) this.#report(each);
  }

  #reportIfOverdue(each: Watched): void {
    if (!each.open) return;
    const ms = roundToMicrosecond(this.#t - each.open.violation.t);
    if (each.open.reported || ms > each.open.graceMs) this.#report(each);
  }

  #report(each: Watched): void {
    if (!each.open) return;
    const { violation, reported } = each.open;
    each.longestMs = Math.max(each.longestMs, roundToMicrosecond(this.#t - violation.t));
    if (reported) return;
    each.open.reported = true;
    each.violations++;
    this.#options.onViolation?.(violation);
  }

  /** Fits the invariants to the signals seen so far. */
  #fitToSignals(): void {
    const known = Object.keys(this.#levels.now);
    const lastDoor = (names: string[]) => Math.max(0, ...names.map((name) => doorOf(name) ?? 0));
    const has = (name: string) =>
      name === 'DOOR_CLOSED_1' ? this.#levels.doorsClosed !== undefined : known.includes(name);
    const raised = (name: string) => isOutput(name) && has(name);
    const [doors, ordered] = [lastDoor(known), lastDoor(known.filter(isOutput))];
    this.#watched = [...invariantsFor(doors, ordered), ...this.#checks(doors, ordered)].map((invariant, index) => {
      const { needs, offenders } = invariant;
      const lacks: string[] = needs.filter((name) => !has(name));
      // Some name only inputs as their needs, and would hold for ever on a trace with none of their outputs.
      const canBreak =
        needs.some(isOutput) || offenders(raised).length || offenders((s) => raised(s) || needs.includes(s)).length;
      if (this.#options.published && UNPUBLISHED.includes(invariant.id)) lacks.push('a published rule');
      if (!lacks.length && !canBreak) lacks.push('the outputs that it governs');
      return { tested: 0, violations: 0, longestMs: 0, ...this.#watched[index], invariant, lacks };
    });
  }

  /** The monitors keep what they remember, unless the trace turns out to have other doors. */
  #checks(doors: number, ordered: number): Invariant[] {
    const { hazards } = this.#options;
    if (!hazards) return [];
    const platform = {
      doors: Math.max(1, doors),
      doorOrders: ordered >= Math.max(1, doors) ? 'per-door' : 'common',
      supervision: hazards.supervision,
    } as const;
    if (this.#monitored !== JSON.stringify(platform)) this.monitors = undefined;
    this.#monitored = JSON.stringify(platform);
    this.monitors ??= new Monitors(platform, hazards.timing, hazards.latched ?? [], this.#on);
    const { checks, on } = this.monitors;
    return checks.map(({ id, text, needs, tests, broken }) => ({
      id,
      text,
      needs,
      isTested: () => on(tests),
      offenders: () => (on(broken) ? [needs[0]] : []),
    }));
  }
}
