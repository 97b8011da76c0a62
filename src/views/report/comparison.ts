import { type Markup, markup } from '../../base/files/markup.js';
import { formatMs } from '../../base/time/duration.js';
import { svgDiagram } from '../../base/waves/diagram-svg.js';
import { CLOSING_LANES, zoom } from '../../base/waves/scope.js';
import { counted } from '../../base/words.js';
import type { LatencySummary, Summary } from '../../judges/latency/summary.js';
import { breakdownBar, histogram, shareKey, table } from './charts.js';
import type { Run } from './gather.js';
import type { PicturedStop } from './run.js';
import { sharesOf } from './words.js';

/** One column of the comparison. It shows a whole trace or, if the settings changed, the stops under one setting. */
interface Column {
  title: string;
  closing: string;
  summary: LatencySummary;
  close: Summary;
  values: readonly number[];
  typical: PicturedStop;
  broken: boolean;
}

function columnsOf({ name, latency, judgement }: Run): Column[] {
  const broken = judgement.result === 'FAIL';
  return latency.series.flatMap((series) => {
    const summary = series.tally.summary();
    const close = summary.closeToAtcMs;
    const typical = close && series.nearest(close.p50);
    return close && typical
      ? [{ title: name, closing: series.name, summary, close, typical, broken, values: series.tally.closeToAtcMs }]
      : [];
  });
}

/** Every run's figures side by side on common scales. The first is "before". */
export function comparison(runs: readonly Run[]): Markup {
  const columns = runs.flatMap(columnsOf);
  const [before] = columns;
  if (!before) return markup`<p class="notice warn">No stop could be measured.</p>`;
  const fullMs = Math.max(...columns.map(({ close }) => close.mean));
  const shares = sharesOf(columns.map(({ summary }) => summary.breakdownMs));
  const leadOf = ({ typical: { stop } }: Column) => stop.closedAt - (stop.buttonAt ?? stop.closedAt);
  const lead = Math.max(...columns.map(leadOf));
  const tail = Math.max(1, ...columns.map(({ typical }) => typical.stop.closeToAtcMs));
  const margin = (lead + tail) / 12;

  const cards = columns.map((column) => {
    const { title, closing, summary, close, values } = column;
    const { stop, waves } = column.typical;
    const figures = (label: string, of: Summary | null) =>
      of ? [[label, ...[of.p50, of.p95, of.p99, of.max].map(formatMs)]] : [];
    const rows = [...figures('Close', close), ...figures('Button', summary.buttonToAtcMs)];
    const diagram = svgDiagram(
      zoom(waves, stop.closedAt - lead - margin, stop.closedAt + tail + margin, CLOSING_LANES),
      {
        description: `Timing diagram of stop ${stop.stop} in ${title}`,
        zero: stop.closedAt,
        span: { from: stop.closedAt, to: stop.atcAt, label: formatMs(stop.closeToAtcMs) },
        margin: 84,
      },
    );
    return markup`<article class="card">
<h3 class="title">${title}</h3>
<p class="muted">${closing || 'signals only'}</p>
<p><span class="figure">${formatMs(close.p50)}</span> <span class="muted">p50 of ${counted(close.count, 'stop')}</span></p>
${columns.length > 1 && markup`<p>${change(before, column)}</p>`}
<h4>A typical close (stop ${stop.stop})</h4>${diagram}
<h4>Where the time went, on average</h4>${breakdownBar(summary.breakdownMs, fullMs)}
${table(
  ['Share', 'Mean'],
  shares.map((share) => [shareKey(share), formatMs(summary.breakdownMs[share])]),
  [1],
)}
<h4>Distribution</h4>${table(['To ATC', 'p50', 'p95', 'p99', 'max'], rows, [1, 2, 3, 4])}${histogram(values, close)}
</article>`;
  });
  return markup`<section><h2>${columns.length > 1 ? 'Before and after' : 'Latency'}</h2>
<div class="columns side-by-side">${cards}</div></section>`;
}

function change(before: Column, after: Column): Markup {
  // A run that breaks an invariant is not credited with saving time.
  if (after.broken) return markup`<span class="status bad">Breaks an invariant</span>`;
  if (before === after) return markup`<span class="status">Before</span>`;
  const saved = before.close.p50 - after.close.p50;
  if (!saved) return markup`<span class="status">The same as before</span>`;
  const [tone, word] = saved > 0 ? ['good', 'sooner'] : ['warn', 'later'];
  return markup`<span class="status ${tone}">${formatMs(Math.abs(saved))} ${word} than before</span>`;
}
