import { basename } from 'node:path';
import { playTrace, type Trace } from '../../judges/captures/open.js';
import { Judge, type Judgement } from '../../judges/verdicts/judge.js';
import { EventLog } from './events.js';
import { RunLatency } from './run.js';

/** Everything that a report says about one trace. It grows by only a few numbers for each stop. */
export interface Run {
  /** The file's name. Its folders are left out, because the report's readers should not see them. */
  name: string;
  trace: Trace;
  latency: RunLatency;
  events: EventLog;
  judgement: Judgement;
  graceMs: number;
}

export async function gatherRun(trace: Trace, graceMs: number): Promise<Run> {
  const [latency, events, judge] = [new RunLatency(trace.header), new EventLog(), new Judge(graceMs)];
  await playTrace(trace, latency.listener, events.listener, judge.listener);
  return { name: basename(trace.file), trace, latency, events, judgement: judge.judgement(), graceMs };
}
