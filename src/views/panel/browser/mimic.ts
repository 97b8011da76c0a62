import { type Child, html, svg } from '../../../base/web/browser/dom.js';
import type { DoorPicture, Lamp, TrainPicture } from '../picture.js';
import { chooseDoor } from './controls.js';

/** The simulated train's length in metres. Only the simulated train has a position to draw. */
const TRAIN_LENGTH = 165;
const HEIGHT = 92;
const ROOF = 8;
const RAIL = 62;
const WALL = 72;
/** The least width, in pixels, in which a door's number can be read. */
const DOOR_PITCH = 22;

const MARKS: Record<DoorPicture['state'], string> = {
  locked: '',
  unlocked: '',
  obstructed: '!',
  isolated: '×',
  unknown: '?',
};

/** Draws the track, the train, the PSDs, and a signal that shows the speed code. The drawing is not to scale. */
export function track(train: TrainPicture, psds: DoorPicture[], sent: boolean, width: number): Child {
  const [start, end] = [width * 0.03, width - 52];
  const pitch = (end - start) / psds.length;
  const panes = psds.map(({ state, opening }, index) => {
    const leaf = ((pitch - Math.min(2, pitch / 4)) / 2) * (1 - 0.85 * opening);
    const [left, right] = [start + index * pitch, start + (index + 1) * pitch - Math.min(2, pitch / 4)];
    return svg('path', { class: `pane ${state}`, d: `M${left} ${WALL}h${leaf}M${right} ${WALL}h${-leaf}` });
  });
  return svg(
    'svg',
    { width, height: HEIGHT, role: 'img', 'aria-label': `${train.headline}. ${train.detail}` },
    svg('path', { class: 'sleepers', d: `M0 ${RAIL + 2}H${width}` }),
    svg('path', { class: 'rail', d: `M0 ${RAIL}H${width}` }),
    svg('rect', { class: 'deck', x: start, y: WALL + 5, width: end - start, height: 14, rx: 2 }),
    svg('path', { class: 'edge', d: `M${start + 2} ${WALL + 10}H${end - 2}` }),
    panes,
    train.x !== null && carriages(train, start, end - start),
    signal(sent, width - 22),
  );
}

function carriages({ x, located, opening }: TrainPicture, start: number, length: number): Child {
  const cars = length > 640 ? 8 : 3;
  const car = length / cars;
  const doorWidth = Math.min(15, car / 8);
  const body = Array.from({ length: cars }, (_, index) => {
    const [left, right] = [index * car + 1, (index + 1) * car - 1];
    const nose = (at: number) => (index === at ? 12 : 3);
    const [tail, head] = [nose(0), nose(cars - 1)];
    const outline = `M${left} 56V${ROOF + tail * 2}Q${left} ${ROOF} ${left + tail} ${ROOF}H${right - head}Q${right} ${ROOF} ${right} ${ROOF + head * 2}V56Z`;
    const doorways = [0.17, 0.39, 0.61, 0.83].map((share) => {
      const from = index * car + share * car - doorWidth / 2;
      const leaf = (doorWidth / 2 - 0.4) * (1 - opening);
      return [
        svg('rect', { class: opening ? 'doorway lit' : 'doorway', x: from, y: 16, width: doorWidth, height: 38 }),
        svg('path', { class: 'leaf', d: `M${from} 35h${leaf}M${from + doorWidth} 35h${-leaf}` }),
      ];
    });
    return [
      [0.14, 0.23, 0.77, 0.86].map((share) => svg('circle', { class: 'wheel', cx: left + share * car, cy: 57, r: 4 })),
      svg('path', { class: 'body', d: outline }),
      svg('path', { class: 'glass', d: `M${left + 6} 26H${right - 6}` }),
      svg('path', { class: 'livery', d: `M${left} 42H${right}` }),
      doorways,
    ];
  });
  const style = `transform:translateX(${start + ((x ?? 0) / TRAIN_LENGTH) * length}px)`;
  return svg('g', { id: 'carriages', class: located ? 'located' : 'somewhere', style }, body);
}

function signal(sent: boolean, x: number): Child {
  return svg(
    'g',
    { class: `signal ${sent ? 'good' : 'bad'}`, transform: `translate(${x} 0)` },
    svg('path', { class: 'rail', d: `M0 30V${RAIL}` }),
    svg('circle', { cy: 19, r: 16 }),
    svg('path', { class: 'aspect', d: sent ? 'M-8 19H7M0 11l8 8-8 8' : 'M-9 19H9' }),
    svg('text', { y: 86, 'text-anchor': 'middle' }, 'ATC'),
  );
}

/** Draws every PSD as seen from the platform. Clicking a door chooses it as the one to obstruct. */
export function doors(psds: DoorPicture[], chosen: number | null, width: number): Child {
  const columns = Math.min(psds.length, 32 * DOOR_PITCH <= width ? 32 : 16);
  const tiles = psds.map(({ state, opening, obstacle }, index) => {
    const door = index + 1;
    const words = `Door ${door}: ${state}${obstacle ? ', obstacle in the doorway' : ''}`;
    return html(
      'div',
      {
        class: `door ${state}${door === chosen ? ' chosen' : ''}`,
        role: 'img',
        'aria-label': words,
        title: words,
        onclick: chosen !== null && (() => chooseDoor(door)),
      },
      html('div', { class: 'frame', style: `--opening:${opening}` }, html('b', {}, MARKS[state] || (obstacle && '▲'))),
      door,
    );
  });
  const locked = psds.filter(({ state }) => state === 'locked').length;
  const count = psds[0]?.state === 'unknown' ? 'Doors unknown' : `${locked} of ${psds.length} locked`;
  return [
    html('div', { class: 'door-grid', style: `--columns:${columns}` }, tiles),
    html(
      'p',
      { class: 'legend' },
      html('strong', { class: 'tally' }, count),
      html('span', {}, html('i', { class: 'bolt' }), 'locked'),
      ['! obstructed', '▲ obstacle waiting', '× isolated', '? unknown'].map((entry) => html('span', {}, entry)),
    ),
  ];
}

export function lamps(inputs: Lamp[], relays: Lamp[], stale: boolean): Child {
  const bank = (title: string, signals: Lamp[], known: boolean) => [
    html('h3', { class: 'bank' }, title),
    html(
      'ul',
      { 'aria-label': title },
      signals.map(({ name, on, meaning }) => {
        const state = known ? (on ? 'on' : 'off') : 'unknown';
        return html('li', { class: `lamp ${state}`, 'aria-label': `${name} ${state}`, title: known && meaning }, name);
      }),
    ),
  ];
  return [bank('Inputs', inputs, !stale), bank('Relays', relays, true)];
}
