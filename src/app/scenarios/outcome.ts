import type { Place } from '../../base/errors.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import type { Verdict } from '../../judges/verdicts/invariant-watch.js';
import type { Measured } from './measurements.js';

/** Thrown to end a run. FAIL means that the controller did wrong. ERROR means that the run could not be judged. */
export class Stopped extends Error {
  constructor(
    readonly result: 'FAIL' | 'ERROR',
    message: string,
    /** The time of the problem, on the run's clock. */
    readonly t?: number,
    public place?: Place,
  ) {
    super(message);
  }
}

export interface Problem {
  message: string;
  /** The line number in the scenario file. */
  fileLine: number | null;
  atMs: number | null;
  /** A timing diagram of the signals around the problem. */
  signals: string | null;
}

/** The result of one scenario on one metro line, with one way of closing. */
export interface RunResult {
  name: string;
  file: string;
  rules: number[];
  line: number;
  close: string;
  result: 'PASS' | 'FAIL' | 'ERROR';
  /** The duration on the run's own clock, which may be virtual. */
  durationMs: number;
  problem: Problem | null;
  measurements: Measured[];
  invariants: Pick<Verdict, 'id' | 'result' | 'tested'>[];
  hazards: Pick<Verdict, 'id' | 'result' | 'tested'>[];
  /** The file in which the run's trace was saved. */
  trace: string | null;
}

export interface RunTrace {
  header: TraceHeader;
  records: readonly TraceRecord[];
}
