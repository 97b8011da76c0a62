import { readFileSync } from 'node:fs';
import { type Markup, markup } from '../../base/files/markup.js';
import { standalonePage } from '../../base/web/page.js';
import type { Table } from '../present.js';
import { SYSTEMS, TITLES } from './course.js';
import { type Figures, originOf } from './figures.js';
import { speedDistancePlot, timeDistancePlot } from './plots.js';
import { periodOf, sceneOf } from './scene.js';
import { stripOf } from './strip.js';
import type { Study } from './study.js';
import { arrivalTable, closedFormTable, extraTables, holdTable, settingOf, summaryTable } from './tables.js';

const built = (path: string) => readFileSync(new URL(`../../../dist/line/headway/${path}`, import.meta.url), 'utf8');

/** The whole study as one HTML file. */
export function headwayPage(study: Study, figures: Figures): string {
  const { line } = study;
  const title = `${line.name}: fixed against moving block`;
  const { train, station, seconds } = figures.hold;
  // Each animation starts at a busy moment: when the first train reaches the last station, or when the held train is
  // about to leave.
  const { alone } = study.fixed.headway;
  const released = (study.fixed.held.runs[study.hold.train]?.departures[study.hold.station] ?? 0) - originOf(alone);
  const body = markup`<header><h1>${title}</h1><span class="muted">${settingOf(line)}</span></header>
<main>
<div class="columns">${card(summaryTable(figures, line))}${card(closedFormTable(figures))}</div>
${sceneCard(study, 'timetable', 'Twenty trains under each system', figures.fixed.journeyS)}
${sceneCard(study, 'held', `Train ${train} held for ${seconds} s at ${station}`, released)}
${extraTables(figures).map(card)}
<div class="columns">${card(arrivalTable(figures, line))}${card(holdTable(figures, line))}</div>
</main>`;
  return standalonePage({ title, body, style: built('page.css'), script: built('browser/animation.js') });
}

function card({ title, rows: [heading = [], ...rows], notes }: Table): Markup {
  const kinds = heading.map((_, column) => (rows.every((row) => /^[-+\d]/.test(row[column] ?? '')) ? 'number' : ''));
  return markup`<section class="card"><h2>${title}</h2><div class="scroll"><table>
<thead><tr>${heading.map((cell, column) => markup`<th class="${kinds[column]}">${cell}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell, column) => markup`<td class="${kinds[column]}">${cell}</td>`)}</tr>`)}</tbody>
</table></div>${notes.map((note) => markup`<p class="muted">${note}</p>`)}</section>`;
}

function sceneCard(study: Study, fleet: 'timetable' | 'held', title: string, opensAt: number): Markup {
  const scenes = SYSTEMS.map((system) => sceneOf(study, system, fleet));
  const period = periodOf(scenes);
  return markup`<section class="card scene"><h2>${title}</h2>
<div class="row"><button type="button">Play</button>
<select aria-label="Pace">${[1, 5, 20, 60].map((pace) => markup`<option value="${pace}" ${pace === 20 && 'selected'}>${pace}×</option>`)}</select>
<input type="range" aria-label="Time" min="${period.from}" max="${period.to}" value="${Math.floor(opensAt)}">
<span class="clock"></span></div>
<div class="scroll">${scenes.map(stripOf)}</div>
<p class="muted">Above each train is its speed in km/h. Under fixed block the track shows each block's aspect. Under moving
block the bar ahead of a train is its safe distance. </p>
<p class="row"><span class="key on-time">on time</span><span class="key late">behind its time</span></p>
<div class="columns">${scenes.map(
    (scene) =>
      markup`<div><h3>${TITLES[scene.system]}</h3>${timeDistancePlot(scene, period)}${speedDistancePlot(scene)}</div>`,
  )}</div></section>`;
}
