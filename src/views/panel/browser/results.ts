import { type Child, html } from '../../../base/web/browser/dom.js';
import { capitalised } from '../../../base/words.js';
import type { CasePicture, Latency, StopPicture } from '../picture.js';
import { button } from './controls.js';

/** Draws one bar. Bars that are compared share a scale, on which `longestMs` is the full width. */
function bar(latency: Latency | null, longestMs: number): Child {
  const parts = latency?.shares.map(({ share, ms }) =>
    html('i', { class: `share-${share}`, style: `width:${(100 * ms) / longestMs}%` }),
  );
  return html('div', { class: 'bar', role: 'img', 'aria-label': latency?.words ?? 'Not measured' }, parts);
}

export function cases(all: CasePicture[], switchable: boolean): Child {
  const longestMs = Math.max(1, ...all.map(({ mean }) => mean?.ms ?? 0));
  const columns = all.map(({ name, description, state, count, mean }) => {
    const title = capitalised(name);
    const standing = { running: 'In use', next: 'From the next stop', idle: '' }[state];
    return html(
      'div',
      { class: `case ${state}`, role: 'group', 'aria-label': `${title} case` },
      switchable && name !== 'sequential'
        ? button(title, { action: 'case', name }, { 'aria-pressed': String(state === 'running') })
        : html('h3', {}, title),
      html('p', { class: 'muted small' }, description),
      html('div', { class: 'figure' }, mean?.figure ?? '–'),
      bar(mean, longestMs),
      html('p', { class: 'small' }, mean?.words ?? 'Not run yet'),
      html(
        'p',
        { class: 'muted small' },
        count > 0 && `${count === 1 ? 'One stop' : `Mean of ${count} stops`} `,
        standing && html('span', { class: `status ${state === 'next' ? 'warn' : 'info'}` }, standing),
      ),
    );
  });
  const how = switchable
    ? 'Choose one: it takes effect between stops.'
    : "The train's close button is not simulated, so the rig file sets the way of closing.";
  return [
    html('div', { class: 'case-grid' }, columns),
    html('p', { class: 'muted small' }, `${how} Stops that were held up or reopened are left out.`),
  ];
}

export function stops(all: StopPicture[]): Child {
  if (!all.length) return html('p', { class: 'muted' }, 'No stop has been measured yet.');
  const longestMs = Math.max(1, ...all.map(({ ms }) => ms));
  const heading = (text: string, kind?: string) => html('th', { scope: 'col', class: kind }, text);
  const rows = all.map((stop) =>
    html(
      'tr',
      { title: stop.words },
      html(
        'td',
        {},
        stop.stop,
        stop.train && html('span', { class: 'muted small number-of-train' }, ` · ${stop.train}`),
      ),
      html('td', {}, stop.way, html('div', { class: 'muted small' }, stop.remark)),
      html('td', { class: 'number' }, stop.figure),
      html('td', { class: 'where' }, bar(stop, longestMs)),
    ),
  );
  const headings = [heading('Stop'), heading('Closing'), heading('Close-to-ATC', 'number'), heading('Spent')];
  return html('table', {}, html('thead', {}, html('tr', {}, headings)), html('tbody', {}, rows));
}
