// Gives a trace its verdict: PASS, FAIL, or ERROR if the trace tested nothing. The verdict rests on the invariants and,
// if they are asked for, the hazards.

import type { TraceRecord } from '../../base/trace/records.js';
import { Scope, type Waves } from '../../base/waves/scope.js';
import { type Diagnosis, Evidence } from './evidence.js';
import {
  type HazardSettings,
  InvariantWatch,
  isHazard,
  type Verdict,
  type Violation,
  type WatchOptions,
} from './invariant-watch.js';

const MOST_LISTED = 100;
const AROUND_MS = 2000;
const TOO_FEW_SIGNALS = {
  problem: 'no invariant could be judged',
  mend: 'Capture the signals that they lack, or name their channels with --channel.',
};

export interface Judgement {
  /** The result is ERROR if nothing was put to the test, because such a trace must not pass. */
  result: 'PASS' | 'FAIL' | 'ERROR';
  /** Why the result is ERROR, if it is. */
  diagnosis: Diagnosis | undefined;
  invariants: Verdict[];
  /** This is empty unless the hazards were asked for. */
  hazards: Verdict[];
  /** Only the first 100 violations are kept. */
  violations: Violation[];
  /** Breaches that were still within the controller's time to react when the trace ended. */
  pending: Violation[];
  /** The signals around the first violation. */
  around: Waves | undefined;
}

/** Judges a whole trace in bounded memory, and keeps the evidence. */
export class Judge {
  readonly watch: InvariantWatch;
  readonly evidence = new Evidence();
  readonly #scope = new Scope();
  readonly #violations: Violation[] = [];
  #around: Waves | undefined;
  #start: number | undefined;
  #t = 0;

  constructor(
    graceMs: number,
    hazards?: HazardSettings,
    { published, onViolation }: Pick<WatchOptions, 'published' | 'onViolation'> = {},
  ) {
    this.watch = new InvariantWatch({
      graceMs,
      hazards,
      published,
      onViolation: (violation) => {
        if (this.#violations.length < MOST_LISTED) this.#violations.push(violation);
        onViolation?.(violation);
      },
    });
  }

  readonly listener = (record: TraceRecord): void => {
    this.#start ??= record.t;
    this.#t = record.t;
    this.watch.listener(record);
    this.evidence.listener(record);
    if (this.#around) return;
    this.#scope.listener(record);
    const [first] = this.#violations;
    if (first && record.t >= first.t + AROUND_MS) this.#around = this.#window(first);
  };

  judgement(): Judgement {
    const verdicts = this.watch.verdicts();
    const invariants = verdicts.filter((each) => !isHazard(each));
    const violations = this.#violations.toSorted((a, b) => a.t - b.t);
    const [first] = this.#violations;
    const shown = verdicts.some(({ tested }) => tested) && !this.evidence.idle;
    const unjudged = invariants.every(({ result }) => result === 'not judged') && this.evidence.fresh;
    return {
      result: first ? 'FAIL' : shown ? 'PASS' : 'ERROR',
      diagnosis: first || shown ? undefined : unjudged ? TOO_FEW_SIGNALS : this.evidence.diagnosis,
      invariants,
      hazards: verdicts.filter(isHazard),
      violations,
      pending: this.watch.pending(),
      around: first && (this.#around ?? this.#window(first)),
    };
  }

  #window({ t }: Violation): Waves {
    return this.#scope.window(
      Math.max(this.#start ?? t, t - AROUND_MS),
      Math.min(this.#t + AROUND_MS / 10, t + AROUND_MS),
    );
  }
}
