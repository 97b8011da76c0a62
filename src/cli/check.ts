import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { formatMoment, formatMs } from '../base/time/duration.js';
import { textDiagram } from '../base/waves/diagram-text.js';
import { counted } from '../base/words.js';
import { openTrace, playTrace } from '../judges/captures/open.js';
import {
  hazardSettings,
  isHazard,
  isJudged,
  outcomeOf,
  type Verdict,
  type Violation,
} from '../judges/verdicts/invariant-watch.js';
import { Judge, type Judgement } from '../judges/verdicts/judge.js';
import { printJson } from './common/output.js';
import {
  type CaptureFlags,
  channelMapOf,
  graceOption,
  printWarnings,
  TRACE_FORMATS,
  withCaptureFlags,
} from './common/traces.js';

interface Flags {
  grace: number;
  hazards?: boolean;
  rig?: string;
  json?: boolean;
}

/** Each of these signals can permit something that would otherwise break a hazard's rule. */
const EXEMPTING_SIGNALS = ['RESET', 'LOCAL', 'GAP_BYPASS', 'EVACUATE', 'DOOR_ISOLATED_1', 'STALE'] as const;
const MOST_PRINTED = 10;
/** A breach that lasts longer than this is not a slow reaction, so --grace is not suggested for it. */
const SLOWEST_REACTION_MS = 500;

export function define(command: Command): void {
  command
    .argument('<trace>', TRACE_FORMATS)
    .addOption(graceOption())
    .option('--hazards', 'judge the hazards too, where the trace has their signals')
    .option('--rig <file>', "with --hazards: take the controller's timing and supervision from this rig file")
    .option('--json', 'print one JSON document');
  withCaptureFlags(command).action(async (file: string, flags: CaptureFlags & Flags) => {
    const graceMs = flags.grace;
    if (flags.rig && !flags.hazards) throw new InputError('--rig is for the hazards', 'Add --hazards.');
    const rig = flags.rig ? (await import('../app/rig/rig.js')).loadRig(flags.rig) : undefined;
    const trace = await openTrace(
      file,
      channelMapOf(flags, (signal) => isJudged(signal, flags.hazards)),
    );
    const judge = new Judge(graceMs, flags.hazards ? hazardSettings(trace.header, rig) : undefined);
    await playTrace(trace, judge.listener);
    const judgement = judge.judgement();
    const { result, diagnosis, invariants, hazards, violations, pending } = judgement;
    const { unchangedSignals } = judge.evidence;
    const inversion = trace.header.rig ? undefined : judge.evidence.inversion();
    if (!diagnosis && unchangedSignals.length && !trace.header.rig)
      trace.warnings.push(`${unchangedSignals.join(', ')} never moved`);
    if (inversion) trace.warnings.push(`${inversion.problem}. ${inversion.mend}`);
    for (const { id, t } of pending) {
      trace.warnings.push(`it ends before the controller has reacted to a breach of ${id} at ${formatMoment(t)}`);
    }
    const absent = EXEMPTING_SIGNALS.filter((signal) => !judge.watch.has(signal));
    if (absent.length && violations.some(isHazard)) {
      trace.warnings.push(
        `it lacks ${absent.join(', ')}, so those read as 0. If the controller was using one, capture it too`,
      );
    }
    printWarnings(trace);
    if (flags.json)
      printJson({
        result,
        problem: diagnosis?.problem ?? null,
        graceMs,
        invariants,
        hazards,
        violations,
        warnings: trace.warnings,
      });
    else console.log(describe(judgement, !graceMs && !trace.header.rig));
    if (result === 'FAIL') process.exitCode = 1;
    if (diagnosis) throw new InputError(`nothing was put to the test: ${diagnosis.problem}`, diagnosis.mend, { file });
  });
}

function describe(judgement: Judgement, mayNeedGrace: boolean): string {
  const { result, violations, around } = judgement;
  const invariants = [...judgement.invariants, ...judgement.hazards];
  const idsOf = (kind: string) => invariants.filter((each) => outcomeOf(each) === kind).map(({ id }) => id);
  const total = invariants.reduce((sum, each) => sum + each.violations, 0);
  const parts = [invariants.map(verdictLine).join('\n')];
  const [first] = violations;
  if (first && around) {
    const lines = violations.slice(0, MOST_PRINTED).map(violationLine);
    if (total > lines.length) lines.push(`and ${total - lines.length} more`);
    parts.push(lines.join('\n'), textDiagram(around, { cursor: { t: first.t, label: first.id } }));
    const longest = Math.max(...invariants.map(({ longestMs }) => longestMs));
    if (mayNeedGrace && longest <= SLOWEST_REACTION_MS && violations.every(({ lastedMs }) => lastedMs !== null)) {
      parts.push(
        `None lasted over ${formatMs(longest)}. If that is the controller reacting, allow for it with --grace.`,
      );
    }
  }
  const counts = ['broken', 'held', 'untested', 'not judged']
    .filter((kind) => idsOf(kind).length)
    .map((kind) => (kind === 'held' ? `${idsOf(kind).length} held` : `${idsOf(kind).join(', ')} ${kind}`));
  return [...parts, `${result}: ${counts.join('; ')}`].join('\n\n');
}

function verdictLine(verdict: Verdict): string {
  const { id, text, result, tested, lacks } = verdict;
  const count = result === 'not judged' || !tested ? '' : ` (tested ${counted(tested, 'time')})`;
  const line = `${id}  ${(result === 'broken' ? 'BROKEN' : outcomeOf(verdict)).padEnd(10)}  ${text}${count}`;
  const part = result === 'not judged' ? '' : 'in part: ';
  return lacks.length ? `${line}\n${' '.repeat(16)}(${part}the trace lacks ${lacks.join(', ')})` : line;
}

function violationLine({ id, text, t, offenders, lastedMs }: Violation): string {
  const lasted = lastedMs === null ? 'to the end of the trace' : `for ${formatMs(lastedMs)}`;
  if (isHazard({ id })) return `At ${formatMoment(t)}, ${id}, ${lasted}, this did not hold: ${text}`;
  return `At ${formatMoment(t)}, ${id}: ${offenders.slice(0, 8).join(', ')} on ${lasted}`;
}
