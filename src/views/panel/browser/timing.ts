import type { Lane, Waves } from '../../../base/waves/scope.js';
import { byId, type Child, html, redraw, svg } from '../../../base/web/browser/dom.js';
import type { StopPicture } from '../picture.js';

const SPANS_S = [15, 60, 180];
const MARGIN = 92;
const TOP = 22;
const ROW = 16;
const AXIS = 18;

let spanS = 60;
/** A paused diagram keeps the waves that it had. */
let paused: Waves | undefined;
let newest: Waves | undefined;

export function spanButtons(): Child {
  const key = (label: string, pressed: boolean, change: () => void) => {
    const onclick = () => {
      change();
      redraw(byId('spans'), spanButtons());
    };
    return html('button', { class: 'span', 'aria-pressed': String(pressed), onclick }, label);
  };
  return [
    SPANS_S.map((seconds) =>
      key(`${seconds} s`, seconds === spanS, () => {
        spanS = seconds;
      }),
    ),
    key('Pause', !!paused, () => {
      paused = paused ? undefined : newest;
    }),
  ];
}

/** The newest moment is at the right. Each stop's close-to-ATC is shaded. */
export function timing(live: Waves, stops: StopPicture[], width: number): Child {
  newest = live;
  const { to, lanes } = paused ?? live;
  const from = to - spanS * 1000;
  const right = width - 2;
  const x = (t: number) => MARGIN + Math.min(1, Math.max(0, (t - from) / (to - from))) * (right - MARGIN);
  const bottom = TOP + lanes.length * ROW;

  const ticks = [3, 2, 1, 0].map((thirds) => {
    const ago = (spanS * thirds) / 3;
    const at = x(to - ago * 1000);
    const label = ago ? `−${ago} s` : paused ? 'PAUSED' : 'now';
    return [
      svg('path', { class: 'tick', d: `M${at} ${TOP}V${bottom + 3}` }),
      svg('text', { x: at, y: bottom + 15, 'text-anchor': ago ? 'middle' : 'end' }, label),
    ];
  });
  let roomEnds = Number.POSITIVE_INFINITY;
  const shades = stops
    .filter(({ closedAt, ms }) => closedAt + ms > from && closedAt < to)
    .map(({ closedAt, ms, figure }) => {
      const [left, end] = [x(closedAt), x(closedAt + ms)];
      const middle = Math.min(right - 26, (left + end) / 2);
      const fits = middle < roomEnds;
      if (fits) roomEnds = middle - 56;
      return [
        svg('rect', {
          class: 'shade',
          x: left,
          y: TOP - 2,
          width: Math.max(1.5, end - left),
          height: bottom - TOP + 2,
        }),
        fits && svg('text', { class: 'measured', x: middle, y: TOP - 6, 'text-anchor': 'middle' }, figure),
      ];
    });
  return svg(
    'svg',
    { width, height: bottom + AXIS, role: 'img', 'aria-label': `Timing diagram of ${spanS} seconds` },
    ticks,
    lanes.map((lane, row) => wave(since(lane, from), TOP + (row + 1) * ROW - 3, x, right)),
    shades,
  );
}

function since({ name, edges }: Lane, from: number): Lane {
  return { name, edges: edges.filter((_, index) => (edges[index + 1]?.[0] ?? Number.POSITIVE_INFINITY) > from) };
}

function wave({ name, edges }: Lane, low: number, x: (t: number) => number, right: number): Child {
  const line = `${edges.map(([t, value], index) => `${index ? `H${x(t)}V` : `M${x(t)} `}${low - value * 10}`).join('')}H${right}`;
  return svg(
    'g',
    { class: name === 'ATC' ? 'good' : 'info' },
    svg('text', { class: edges.at(-1)?.[1] ? 'lane high' : 'lane', y: low - 1 }, name),
    svg('path', { class: 'under', d: `${line}V${low}H${x(edges[0]?.[0] ?? 0)}Z` }),
    svg('path', { class: 'wave', d: line }),
  );
}
