import type { Command } from 'commander';
import { junitXml } from '../../app/scenarios/junit.js';
import { runText, summaryText } from '../../app/scenarios/report-text.js';
import type { RunOptions } from '../../app/scenarios/run.js';
import { type Choice, runSuite, type Suite } from '../../app/scenarios/suite.js';
import type { Testbed } from '../../app/scenarios/testbed.js';
import { printable } from '../../base/errors.js';
import { integerOption } from './options.js';
import { checkOutputs, printJson, saveResult } from './output.js';

export interface EvidenceFlags extends Choice {
  repeat?: number;
  bail?: boolean;
  junit?: string;
  json?: boolean;
  traces?: string;
}

/** This is long enough for a poll, a slow PLC's scan and a write. */
export const USUAL_REACTION_MS = 250;

export function withEvidenceFlags(command: Command): Command {
  return command
    .option('--quick', 'only the quick set')
    .option('--published', "only what the published study describes, without this project's own rules")
    .option('--grep <pattern>', 'only the scenarios whose name or file matches')
    .option('--repeat <count>', 'run each this many times', integerOption(1, 1000))
    .option('--bail', 'stop at the first run that does not pass')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--json', 'print one JSON document')
    .option('--traces <folder>', "keep each run's trace in this folder");
}

/** Runs scenarios, prints and saves the results, and sets the exit status. */
export async function testAndReport(suite: Suite, testbed: Testbed, flags: EvidenceFlags, options: RunOptions) {
  checkOutputs([flags.junit]);
  const report = await runSuite(suite, testbed, {
    ...options,
    traces: flags.traces,
    repeat: flags.repeat,
    bail: flags.bail,
    onStart(name, { number, total, leftMs }) {
      const left = leftMs ? `, about ${Math.ceil(leftMs / 60_000)} min left` : '';
      if (testbed.time === 'real') console.error(`Running: ${printable(name)} (${number} of ${total}${left})`);
    },
    onResult: (result) => flags.json || console.log(runText(result)),
  });
  if (flags.json) printJson(report);
  else console.log(summaryText(report));
  if (report.result !== 'PASS') process.exitCode = 1;
  if (flags.junit) saveResult(flags.junit, junitXml(report));
}
