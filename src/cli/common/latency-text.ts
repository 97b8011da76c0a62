import { styleText } from 'node:util';
import wrapAnsi from 'wrap-ansi';
import { printable } from '../../base/errors.js';
import { formatMoment, formatMs } from '../../base/time/duration.js';
import { textDiagram } from '../../base/waves/diagram-text.js';
import { counted } from '../../base/words.js';
import type { Trace } from '../../judges/captures/open.js';
import type { StopMeasure } from '../../judges/latency/measure.js';
import { atPinsWords } from '../../judges/latency/pins.js';
import { SHARE_NAMES } from '../../judges/latency/share-words.js';
import type { LatencySummary, Summary } from '../../judges/latency/summary.js';
import { explained, type MeasuredCase } from '../../views/report/cases.js';
import { type RunLatency, wholeStop } from '../../views/report/run.js';
import { remarksOn, sharesOf } from '../../views/report/words.js';
import { formatTable } from './output.js';

const COLUMNS = 80;

const bold = (text: string) => (process.stdout.isTTY && process.stdout.hasColors() ? styleText('bold', text) : text);
const wrapped = (text: string) => wrapAnsi(text, COLUMNS);
const figure = (ms: number | null | undefined) => (typeof ms === 'number' ? formatMs(ms) : '–');
const spanOf = (stop: StopMeasure) => ({ from: stop.closedAt, to: stop.atcAt, label: formatMs(stop.closeToAtcMs) });

/** `setting` says what was simulated. */
export function describeCases(cases: readonly MeasuredCase[], setting: string): string {
  const diagrams = cases.map(({ name, about, stop, zero, waves }, index) => {
    const lanes = explained(waves, (signal, meaning) => signal.padEnd(10) + meaning);
    const diagram = textDiagram(lanes, { zero, span: spanOf(stop), axis: index === cases.length - 1 });
    return `${bold(name)}: ${about}\n${diagram}`;
  });
  const row = (label: string, msOf: (stop: StopMeasure) => number | null) => [
    label,
    ...cases.map(({ stop }) => figure(msOf(stop))),
  ];
  const table = formatTable([
    ['Where the time went', ...cases.map(({ name }) => name)],
    ...sharesOf(cases.map(({ stop }) => stop.breakdownMs)).map((share) =>
      row(`  ${SHARE_NAMES[share]}`, (stop) => stop.breakdownMs[share]),
    ),
    row('Close-to-ATC', (stop) => stop.closeToAtcMs),
    row('Button-to-ATC', (stop) => stop.buttonToAtcMs),
    [
      'PSDs lock after the train by',
      ...cases.map(({ psdsAfterTrainMs: ms }) => `${ms < 0 ? '−' : ''}${formatMs(Math.abs(ms))}`),
    ],
  ]).replace(/^Close-to-ATC.*/m, bold);
  const heading = bold("Close-to-ATC: from the train's doors closing to the speed code");
  return [
    `${heading}\n${wrapped(setting)}\nEach diagram starts as the driver presses close${cases.some(({ stop }) => stop.buttonAt === null) ? ', or the dwell ends' : ''}.`,
    ...diagrams,
    table,
    conclusion(cases).map(wrapped).join('\n'),
    "Virtual time leaves out the controller's own reaction. To measure that on a rig:\n  psdctl run --rig rig.yaml --record run.jsonl\n  psdctl latency --trace run.jsonl",
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Says how much time each change saves by itself, and warns of PSDs that locked early or reopened. */
function conclusion(cases: readonly MeasuredCase[]): string[] {
  const msOf = (wanted: string) => cases.find(({ name }) => name === wanted)?.stop.closeToAtcMs ?? Number.NaN;
  const saving = (change: string, ms: number) => {
    if (Number.isNaN(ms)) return [];
    return `${change} ${ms > 0 ? `saves ${formatMs(ms)}` : ms < 0 ? `costs ${formatMs(-ms)}` : 'saves nothing'}.`;
  };
  const sentences = [
    saving('Closing the PSDs by radio', msOf('legacy') - msOf('radio')),
    saving('Sending the code as soon as they are shut', msOf('radio') - msOf('simultaneous')),
    cases.flatMap(({ name, psdsAfterTrainMs: ms }) =>
      ms < 0
        ? `In ${name} the PSDs lock ${formatMs(-ms)} before the train's doors, while people may be in the doorway.`
        : [],
    ),
  ].flat();
  const reopened = cases.filter(({ stop }) => stop.reopened);
  const followTimeout = reopened[0]?.header.rig?.timing.followTimeout;
  if (followTimeout !== undefined) {
    const names = reopened.map(({ name }) => name).join(' and ');
    const cause = `the train's doors were still open ${formatMs(followTimeout)} after the close order, so someone could have been shut in`;
    sentences.push(`In ${names} the PSDs reopened (rule 14): ${cause}. They closed again on ADC.`);
  }
  return sentences;
}

export function describeRun({ file, header }: Pick<Trace, 'file' | 'header'>, run: RunLatency): string {
  const summary = run.summary();
  const { count, closeToAtcMs, buttonToAtcMs, atPinsMs, breakdownMs } = summary;
  const { rig } = header;
  const about = rig && `${printable(rig.name)}: Line ${rig.line}, ${rig.close} close, ${header.time} time`;
  const heading = [`${bold(printable(file))}: ${counted(count, 'stop')} measured`, about].filter(Boolean).join('\n');
  const remarks = remarksOn(summary, header).map(wrapped).join('\n');
  const [slowest] = run.slowest;
  if (!closeToAtcMs || !slowest) return [heading, remarks].filter(Boolean).join('\n');

  const row = (label: string, of: Summary | null) =>
    of ? [[label, String(of.count), ...[of.p50, of.p95, of.p99, of.max].map(figure)]] : [];
  const figures = formatTable([
    ['', 'count', 'p50', 'p95', 'p99', 'max'],
    ...row('Close-to-ATC', closeToAtcMs),
    ...run.series.flatMap(({ name, tally }) =>
      run.series.length > 1 ? row(`  ${name}`, tally.summary().closeToAtcMs) : [],
    ),
    ...row(`  ${atPinsWords(!!atPinsMs?.toRelay)}, at least`, atPinsMs?.min ?? null),
    ...row(`  ${atPinsWords(!!atPinsMs?.toRelay)}, at most`, atPinsMs?.max ?? null),
    ...row('Button-to-ATC', buttonToAtcMs),
  ]);
  const shares = formatTable([
    ['Where the time went', 'mean'],
    ...sharesOf([breakdownMs]).map((share) => [`  ${SHARE_NAMES[share]}`, figure(breakdownMs[share])]),
    ['Close-to-ATC', figure(closeToAtcMs.mean)],
  ]);
  const { stop } = slowest;
  const caption = `${count > 1 ? 'The slowest, stop' : 'Stop'} ${stop.stop}. ADC rose at ${formatMoment(stop.closedAt)}, shown as 0.`;
  const diagram = textDiagram(wholeStop(slowest), { zero: stop.closedAt, span: spanOf(stop) });
  return [heading, `${caption}\n${diagram}`, shares, figures, remarks].filter(Boolean).join('\n\n');
}

type Compared = LatencySummary & { file: string; unmeasured: number; changeMs: number | null };

/** Runs side by side, with the first as "before". */
export function compareRuns(runs: readonly Compared[]): string {
  const row = (label: string, cell: (run: Compared) => string) => [label, ...runs.map(cell)];
  const signed = (ms: number | null) => (ms ? `${ms > 0 ? '+' : '−'}${formatMs(Math.abs(ms))}` : figure(ms));
  return formatTable([
    row('', ({ file }) => printable(file, 60)),
    row('Stops measured', ({ count }) => String(count)),
    row('Not measured', ({ unmeasured }) => String(unmeasured)),
    ...(['p50', 'p95', 'p99', 'max'] as const).map((key) =>
      row(`Close-to-ATC, ${key}`, (run) => figure(run.closeToAtcMs?.[key])),
    ),
    ...(runs.some(({ atPinsMs }) => atPinsMs)
      ? [row('At the pins, p50', ({ atPinsMs: at }) => (at ? `${figure(at.min.p50)} to ${figure(at.max.p50)}` : '–'))]
      : []),
    row('Change in p50', (run) => (run === runs[0] ? '' : signed(run.changeMs))),
    ...sharesOf(runs.map(({ breakdownMs }) => breakdownMs)).map((share) =>
      row(`Mean ${SHARE_NAMES[share]}`, (run) => figure(run.count ? run.breakdownMs[share] : null)),
    ),
    row('Button-to-ATC, p50', (run) => figure(run.buttonToAtcMs?.p50)),
  ]);
}
