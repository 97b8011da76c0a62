import { basename } from 'node:path';
import { playTrace, type Trace } from '../../judges/captures/open.js';
import { Judge, type Judgement } from '../../judges/verdicts/judge.js';
import { EventLog } from './events.js';
import { RunLatency } from './run.js';

/** All that a report says of one trace. Only a few numbers a stop grow with its length. */
export interface Run {
  /** The file's name, without the folders that are no reader's business. */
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
