import { styleText } from 'node:util';
import { printable } from '../../base/errors.js';
import { outputsInUse } from '../../base/platform/settings.js';
import { doorNumbers, inputsWhere, type SignalName } from '../../base/signals/names.js';
import type { PlatformView } from '../../base/trace/platform-view.js';
import { whyWithheld } from '../../base/trace/withheld.js';
import { seconds } from './lines.js';

const SHOWN_INPUTS = inputsWhere(0, ({ lamp }) => lamp === 'everywhere');
const DOORS_A_ROW = 64;

export type Tone = 'plain' | 'bold' | 'green' | 'yellow' | 'red' | 'gray';
export type Row = [text: string, tone: Tone];

export interface Frame {
  view: PlatformView;
  now: number;
  stops: { count: number; lastMs: number } | undefined;
  /** Lines that stay on the screen, such as the panel's address. */
  pinned: readonly string[];
}

/** The platform as rows of text. Shape and words carry every state, and colour only repeats it. */
export function platformRows({ view, now, stops, pinned }: Frame): Row[] {
  const { rig, on } = view;
  const row = (label: string, text: string, tone: Tone = 'plain'): Row => [`${label.padEnd(9)}${text}`, tone];
  const lamps = (signals: readonly SignalName[]) => signals.map((name) => `${on(name) ? '●' : '○'}${name}`).join(' ');
  const left = view.dwellLeftMs(now);
  const links = [...view.links.values()].map(({ name, up }) => `${name} ${up ? 'up' : 'LOST'}`);
  const doors = doorNumbers(rig.doors).map((door) => doorMark(view, door, now));
  const doorRows = Array.from({ length: Math.ceil(rig.doors / DOORS_A_ROW) }, (_, index) =>
    row(index ? '' : 'PSDs', doors.slice(index * DOORS_A_ROW, (index + 1) * DOORS_A_ROW).join('')),
  );
  return [
    [printable(`${rig.name} · Line ${rig.line} · ${rig.close} close · ${(now / 1000).toFixed(0)} s`), 'bold'],
    ...pinned.map((line): Row => [line, 'plain']),
    ['', 'plain'],
    row('Train', trainWords(view, now)),
    ...doorRows,
    row('', '█ locked  ▒ moving  · open  ! obstructed  x isolated', 'gray'),
    row('Dwell', left === undefined ? '-' : `${(left / 1000).toFixed(1)} s left${on('HDO') ? ', held' : ''}`),
    on('ATC')
      ? row('Code', on('PADC') ? 'sent' : 'sent, on OVERRIDE', on('PADC') ? 'green' : 'red')
      : row('Code', `withheld: ${whyWithheld(view).join('; ')}`, 'yellow'),
    ...(on('ATC') ? [] : [row('To do', view.withheld.advice.join('. '), 'yellow')]),
    row('Inputs', lamps(SHOWN_INPUTS)),
    row('Outputs', lamps(outputsInUse(rig.close))),
    row('Links', links.join(', ') || 'connecting'),
    row('Stops', stops ? `${stops.count}, the last with close-to-ATC ${seconds(stops.lastMs)}` : 'none yet'),
    ...[...view.alarms.values()].map(({ text }) => row('ALARM', printable(text, 400), 'red')),
  ];
}

function doorMark(view: PlatformView, door: number, now: number): string {
  if (view.on(`DOOR_OBSTRUCTED_${door}`)) return '!';
  if (view.on(`DOOR_ISOLATED_${door}`)) return 'x';
  if (view.on(`DOOR_CLOSED_${door}`)) return '█';
  return view.opening(door, now) < 1 ? '▒' : '·';
}

function trainWords(view: PlatformView, now: number): string {
  const { on } = view;
  const train = view.trainAt(now);
  const doors = on('ADC') ? 'doors closed' : 'doors open';
  if (train?.phase === 'approaching' || train?.phase === 'leaving') {
    return `${train.phase}, ${Math.abs(train.x).toFixed(0)} m from the mark at ${Math.abs(train.v * 3.6).toFixed(0)} km/h`;
  }
  if (on('TB') && on('OCC')) return `${view.train === null ? '' : `${printable(view.train)} `}berthed, ${doors}`;
  return on('OCC') ? 'in the platform, not berthed' : 'none';
}

/** Returns the terminal codes that draw these rows over the last picture, from the top left. */
export const painted = (rows: readonly Row[]): string =>
  `\x1b[H${rows.map(([text, tone]) => `${tone === 'plain' || process.env.NO_COLOR ? text : styleText(tone, text)}\x1b[K\n`).join('')}\x1b[J`;
