import type { Place } from '../../base/errors.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import type { Verdict } from '../../judges/verdicts/invariant-watch.js';
import type { Measured } from './measurements.js';

/** Ends a run. FAIL is the controller's doing; ERROR means that it could not be judged. */
export class Stopped extends Error {
  constructor(
    readonly result: 'FAIL' | 'ERROR',
    message: string,
    /** When, on the run's clock. */
    readonly t?: number,
    public place?: Place,
  ) {
    super(message);
  }
}

export interface Problem {
  message: string;
  /** Of the scenario file. */
  fileLine: number | null;
  atMs: number | null;
  /** A timing diagram of the signals around it. */
  signals: string | null;
}

/** One scenario on one line, with one way of closing. */
export interface RunResult {
  name: string;
  file: string;
  rules: number[];
  line: number;
  close: string;
  result: 'PASS' | 'FAIL' | 'ERROR';
  /** On the run's own clock. */
  durationMs: number;
  problem: Problem | null;
  measurements: Measured[];
  invariants: Pick<Verdict, 'id' | 'result' | 'tested'>[];
  hazards: Pick<Verdict, 'id' | 'result' | 'tested'>[];
  /** Where its trace was kept. */
  trace: string | null;
}

export interface RunTrace {
  header: TraceHeader;
  records: readonly TraceRecord[];
}
