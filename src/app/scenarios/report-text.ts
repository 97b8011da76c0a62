import { basename } from 'node:path';
import { printable } from '../../base/errors.js';
import { formatDuration, formatMoment } from '../../base/time/duration.js';
import { counted } from '../../base/words.js';
import { describeMeasured } from './measurements.js';
import type { RunResult } from './outcome.js';
import type { SuiteReport } from './suite.js';

export const titleOf = ({ name, line, close }: RunResult): string => `${name} (Line ${line}, ${close})`;

/** Where and why a run did not pass, and the signals around it. */
export function problemText({ file, problem }: RunResult): string {
  if (!problem) return '';
  const { message, fileLine, atMs, signals } = problem;
  const where = `${file}${fileLine ? `, line ${fileLine}` : ''}${atMs === null ? '' : `, at ${formatMoment(atMs)}`}`;
  return `${printable(where, 400)}:\n${printable(message, 600)}${signals ? `\n\n${signals}\n` : ''}`;
}

export function runText(run: RunResult): string {
  const details = [...run.measurements.map((each) => printable(describeMeasured(each), 400)), problemText(run)];
  const indented = details.flatMap((text) => (text ? text.split('\n') : [])).map((line) => line && `       ${line}`);
  return [`${run.result.padEnd(5)}  ${printable(titleOf(run), 300)}`, ...indented].join('\n');
}

export function summaryText({ result, counts, runs, leftOut, untested, on, reactionMs }: SuiteReport): string {
  const lines = leftOut.map(({ file, reason }) => `Left out: ${basename(file)}: ${printable(reason, 400)}`);
  const unjudged = new Set(
    runs.flatMap((run) =>
      [...run.invariants, ...run.hazards].filter((i) => i.result === 'not judged').map((i) => i.id),
    ),
  );
  if (unjudged.size) lines.push(`Not judged, for want of their signals: ${[...unjudged].join(', ')}`);
  const scenarios = new Set(runs.map(({ file }) => file)).size;
  const tally = [`${counts.PASS} passed`, `${counts.FAIL} failed`, `${counts.ERROR} in error`];
  if (leftOut.length) tally.push(`${leftOut.length} left out`);
  const allowing = reactionMs ? `, allowing ${formatDuration(reactionMs)} to react` : '';
  const ran = `${counted(runs.length, 'run')} of ${counted(scenarios, 'scenario')} on ${printable(on)}${allowing}`;
  return [
    '',
    ...lines,
    `${result}: ${tally.join(', ')}. ${ran}.${untested?.length ? ` Not tested at all: ${untested.join(', ')}.` : ''}`,
  ].join('\n');
}
