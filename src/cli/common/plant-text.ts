import type { FreeRunReport } from '../../app/scenarios/served/free-run.js';
import { printable } from '../../base/errors.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import { formatMs } from '../../base/time/duration.js';
import type { Block } from '../../world/plant/address-map.js';
import { formatTable } from './output.js';

const TABLES = { input: ['discrete input', 10_001], coil: ['coil', 1] } as const;

export function mapText(map: readonly Block[]): string {
  const rows = map.map(({ table, address, signals }) => {
    const [name, firstReference] = TABLES[table];
    const range = (first: number, digits: number) =>
      [...new Set([first, first + signals.length - 1])].map((each) => String(each).padStart(digits, '0')).join('..');
    return [formatSignalRanges(signals), name, range(address, 1), range(firstReference + address, 5)];
  });
  return formatTable([['Signal', 'Table', 'Address', 'Reference'], ...rows]);
}

export function freeRunText(report: FreeRunReport): string {
  const { result, problems, latency, latencyLimitMs, reactionMs, signals } = report;
  const invariants = [...report.invariants, ...report.hazards];
  const verdicts = invariants.map(({ id, result, text }) => [id, result === 'broken' ? 'BROKEN' : result, text]);
  const figures = latency.closeToAtcMs;
  const times = figures && (['p50', 'p95', 'p99', 'max'] as const).map((key) => `${key} ${formatMs(figures[key])}`);
  const unjudged = invariants.filter((each) => each.result === 'not judged').map(({ id }) => id);
  return [
    verdicts.length &&
      formatTable([['', 'Result', `Invariant, allowing ${formatMs(reactionMs)} to react`], ...verdicts]),
    signals,
    times && `Close-to-ATC: count ${latency.count}, ${times.join(', ')} (limit: ${formatMs(latencyLimitMs)})`,
    unjudged.length && `Not judged: ${unjudged.join(', ')}`,
    `${result}: ${printable(problems.join('. '), 2000) || 'every invariant that could be judged held, and no stop was slow'}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
