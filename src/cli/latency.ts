import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { CaseOptions, SimulatedCase } from '../app/bench/cases.js';
import { didYouMean, InputError, printable, quoted } from '../base/errors.js';
import { makeFolder } from '../base/files/text.js';
import { sameWord } from '../base/files/tidy.js';
import { formatDuration, formatMs, roundToMicrosecond } from '../base/time/duration.js';
import { formatHeader, formatRecord } from '../base/trace/recorder.js';
import { counted } from '../base/words.js';
import { openTrace, playTrace } from '../judges/captures/open.js';
import { isMeasured } from '../judges/latency/measure.js';
import { LatencyTally } from '../judges/latency/summary.js';
import { casesSvg, type MeasuredCase, measureCases } from '../views/report/cases.js';
import { NoStop } from '../views/report/no-stop.js';
import { RunLatency } from '../views/report/run.js';
import { compareRuns, describeCases, describeRun } from './common/latency-text.js';
import { durationOption, LINE_CHOICES, lineOption, repeatedOption } from './common/options.js';
import { checkOutputs, printJson, saveResult } from './common/output.js';
import { type CaptureFlags, channelMapOf, printWarnings, TRACE_FORMATS, withCaptureFlags } from './common/traces.js';

interface Flags extends CaseOptions, CaptureFlags {
  json?: boolean;
  trace?: string[];
  case?: string[];
  max?: number;
  save?: string;
  svg?: string;
}

export function define(command: Command): void {
  const [stroke, delay] = [durationOption(1, 600_000), durationOption(0, 60_000)];
  command
    .option('--json', 'print one JSON document')
    .option('--trace <file>', `measure ${TRACE_FORMATS}; repeat it to compare`, repeatedOption)
    .option('--max <duration>', 'exit 1 if any stop takes longer', durationOption());
  command.optionsGroup('For the simulated cases:');
  for (const option of [
    new Option(
      '--case <name>',
      'legacy, radio, simultaneous, matched or automatic; repeat it (default: the first three)',
    ).argParser(repeatedOption),
    new Option('--line <n>', LINE_CHOICES).argParser(lineOption),
    new Option('--psd-stroke <duration>', 'how long the PSDs take to close').argParser(stroke),
    new Option('--train-stroke <duration>', "how long the train's doors take").argParser(stroke),
    new Option('--signal-room-delay <duration>', 'in the legacy and radio cases').argParser(delay),
    new Option('--radio-delay <duration>', "from the driver's button to CLOSE_REQ").argParser(delay),
    new Option('--twc-delay <duration>', "from the train's doors to ADC").argParser(delay),
    new Option('--save <folder>', "write each case's trace there, for psdctl report"),
    new Option('--svg <file>', 'write the timing diagram'),
  ]) {
    command.addOption(option.conflicts('trace'));
  }
  withCaptureFlags(command).action((flags: Flags) =>
    flags.trace === undefined ? runCases(flags) : measureTraces(flags.trace, flags),
  );
}

async function runCases(flags: Flags): Promise<void> {
  if (
    flags.map ??
    flags.channel ??
    flags.invert ??
    flags.sampleRate ??
    flags.timeUnit ??
    flags.timeColumn ??
    flags.threshold
  ) {
    throw new InputError('there is no capture for those flags to describe', 'Name one with --trace FILE.');
  }
  // These modules are loaded here, so that measuring a trace does not load the whole bench.
  const { SIMULATED_CASES, simulateCase } = await import('../app/bench/cases.js');
  const { USUAL_CASES } = await import('../world/commands.js');
  const known = Object.keys(SIMULATED_CASES) as SimulatedCase[];
  const chosen = (flags.case ?? USUAL_CASES).map((written) => {
    const name = known.find((each) => sameWord(each, written));
    if (name) return name;
    throw new InputError(`there is no case ${quoted(written)}`, didYouMean(written, known));
  });
  const names = [...new Set(chosen)];
  const { plantSchema } = await import('../world/plant/settings.js');
  const traceFile = (name: string) => flags.save && join(makeFolder(flags.save), `${name}.jsonl`);
  checkOutputs([...names.map(traceFile), flags.svg]);
  const plant = plantSchema.parse({});
  const { line = 5, psdStroke = plant.psd.stroke, trainStroke = plant.train.stroke } = flags;
  const { radioDelay = plant.radioDelay, twcDelay = plant.twcDelay, signalRoomDelay } = flags;
  const options = { line, psdStroke, trainStroke, radioDelay, twcDelay, signalRoomDelay };
  const cases = measureCases(
    await Promise.all(names.map(async (name) => ({ name, ...(await simulateCase(name, options)) }))),
  );
  for (const { name, header, records } of cases) {
    const file = traceFile(name);
    if (file) saveResult(file, formatHeader(header) + records.map(formatRecord).join(''));
  }
  if (flags.svg) saveResult(flags.svg, casesSvg(cases));
  const problems = cases.flatMap(({ name, stop }) =>
    overLimit([stop.closeToAtcMs], 0, flags.max).map((each) => `${name}: ${each}`),
  );
  const verdict = verdictOf(problems, [], flags.max);
  if (flags.json) return printJson({ ...verdict, line, cases: cases.map(caseJson) });
  const [psd, train, radio, twc] = [psdStroke, trainStroke, radioDelay, twcDelay].map(formatDuration);
  const setting = `Line ${line}, simulated. Strokes: PSDs ${psd}, train ${train}. Links: radio ${radio}, TWC ${twc}.`;
  console.log(describeCases(cases, setting));
  printVerdict(verdict);
}

function caseJson({ name, stop, psdsAfterTrainMs }: MeasuredCase) {
  const tally = new LatencyTally();
  tally.add(stop);
  return { name, ...tally.summary(), psdsAfterTrainMs };
}

function overLimit(closeToAtcMs: readonly number[], unansweredMs: number, maxMs = Number.POSITIVE_INFINITY): string[] {
  const slow = closeToAtcMs.filter((ms) => ms > maxMs);
  const worst = slow.reduce((most, ms) => Math.max(most, ms), 0);
  return [
    slow.length > 0 &&
      `${slow.length} of ${counted(closeToAtcMs.length, 'stop')} took over ${formatMs(maxMs)}, the slowest ${formatMs(worst)}`,
    unansweredMs > maxMs && `a train stood closed for ${formatMs(unansweredMs)}, and had no code`,
  ].filter((problem) => typeof problem === 'string');
}

function verdictOf(failures: string[], errors: string[], maxMs: number | undefined) {
  const problems = [...failures, ...errors];
  if (problems.length) process.exitCode = 1;
  // Without --max there is no limit, so the result cannot be PASS.
  const result = failures.length ? 'FAIL' : errors.length ? 'ERROR' : maxMs === undefined ? null : 'PASS';
  return { result, maxMs: maxMs ?? null, problems };
}

function printVerdict({ result, maxMs, problems }: ReturnType<typeof verdictOf>): void {
  if (result) console.log(`\n${result}: ${problems.join('\n') || `no stop took over ${formatMs(maxMs ?? 0)}`}`);
}

async function measureTrace(file: string, flags: Flags) {
  const trace = await openTrace(file, channelMapOf(flags, isMeasured));
  const run = new RunLatency(trace.header);
  const noStop = new NoStop(trace.header, () => run.count);
  await playTrace(trace, run.listener, noStop.listener);
  const sameRowWarning =
    trace.sameRowGapMs &&
    `ADC and ATC rose in one row, so that stop may have taken up to ${formatMs(trace.sameRowGapMs)}`;
  if (sameRowWarning) trace.warnings.push(sameRowWarning);
  printWarnings(trace);
  const lacking = (['ADC', 'ATC'] as const).filter((signal) => !run.meter.has(signal));
  if (lacking.length && trace.format !== 'psdctl-trace') {
    const mend = 'Close-to-ATC needs both ADC and ATC. Name their channels with --channel, such as ADC=D0.';
    throw new InputError(`the trace has no ${lacking.join(' or ')}`, mend, { file });
  }
  const tooCoarse = sameRowWarning && (trace.sameRowGapMs ?? 0) > (flags.max ?? Number.POSITIVE_INFINITY);
  const diagnosis = tooCoarse ? { problem: sameRowWarning, mend: 'Sample it faster.' } : noStop.diagnosis;
  const about = (problem: string) => `${printable(file)}: ${problem}`;
  const values = run.series.flatMap(({ tally }) => tally.closeToAtcMs);
  return {
    trace,
    run,
    failures: overLimit(values, run.meter.unansweredMs, flags.max).map(about),
    errors: diagnosis
      ? [
          about(
            `${values.length ? 'its figures cannot be trusted' : 'no stop was measured'}: ${diagnosis.problem}. ${diagnosis.mend}`,
          ),
        ]
      : [],
  };
}

async function measureTraces(files: string[], flags: Flags): Promise<void> {
  const measured: Awaited<ReturnType<typeof measureTrace>>[] = [];
  for (const file of files) measured.push(await measureTrace(file, flags));
  const verdict = verdictOf(
    measured.flatMap(({ failures }) => failures),
    measured.flatMap(({ errors }) => errors),
    flags.max,
  );
  const summaries = measured.map(({ trace: { file, warnings }, run }) => ({ file, ...run.summary(), warnings }));
  const before = summaries[0]?.closeToAtcMs;
  const traces = summaries.map((each) => ({
    ...each,
    changeMs: before && each.closeToAtcMs ? roundToMicrosecond(each.closeToAtcMs.p50 - before.p50) : null,
  }));
  const [only] = measured.length === 1 ? measured : [];
  if (flags.json) return printJson({ ...verdict, ...(only && summaries[0]), traces });
  console.log(only ? describeRun(only.trace, only.run) : compareRuns(traces));
  printVerdict(verdict);
}
