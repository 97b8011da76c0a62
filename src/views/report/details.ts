import { printable } from '../../base/errors.js';
import { type Content, type Markup, markup } from '../../base/files/markup.js';
import { groupsOf } from '../../base/signals/groups.js';
import { familyOf } from '../../base/signals/names.js';
import { formatDuration, formatMoment, formatMs } from '../../base/time/duration.js';
import { svgDiagram } from '../../base/waves/diagram-svg.js';
import { capitalised, counted } from '../../base/words.js';
import { atPinsWords } from '../../judges/latency/pins.js';
import { breakdownInWords } from '../../judges/latency/share-words.js';
import type { DoorStroke } from '../../judges/latency/strokes.js';
import type { LatencySummary, Summary } from '../../judges/latency/summary.js';
import { outcomeOf } from '../../judges/verdicts/invariant-watch.js';
import { table } from './charts.js';
import type { Run } from './gather.js';
import { wholeStop } from './run.js';
import { remarksOn } from './words.js';

const MOST_DEVICES = 40;
const FIRST_DOORS = 8;
const TONES = { held: 'good', broken: 'bad', 'not judged': '' };

const card = (title: string, content: Content) =>
  markup`<div class="card"><h3 class="title">${title}</h3>${content}</div>`;

/** Everything about one trace that is not compared with the others. */
export function details(run: Run): Markup {
  const { name, trace, latency } = run;
  const summary = latency.summary();
  const remarks = remarksOn(summary, trace.header);
  return markup`<section class="run"><h2>${name}</h2>
${trace.warnings.map((warning) => markup`<p class="notice warn">${capitalised(warning)}</p>`)}
${remarks.map((remark) => markup`<p class="notice info">${remark}</p>`)}
${slowest(run)}
${atPins(summary)}
${doorStrokes(summary)}
<div class="columns">${card('Invariants', invariants(run))}${card('Rig', rig(run))}</div>
${card('Alarms and controls', events(run))}
</section>`;
}

function slowest({ latency }: Run): Content {
  const stops = latency.slowest;
  const [first, ...others] = stops;
  if (!first) return markup`<p class="notice warn">No stop could be measured.</p>`;
  const { stop } = first;
  const diagram = svgDiagram(wholeStop(first), {
    description: `Timing diagram of stop ${stop.stop}`,
    zero: stop.closedAt,
    span: { from: stop.closedAt, to: stop.atcAt, label: formatMs(stop.closeToAtcMs) },
  });
  const rows = stops.slice(0, 5).map(({ stop: each }) => {
    const why = [...each.waitedFor, ...(each.reopened ? ['PSDs reopened'] : [])].join(', ');
    return [
      [each.stop, each.train && markup` <span class="muted">(${printable(each.train, 20)})</span>`],
      formatMoment(each.closedAt),
      formatMs(each.closeToAtcMs),
      `${breakdownInWords(each.breakdownMs)}${why && ` (${why})`}`,
    ];
  });
  return card(others.length ? 'The slowest stops' : 'The whole stop', [
    markup`<h4>Stop ${stop.stop}, with ADC rising at 0</h4>`,
    diagram,
    table(['Stop (train)', 'ADC rose', 'To ATC', 'Made of'], rows, [1, 2]),
  ]);
}

function atPins({ atPinsMs }: LatencySummary): Content {
  if (!atPinsMs) return undefined;
  const row = (label: string, { p50, p95, p99, max }: Summary) => [label, ...[p50, p95, p99, max].map(formatMs)];
  return card(`Close-to-ATC ${atPinsWords(atPinsMs.toRelay)}`, [
    table(
      ['', 'p50', 'p95', 'p99', 'max'],
      [row('At least', atPinsMs.min), row('At most', atPinsMs.max)],
      [1, 2, 3, 4],
    ),
    markup`<p class="muted">This is what the train sees. It includes the wait for ADC to be read, which is known only within these bounds.</p>`,
  ]);
}

/** Slowest first, since that is the door to look at. */
function doorStrokes({ doors }: { doors: DoorStroke[] }): Content {
  const rows = doors
    .toSorted((a, b) => b.meanMs - a.meanMs)
    .map(({ door, count, meanMs, minMs, maxMs, driftMs, last }) => [
      door,
      count,
      ...[meanMs, minMs, maxMs].map(formatMs),
      driftMs === null ? '–' : `${driftMs < 0 ? '−' : '+'}${formatMs(Math.abs(driftMs))}`,
      last,
    ]);
  const tableOf = (some: typeof rows) =>
    table(['Door', 'Closes', 'Mean', 'Least', 'Most', 'Trend', 'Last'], some, [1, 2, 3, 4, 5, 6]);
  const rest = rows.slice(FIRST_DOORS);
  return (
    rows.length > 0 &&
    card("Each door's closing stroke", [
      tableOf(rows.slice(0, FIRST_DOORS)),
      rest.length > 0 &&
        markup`<details><summary>${counted(rest.length, 'quicker door')}</summary>${tableOf(rest)}</details>`,
      markup`<p class="muted">From the close order to the lock. Trend is the change over the whole run. Last is how often the door was the last to lock.</p>`,
    ])
  );
}

function invariants({ judgement: { invariants, violations, around }, graceMs }: Run): Content {
  const rows = invariants.map((verdict) => {
    const { id, text, result, tested, violations: count, lacks } = verdict;
    const outcome = outcomeOf(verdict);
    return [
      id,
      [text, result === 'not judged' && markup`<br><span class="muted">The trace lacks ${lacks.join(', ')}</span>`],
      String(tested),
      markup`<span class="status ${TONES[outcome === 'untested' ? 'not judged' : outcome]}">${outcome}${count > 1 && ` ×${count}`}</span>`,
    ];
  });
  const [first] = violations;
  return [
    table(['', 'Must always hold', 'Tests', 'Result'], rows, [2]),
    graceMs > 0 && markup`<p class="muted">The controller was allowed ${formatMs(graceMs)} to react.</p>`,
    first &&
      around && [
        markup`<h4>The first violation: ${first.offenders.slice(0, 8).join(', ')} on at ${formatMoment(first.t)}</h4>`,
        svgDiagram(around, {
          description: 'The signals around the first violation',
          span: { from: first.t, to: first.t + (first.lastedMs ?? around.to - first.t), label: first.id },
        }),
      ],
  ];
}

function events({ events, trace }: Run): Content {
  if (trace.format !== 'psdctl-trace')
    return markup`<p class="muted">A trace of signals alone does not record them.</p>`;
  const kinds = events.kinds();
  const rows = kinds.map(({ what, text, count, firstAt, totalMs, standing }) => [
    [
      markup`<span class="status ${what === 'control' ? 'info' : standing ? 'bad' : 'warn'}">${what}</span> `,
      printable(text),
      standing && markup` <strong>(never cleared)</strong>`,
    ],
    count,
    formatMoment(firstAt),
    what === 'control' ? '–' : formatMs(totalMs),
  ]);
  return [
    !events.unlisted && !kinds.some(({ what }) => what === 'alarm') && markup`<p class="status good">No alarms</p>`,
    rows.length > 0 && table(['What', 'Times', 'First at', 'In all'], rows, [1, 2, 3]),
    events.unlisted > 0 && markup`<p class="muted">And ${counted(events.unlisted, 'more event')} of other kinds.</p>`,
  ];
}

/** DOOR_CLOSED_1 to DOOR_CLOSED_64 take one entry. */
function signalList(signals: readonly string[]): string {
  const entries = groupsOf(signals, familyOf).map((all) =>
    all.length > 2 ? `${familyOf(all[0])}_n ×${all.length}` : all.join(', '),
  );
  return printable(entries.join(', '), 600) || 'none';
}

function rig({ trace: { header, format }, events }: Run): Content {
  const { rig, startedAt, time } = header;
  const facts: [string, string | undefined][] = [
    ['Station', rig && printable(rig.name)],
    ['Recorded', startedAt && printable(startedAt)],
    ['Length', `${formatMs(events.durationMs)}${format === 'psdctl-trace' ? ` of ${time} time` : ''}`],
  ];
  if (rig) {
    const { dwell, signalRoomDelay, followTimeout, reopenConfirm, retryWait, lampWarning } = rig.timing;
    const [follow, confirm, retry] = [followTimeout, reopenConfirm, retryWait].map(formatDuration);
    facts.push(
      ['Platform', `Line ${rig.line}, ${counted(rig.doors, 'door')} with ${rig.doorOrders} orders`],
      [
        'Close',
        rig.close === 'matched'
          ? `matched to strokes of ${formatDuration(rig.timing.psdStroke)} (PSDs) and ${formatDuration(rig.timing.trainStroke)} (train)`
          : rig.close,
      ],
      ['Signal room', `${formatDuration(signalRoomDelay)} delay`],
      ['Timing', `dwell ${formatDuration(dwell)}, follow ${follow}, reopen ${confirm}, retry ${retry}`],
      ['Lamp warning', formatDuration(lampWarning)],
      ['Tries to close', String(rig.closeTries)],
      ['Simulated', signalList(rig.simulated)],
    );
  }
  const devices = (rig?.devices ?? [])
    .slice(0, MOST_DEVICES)
    .map(({ name, type, endpoint, signals }) => [
      markup`${printable(name)}<br><span class="muted">${printable(`${type} ${endpoint}`)}</span>`,
      signalList(signals),
    ]);
  return [
    markup`<dl>${facts.map(([term, value]) => value && markup`<dt>${term}</dt><dd>${value}</dd>`)}</dl>`,
    devices.length > 0 && table(['Device', 'Signals'], devices),
    !rig && markup`<p class="muted">The trace does not say what rig made it.</p>`,
  ];
}
