// Builds the HTML report, which compares the latency of recorded runs and shows each run's verdict and events.

import { readFileSync } from 'node:fs';
import { printable } from '../../base/errors.js';
import { markup } from '../../base/files/markup.js';
import { standalonePage } from '../../base/web/page.js';
import { comparison } from './comparison.js';
import { details } from './details.js';
import type { Run } from './gather.js';

/** Makes one HTML file for the runs. The first run is "before". A longer run does not make the file larger. */
export function reportPage(runs: readonly Run[]): string {
  const stations = new Set(runs.flatMap(({ trace }) => trace.header.rig?.name ?? []));
  const [station] = stations;
  const title = `Close-to-ATC${station && stations.size === 1 ? `: ${printable(station)}` : ' report'}`;
  const failed = runs.filter(({ judgement }) => judgement.result === 'FAIL').map(({ name }) => name);
  const body = markup`<header><h1>${title}</h1>
<span class="muted">From the train's doors closing (ADC) to the speed code (ATC)</span></header>
<main>
${failed.length > 0 && markup`<p class="notice bad">An invariant is broken in ${failed.join(', ')}.</p>`}
${runs.map(({ name, judgement: { diagnosis } }) => diagnosis && markup`<p class="notice warn">Nothing was put to the test in ${name}: ${diagnosis.problem}.</p>`)}
${comparison(runs)}
${runs.map(details)}
</main>`;
  return standalonePage({ title, body, style: readFileSync(new URL('report.css', import.meta.url), 'utf8') });
}
