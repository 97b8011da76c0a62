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
  /** This is null until the violation ends. */
  lastedMs: number | null;
}

export interface Verdict {
  id: string;
  text: string;
  result: 'held' | 'broken' | 'not judged';
  /** How often the rule was put to the test. If this is 0, a result of 'held' proves nothing. */
  tested: number;
  violations: number;
  /** The length of the longest violation. One that has not ended is counted up to the present. */
  longestMs: number;
  /** The missing signals that kept the rule, or a part of a hazard, from being judged. */
  lacks: string[];
}

export interface WatchOptions {
  /**
   * How long the controller has to react to an input, and how far apart its outputs may change. psdctl's controller
   * needs no such time, because it stamps an input and the resulting outputs with the same time. A stray pulse on an
   * output is a violation however short it is.
   */
  graceMs?: number;
  onViolation?(violation: Violation): void;
  /** Judges only the published invariants, and leaves out those that this project added. */
  published?: boolean | undefined;
  /** If this is given, the hazards are watched too. */
  hazards?: HazardSettings | undefined;
}

export interface HazardSettings extends Pick<ControlSettings, 'supervision' | 'timing'> {
  /** The latches that were already on when the trace began. */
  latched?: readonly string[] | undefined;
  /** How late the controller's timers may run out. In real time they can be a little late. */
  lateMs?: number;
}

const LATE_MS = 100;
/** The published sequence does not make the code wait for ADC, or for an open order to end under OVERRIDE. */
const UNPUBLISHED = ['I3', 'I8'];

/**
 * Takes the settings from `known`, or else from the trace's header. If neither has them, the dwell's length is unknown,
 * so a dwell is allowed to end at any time after 1 s.
 */
export function hazardSettings(
  { rig, time, latched }: TraceHeader,
  known?: Pick<ControlSettings, 'supervision' | 'timing'>,
): HazardSettings {
  const { supervision = 'basic', timing = { ...DEFAULT_TIMING, dwell: 1000 } } = known ?? rig ?? {};
  return { supervision, timing, latched, lateMs: time === 'real' ? LATE_MS : 0 };
}

/**
 * Whether a verdict depends on this signal. Inputs that only the hazards read count only if `hazards` is set, because a
 * simulator often has an unrelated signal of the same name, such as `reset`.
 */
export const isJudged = (signal: string, hazards = false): boolean =>
  !/^(DLFR|DWELL_LAMP|REOPEN_REQ)$/.test(signal) &&
  (hazards || !/^(RESET|HDO|CLOSE_REQ|LOCAL|DOOR_OBSTRUCTED|DOOR_ISOLATED)/.test(signal));

export const outcomeOf = ({ result, tested }: Verdict) => (result === 'held' && !tested ? 'untested' : result);

export const isHazard = ({ id }: { id: string }): boolean => id in HAZARDS;

/** Gives words such as "ATC broke I1: …". For a hazard it names no output, as the fault may be a missing output. */
export const breachInWords = (violation: Violation): string =>
  `${isHazard(violation) ? `${violation.id} was broken` : `${violation.offenders.slice(0, 8).join(', ')} broke ${violation.id}`}: ${violation.text}`;

interface Watched {
  invariant: Invariant;
  lacks: string[];
  tested: number;
  violations: number;
  longestMs: number;
  /** The breach that is going on now. `stray` lists the outputs that rose with no input change to react to. */
  open?: { violation: Violation; reported: boolean; stray: OutputName[]; graceMs: number } | undefined;
}

/**
 * Applies the invariants and the hazards' monitors to records as they come. Records that have the same time count as
 * one instant.
 */
export class InvariantWatch {
  monitors: Monitors | undefined;
  #monitored = '';
  readonly #options: WatchOptions;
  readonly #levels = new LiveLevels();
  /** A door that was not captured counts as closed, so that the controller is not blamed for it. */
  readonly #on: Level = (signal) => (this.#levels.now[signal] ?? Number(signal.startsWith('DOOR_CLOSED_'))) === 1;
  #watched: Watched[] = [];
  #t = Number.NEGATIVE_INFINITY;
  #inputAt = Number.NEGATIVE_INFINITY;
  #turnedAt: number | undefined;
  #risen: string[] = [];
  /** The signals that changed in this instant. A signal's first value is not a change. */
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
    // The controller may take several turns in one instant. The monitors step on each, but only the last is judged.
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

  /** Moves time on to `t` with no change of signals, so that a violation that simply continues is still reported. */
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

  /** This also judges the latest instant, so call it only after all of that instant's records have arrived. */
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

  /** Breaches that are still within the controller's time to react. */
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
    // A change at the start, or as the inputs become fresh or stale, says nothing about the logic, so is not a test.
    const fresh = !this.#on('STALE');
    const moved: Level = (signal) =>
      this.#wasFresh && this.#moved.has(signal) && (signal === 'STALE' || !this.#moved.has('STALE'));
    for (const each of this.#watched) {
      if (each.lacks.length) continue;
      if (each.invariant.isTested(moved, this.#on)) each.tested++;
      const offenders = each.invariant.offenders(this.#on);
      if (offenders.length) this.#breach(each, [...offenders], Math.max(lateMs, this.#options.graceMs ?? 0));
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

  /** Chooses the rules for the doors seen so far, and notes which signals each rule lacks. */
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
      // Some rules list only inputs in `needs`. They would always hold on a trace that has none of their outputs.
      const canBreak =
        needs.some(isOutput) || offenders(raised).length || offenders((s) => raised(s) || needs.includes(s)).length;
      if (this.#options.published && UNPUBLISHED.includes(invariant.id)) lacks.push('a published rule');
      if (!lacks.length && !canBreak) lacks.push('the outputs that it governs');
      return { tested: 0, violations: 0, longestMs: 0, ...this.#watched[index], invariant, lacks };
    });
  }

  /**
   * Returns the hazards' rules in the form of invariants. The monitors keep their state, unless the trace turns out to
   * have a different number of doors or kind of door order.
   */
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
