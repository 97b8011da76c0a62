import type { Command } from 'commander';
import { openTrace } from '../judges/captures/open.js';
import { isJudged } from '../judges/verdicts/invariant-watch.js';
import { gatherRun, type Run } from '../views/report/gather.js';
import { reportPage } from '../views/report/report.js';
import { checkOutputs, saveResult } from './common/output.js';
import {
  type CaptureFlags,
  channelMapOf,
  graceOption,
  printWarnings,
  TRACE_FORMATS,
  withCaptureFlags,
} from './common/traces.js';

export function define(command: Command): void {
  command
    .argument('<trace...>', `${TRACE_FORMATS}; the first is "before"`)
    .option('-o, --out <file>', 'where to write it', 'report.html')
    .addOption(graceOption());
  withCaptureFlags(command).action(async (files: string[], flags: CaptureFlags & { out: string; grace: number }) => {
    checkOutputs([flags.out], [...files, flags.map]);
    const map = channelMapOf(flags, (signal) => isJudged(signal));
    const runs: Run[] = [];
    for (const file of files) {
      const trace = await openTrace(file, map);
      runs.push(await gatherRun(trace, flags.grace));
      printWarnings(trace);
    }
    // Runs from different folders often share a name.
    const clashing = runs.filter((run) => runs.some((other) => other !== run && other.name === run.name));
    for (const run of clashing) run.name = run.trace.file;
    saveResult(flags.out, reportPage(runs));
  });
}
