// The script of the test line's supervision page, which runs in the browser. It redraws the page from each state that
// the server sends, and sends back the signaller's controls.

import { follow, sendControl } from '../../../base/web/browser/connection.js';
import { type Attributes, byId, type Child, html, redraw } from '../../../base/web/browser/dom.js';
import { clockTime } from '../clock-time.js';
import type { Control } from '../controls.js';
import type { PageState } from '../supervision.js';
import type { RouteState } from '../view.js';
import { diagram, legend, overview } from './diagram.js';

const PACES = [0, 1, 4, 16];

const TONES: Record<RouteState, string> = {
  free: '',
  'locked out': 'out',
  clear: 'good',
  'in use': 'info locked',
  'waiting for points': 'warn',
  'waiting for track': 'warn',
  held: 'warn',
};

/** Why the last control was refused. The message stays until the next control, or until it is dismissed. */
let refusal: { route: string | undefined; reason: string } | undefined;

function button(text: string, control: Control, attributes?: Attributes): Child {
  const onclick = async () => {
    const answer = await sendControl(control);
    refusal = answer.accepted
      ? undefined
      : { route: 'route' in control ? control.route : undefined, reason: answer.reason };
  };
  return html('button', { type: 'button', onclick, ...attributes }, text);
}

const status = (tone: string, text: string) => html('span', { class: `status ${tone}` }, text);
const card = (title: string, ...children: Child[]) =>
  html('section', { class: 'card' }, html('h2', {}, title), children);

function table(id: string, headings: string[], rows: Child[][]): Child {
  const head = html(
    'tr',
    {},
    headings.map((heading) => html('th', { scope: 'col' }, heading)),
  );
  const body = rows.map(([name, ...cells]) => [
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, name),
      cells.map((cell) => html('td', {}, cell)),
    ),
    // A refusal is shown under the button that was pressed, where the user will see it and it covers nothing.
    refusal &&
      refusal.route === name &&
      html('tr', { class: 'refused' }, html('td', { colspan: headings.length }, refused())),
  ]);
  return html('div', { class: 'scroll' }, html('table', { id }, html('thead', {}, head), html('tbody', {}, body)));
}

function controls({ now, pace, automatic }: PageState): Child {
  return [
    html('span', { class: 'clock' }, clockTime(now)),
    [...new Set([...PACES, pace])]
      .sort((a, b) => a - b)
      .map((each) =>
        button(each ? `${each}×` : 'Pause', { do: 'pace', pace: each }, { 'aria-pressed': String(each === pace) }),
      ),
    button(
      `Automatic routes: ${automatic ? 'on' : 'off'}`,
      { do: automatic ? 'manual' : 'automatic' },
      {
        'aria-pressed': String(automatic),
      },
    ),
    button('Restart', { do: 'restart' }),
  ];
}

function routesCard({ routes, waiting }: PageState): Child {
  const rows = routes.map(({ name, from, to, shunt, points, state, holdLeftS, why }) => [
    name,
    [`${from} → ${to}`, ' ', html('span', { class: 'muted' }, [...points, shunt ? 'shunt' : ''].join(' '))],
    html('span', { title: why }, status(TONES[state], state === 'held' ? `held ${holdLeftS} s` : state)),
    html(
      'div',
      { class: 'row' },
      button('Set', { do: 'set', route: name }, { 'aria-label': `Set ${name}` }),
      button('Cancel', { do: 'cancel', route: name }, { 'aria-label': `Cancel ${name}` }),
    ),
  ]);
  const waits = waiting.map((why) => html('p', { class: 'muted' }, `Automatic setting waits for ${why}.`));
  return card('Routes', table('routes', ['Route', 'Runs', 'State', 'Request'], rows), waits);
}

function trainsCard({ trains, points }: PageState): Child {
  const rows = trains.map(({ name, facing, place, doing, silent, headM, tailM, speedKmh, authorityM, segments }) => [
    `${name} ${facing === 'right' ? '→' : '←'}`,
    [place, html('br'), silent ? status('bad', doing) : html('span', { class: 'muted' }, doing)],
    [Math.round(headM), html('br'), html('span', { class: 'muted' }, Math.round(tailM))],
    Math.round(speedKmh),
    [`to ${Math.round(authorityM)} m`, html('br'), html('span', { class: 'muted' }, segments.join(' '))],
    silent
      ? button('Restore', { do: 'restore', train: name }, { 'aria-label': `Restore ${name}` })
      : button('Cut', { do: 'silence', train: name }, { 'aria-label': `Cut the radio of ${name}` }),
  ]);
  const switches = points.map(({ name, lie, lockedBy, occupied }) =>
    html(
      'p',
      { class: 'row' },
      html('strong', {}, `Points ${name}`),
      status(lie === 'moving' ? 'warn' : 'good', lie),
      status(lockedBy.length ? 'info locked' : '', lockedBy.length ? `locked by ${lockedBy.join(', ')}` : 'free'),
      status(occupied ? 'warn' : '', occupied ? 'occupied' : 'unoccupied'),
    ),
  );
  const headings = ['Train', 'Where', 'Head, tail', 'km/h', 'Protected, segments', 'Radio'];
  return card('Trains and points', table('trains', headings, rows), switches);
}

function eventsCard({ events }: PageState): Child {
  const items = events.map(({ atS, kind, text }) =>
    html(
      'li',
      {},
      html('span', { class: 'muted' }, clockTime(atS)),
      html('span', { class: { note: '', refusal: 'status warn', alarm: 'status bad' }[kind] }, text),
    ),
  );
  return card('Events', html('ol', { id: 'events', tabindex: 0, 'aria-label': 'Events, latest first' }, items));
}

function refused(): Child {
  const dismiss = () => {
    refusal = undefined;
  };
  return html(
    'p',
    { class: 'notice warn row', role: 'alert' },
    html('span', {}, refusal?.reason),
    html('button', { type: 'button', onclick: dismiss }, 'Dismiss'),
  );
}

function notices({ breaches, boxedIn }: PageState): Child {
  return html(
    'div',
    { id: 'notices', role: 'alert' },
    breaches.map((breach) => html('p', { class: 'notice bad' }, `Safety breach: ${breach}`)),
    boxedIn.map((name) =>
      html(
        'p',
        { class: 'notice info' },
        `${name} is blocked by another train, and cannot set back. Move that one on, or restart.`,
      ),
    ),
    refusal && !refusal.route && refused(),
  );
}

follow<PageState>((state) => {
  redraw(byId('controls'), controls(state));
  redraw(
    byId('view'),
    notices(state),
    html(
      'section',
      { class: 'card' },
      overview(state),
      html('div', { class: 'scroll', tabindex: 0 }, diagram(state)),
      legend(),
    ),
    html(
      'div',
      { class: 'columns' },
      routesCard(state),
      html('div', { class: 'stack' }, trainsCard(state), eventsCard(state)),
    ),
  );
});
