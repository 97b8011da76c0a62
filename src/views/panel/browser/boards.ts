import { type Child, html } from '../../../base/web/browser/dom.js';
import type { ChartPicture, LinkPicture, LogEntry, Picture } from '../picture.js';
import { button } from './controls.js';

const TONES = { up: 'good', lost: 'bad', connecting: 'warn' };

/** Shows the time since the run began. The time of day is not used, because a Raspberry Pi's clock may be wrong. */
function runTime(ms: number): Child {
  const seconds = Math.floor(ms / 1000);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return html('span', { class: 'clock' }, parts.map((part) => String(part).padStart(2, '0')).join(':'));
}

export const overrideBanner = (from: string | null): Child =>
  from &&
  html(
    'div',
    { class: 'override' },
    html(
      'p',
      {},
      html('strong', { class: 'override-word' }, 'Override is on'),
      ` from ${from}: the speed code does not wait for the PSDs`,
    ),
    button('Turn override off', { action: 'override', on: false }),
  );

export const header = (name: string, summary: string, alarmCount: number, now: number): Child => [
  html('h1', {}, name),
  html('span', { class: 'muted' }, summary),
  alarmCount
    ? html('span', { class: 'push status bad' }, `${alarmCount} ${alarmCount === 1 ? 'alarm' : 'alarms'}`)
    : html('span', { class: 'push status' }, 'No alarms'),
  html('span', { class: 'muted' }, 'Running ', runTime(now)),
];

export const alarms = (all: Picture['alarms']): Child =>
  all.length
    ? all.map(({ text, since }) => html('p', { class: 'notice bad' }, text, ' ', runTime(since)))
    : html('div', { class: 'quiet' }, 'None');

export const links = (all: LinkPicture[]): Child =>
  all.map(({ name, detail, state, cuts }) => {
    const verb = state === 'up' ? 'Cut' : 'Restore';
    return html(
      'div',
      { class: 'link', role: 'group', 'aria-label': `${name} link` },
      html('div', {}, html('strong', {}, name), html('div', { class: 'muted small' }, detail)),
      html('span', { class: `push status ${TONES[state]}` }, state),
      cuts && button(verb, { action: 'link', link: cuts, up: state !== 'up' }, { 'aria-label': `${verb} ${name}` }),
    );
  });

export const charts = (all: ChartPicture[]): Child =>
  all.map(({ title, rows }) =>
    html(
      'div',
      {},
      html('h3', {}, title),
      html(
        'dl',
        {},
        rows.map(({ label, path }) => [
          html('dt', {}, label),
          html(
            'dd',
            {},
            path.slice(0, -1).map((state) => `${state} › `),
            html('strong', {}, path.at(-1)),
          ),
        ]),
      ),
    ),
  );

export const log = (entries: LogEntry[]): Child =>
  entries.map(({ t, text, alarm }) =>
    html('p', {}, runTime(t), html('span', {}, alarm && html('span', { class: 'status bad' }, 'Alarm '), text)),
  );
