import { setTimeout } from 'node:timers/promises';
import type { Bench } from '../../app/bench/bench.js';
import { counted } from '../../base/words.js';
import { NoStop } from '../../views/report/no-stop.js';
import { RunLatency } from '../../views/report/run.js';
import { describeRun } from '../common/latency-text.js';

const PRINT_WITHIN_MS = 1000;

/** Counts a run's measured stops, and sums them up at its end. */
export function countStops(bench: Bench, wanted: number, file = 'The simulated platform') {
  const { header } = bench;
  const run = new RunLatency(header);
  const noStop = new NoStop(header, () => run.count);
  const reached = new Promise<void>((resolve) =>
    bench.subscribe((record) => {
      run.listener(record);
      noStop.listener(record);
      if (run.count >= wanted) resolve();
    }),
  );
  async function close(): Promise<void> {
    const { count } = run;
    const why = noStop.diagnosis ? `: ${noStop.diagnosis.problem}` : '';
    const short = count < wanted ? `\n\nERROR: only ${count} of ${counted(wanted, 'stop')}${why}` : '';
    if (short) process.exitCode = 1;
    const written = new Promise((resolve) =>
      process.stdout.write(`\n${describeRun({ file, header }, run)}${short}\n`, resolve),
    );
    await Promise.race([written, setTimeout(PRINT_WITHIN_MS)]);
  }
  return { reached, close };
}
