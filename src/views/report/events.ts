import type { TraceRecord } from '../../base/trace/records.js';

const MOST_KINDS = 100;

/** One alarm, lost link or operator's action, however many times it came. */
export interface EventKind {
  what: 'alarm' | 'link' | 'control';
  text: string;
  count: number;
  firstAt: number;
  /** The total time for which it was active. */
  totalMs: number;
  /** Whether it was still active when the trace ended. */
  standing: boolean;
}

/** Gathers what staff would want to know of a run, in bounded memory. */
export class EventLog {
  readonly #kinds = new Map<string, EventKind>();
  readonly #standing = new Map<string, { kind: EventKind; since: number }>();
  readonly #linksSeenUp = new Set<string>();
  #start: number | undefined;
  #t = 0;
  /** How many events were left out because the list of kinds was full. */
  unlisted = 0;

  get durationMs(): number {
    return this.#t - (this.#start ?? 0);
  }

  readonly listener = (record: TraceRecord): void => {
    this.#start ??= record.t;
    this.#t = record.t;
    if (record.kind === 'alarm') this.#stand('alarm', record.id, record.text);
    else if (record.kind === 'link') {
      const { name, up, reason } = record;
      if (up && this.#linksSeenUp.size < MOST_KINDS) this.#linksSeenUp.add(name);
      const state = this.#linksSeenUp.has(name) ? 'lost' : 'not reached';
      this.#stand('link', name, up ? null : `${name} ${state}${reason ? `: ${reason}` : ''}`);
    } else if (record.kind === 'control') {
      const { by, control, value, refused } = record;
      const action = [control, value].filter((part) => part !== undefined).join(' ');
      this.#count('control', `${action}, from ${by}${refused ? `, refused: ${refused}` : ''}`);
    }
  };

  /** The kinds of event, in the order in which they first happened. */
  kinds(): EventKind[] {
    return [...this.#kinds.values()].map((kind) => {
      const open = [...this.#standing.values()].filter((each) => each.kind === kind);
      const totalMs = open.reduce((sum, { since }) => sum + this.#t - since, kind.totalMs);
      return { ...kind, totalMs, standing: open.length > 0 };
    });
  }

  #stand(what: EventKind['what'], id: string, text: string | null): void {
    const key = `${what} ${id}`;
    const before = this.#standing.get(key);
    if (before) before.kind.totalMs += this.#t - before.since;
    this.#standing.delete(key);
    const kind = text === null ? undefined : this.#count(what, text);
    if (kind) this.#standing.set(key, { kind, since: this.#t });
  }

  #count(what: EventKind['what'], text: string): EventKind | undefined {
    const key = `${what} ${text}`;
    if (!this.#kinds.has(key) && this.#kinds.size < MOST_KINDS) {
      this.#kinds.set(key, { what, text, count: 0, firstAt: this.#t, totalMs: 0, standing: false });
    }
    const kind = this.#kinds.get(key);
    if (kind) kind.count++;
    else this.unlisted++;
    return kind;
  }
}
