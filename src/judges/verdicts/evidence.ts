import { printable } from '../../base/errors.js';
import { entriesOf, isPermissive, type Levels, type SignalName } from '../../base/signals/names.js';
import { LiveLevels } from '../../base/trace/levels.js';
import type { TraceRecord } from '../../base/trace/records.js';

/** Why a trace shows nothing, and what to do about it. */
export interface Diagnosis {
  problem: string;
  mend: string;
}

/** These signals all change at every normal stop. */
const STOP_SIGNALS = ['ATC', 'ADC', 'TB', 'OCC', 'PADC', 'ZSR', 'ODR', 'PSD_OPEN'] as const;
/** These outputs are off for as long as the doors are open. */
const OFF_WHILE_OPEN = ['ATC', 'PADC', 'ZSR'] as const;
const MOSTLY = 0.8;

/** Tracks what really happened in a trace, so that an unplugged bench or a loose probe cannot earn a verdict. */
export class Evidence {
  readonly #levels = new LiveLevels();
  readonly #moved = new Set<string>();
  readonly #lost = new Map<string, string>();
  /** The milliseconds for which each signal was on, with the doors open and shut. The key '' holds the total time. */
  readonly #spent = { open: new Map<string, number>(), shut: new Map<string, number>() };
  #t: number | undefined;
  /** Whether any input has been read. */
  fresh = false;
  #berthed = false;
  #dropped = false;

  readonly listener = (record: TraceRecord): void => {
    if (this.#t !== undefined && record.t > this.#t) this.#countTime(record.t - this.#t);
    this.#t = record.t;
    if (record.kind === 'link' && !record.up) this.#lost.set(record.name, record.reason ?? '');
    if (record.kind !== 'inputs' && record.kind !== 'outputs') return;
    const { now } = this.#levels;
    const set: Levels = record.set;
    for (const [name, level] of entriesOf(set)) {
      if (now[name] !== 1 - level || now.STALE) continue;
      this.#moved.add(name);
      this.#dropped ||= !level && isPermissive(name);
    }
    this.#levels.apply(set);
    this.fresh ||= !now.STALE;
    this.#berthed ||= !now.STALE && now.TB !== 0 && now.OCC !== 0;
  };

  /** True if no train came, and nothing else made the controller turn a permissive output off. */
  get idle(): boolean {
    return !this.#berthed && !this.#dropped;
  }

  /** The signals of a stop that are in the trace, but never changed. */
  get unchangedSignals(): SignalName[] {
    return STOP_SIGNALS.filter((signal) => this.#levels.now[signal] !== undefined && !this.#moved.has(signal));
  }

  /**
   * Looks in `among` for a signal that seems inverted: it is mostly on while the doors are open, but not while they are
   * shut.
   */
  inversion(among: readonly string[] = OFF_WHILE_OPEN): Diagnosis | undefined {
    const share = (spent: Map<string, number>, signal: string) =>
      (spent.get(signal) ?? 0) / (spent.get('') ?? Number.NaN);
    const { open, shut } = this.#spent;
    const { now } = this.#levels;
    const suspect = among.find((signal) => share(open, signal) > MOSTLY && share(shut, signal) < MOSTLY);
    if (!suspect) return undefined;
    // Either the suspect is inverted, or the signal that shows the doors open is. Only a third signal can tell which.
    const witness = OFF_WHILE_OPEN.some((signal) => this.#moved.has(signal) && share(open, signal) < 1 - MOSTLY);
    const others = (['ODR', 'PSD_OPEN'] as const).find((signal) => now[signal] !== undefined) ?? ['ADC', 'TB'];
    return looksInverted(witness ? [suspect] : [suspect, others].flat());
  }

  /** The likeliest reason why nothing was seen. */
  get diagnosis(): Diagnosis {
    const { unchangedSignals } = this;

    if (this.#levels.now.STALE !== undefined && !this.fresh) {
      const [name, reason] = [...this.#lost][0] ?? [];
      const problem = name
        ? `the device ${printable(name)} was never reached. ${printable(reason ?? '', 400)}`.trim().replace(/\.$/, '')
        : 'the inputs were never read';
      return { problem, mend: 'Find out why with "psdctl doctor --rig", and record again.' };
    }
    if (!this.fresh) return { problem: 'the trace has no signals', mend: 'Record a whole stop.' };

    const probes = 'If they should have moved, check their wires and --channel.';
    if (!this.#berthed)
      return { problem: 'no train came: TB and OCC were never 1 together', mend: `Record a whole stop. ${probes}` };
    if (unchangedSignals.length)
      return { problem: `${unchangedSignals.join(', ')} never moved`, mend: `Record a whole stop. ${probes}` };
    return {
      problem: 'it holds no whole stop',
      mend: 'Record from before the doors open until the speed code returns.',
    };
  }

  #countTime(ms: number): void {
    const { now } = this.#levels;
    const boarding = now.ADC === undefined || now.TB === undefined ? undefined : Number(now.TB && !now.ADC);
    const open = now.ODR ?? now.PSD_OPEN ?? boarding;
    if (open === undefined || now.STALE) return;
    const spent = this.#spent[open ? 'open' : 'shut'];
    for (const key of ['', ...OFF_WHILE_OPEN] as const)
      if (!key || now[key]) spent.set(key, (spent.get(key) ?? 0) + ms);
  }
}

export const looksInverted = ([signal, ...others]: readonly string[]): Diagnosis => ({
  problem: `${[signal, ...others].join(' or ')} looks inverted`,
  mend: others.length
    ? 'Find which channel is low when its signal is on, and name it with --invert.'
    : `If its channel is low when ${signal} is on, give --invert ${signal}, or take that away if it was given.`,
});
