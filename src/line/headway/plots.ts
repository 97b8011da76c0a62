import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { type Content, type Markup, markup } from '../../base/files/markup.js';
import { shortened, tenths } from '../present.js';
import { type Span, toKmh } from '../track.js';
import type { Keyframe } from './browser/animation.js';
import { TITLES } from './course.js';
import type { Scene } from './scene.js';

type Scale = ScaleLinear<number, number>;

const WIDTH = 560;
const MARGIN = { left: 48, right: 20, top: 34, bottom: 38 };
const INNER = WIDTH - MARGIN.left - MARGIN.right;

const points = (pairs: [number, number][]) => pairs.map(([x, y]) => `${tenths(x)},${tenths(y)}`).join(' ');

interface Plot {
  scene: Scene;
  title: string;
  height: number;
  y: Scale;
  yLabel: string;
  content: Content;
}

/** Draws a plot's frame. Both plots have the same distance axis, so that one can be read above the other. */
function plot({ scene, title, height, y, yLabel, content }: Plot, x: Scale): Markup {
  const { stations } = scene.course.track;
  // Station names alternate between two rows, which gives each name twice the room.
  const room = (2 * INNER) / stations.length;
  return markup`<svg class="plot" viewBox="0 0 ${WIDTH} ${height + MARGIN.top + MARGIN.bottom}" role="img"
  aria-label="${TITLES[scene.system]}: ${title}"><g transform="translate(${MARGIN.left} ${MARGIN.top})">
${stations.map(
  (
    { name, from, to },
    index,
  ) => markup`<rect class="platform" x="${x(from)}" width="${x(to) - x(from)}" height="${height}"/>
${room > 40 && markup`<text x="${x((from + to) / 2)}" y="${index % 2 ? -7 : -20}" text-anchor="middle">${shortened(name, room / 7)}</text>`}`,
)}
${y.ticks(6).map(
  (tick) => markup`<line class="grid" x2="${INNER}" y1="${y(tick)}" y2="${y(tick)}"/>
<text x="-6" y="${y(tick) + 4}" text-anchor="end">${tick}</text>`,
)}
${x.ticks(7).map((tick) => markup`<text x="${x(tick)}" y="${height + 15}" text-anchor="middle">${tick}</text>`)}
<text x="${INNER / 2}" y="${height + 33}" text-anchor="middle">Distance (m)</text>
<text transform="translate(-38 ${height / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>
<svg width="${INNER}" height="${height}">${content}</svg>
<rect class="frame" width="${INNER}" height="${height}"/></g></svg>`;
}

const alongLine = ({ view }: Scene) => scaleLinear([view.from, view.to], [0, INNER]);

/** Each train is a band from tail to head, so a gap between two bands is clear track. Time runs down. */
export function timeDistancePlot(scene: Scene, period: Span): Markup {
  const height = 520;
  const [x, y] = [alongLine(scene), scaleLinear([period.from, period.to], [0, height])];
  const { length } = scene.course.line.vehicle;
  const bands = scene.trains.map(({ frames, lateFrom }, train) => {
    const turn = lateFrom ?? Number.POSITIVE_INFINITY;
    // The speed is constant between frames. So a train that becomes late between two frames is standing still.
    const before = frames.findLast(([time]) => time <= turn);
    const shared: Keyframe[] = before && lateFrom !== null ? [before[2] ? before : [turn, before[1], 0, 0]] : [];
    const parts = {
      'on-time': [...frames.filter(([time]) => time < turn), ...shared],
      late: [...shared, ...frames.filter(([time]) => time >= turn)],
    };
    return Object.entries(parts).map(([tone, part]) => {
      const edge = (back: number) => part.map(([time, head]): [number, number] => [x(head - back), y(time)]);
      const outline = points([...edge(0), ...edge(length).reverse()]);
      return (
        part.length > 1 &&
        markup`<polygon class="${tone}" points="${outline}"><title>Train ${train + 1}</title></polygon>`
      );
    });
  });
  const content = [bands, markup`<line class="now" x2="${INNER}" data-height="${height}"/>`];
  return plot({ scene, title: 'time against distance', height, y, yLabel: 'Time (s)', content }, x);
}

const limitsOn = ({ course: { track, line } }: Scene) =>
  track.limits.filter(({ speed }) => speed < line.vehicle.maxSpeed);

/** Plots one train that is on time, and the train that is slowed most. With every train, it would be unreadable. */
export function speedDistancePlot(scene: Scene): Markup {
  const height = 170;
  const { line } = scene.course;
  const top = toKmh(line.vehicle.maxSpeed) * 1.12;
  const [x, y] = [alongLine(scene), scaleLinear([0, top], [height, 0])];
  const limits = limitsOn(scene).map(({ from, to, speed }) => {
    const level = y(toKmh(speed));
    return markup`<line class="limit" x1="${x(from)}" x2="${x(to)}" y1="${level}" y2="${level}"/>`;
  });
  const [worst] = scene.trains
    .filter(({ lateFrom, checked }) => lateFrom !== null && checked > 0)
    .sort((a, b) => b.checked - a.checked);
  const curve = (tone: string, train: Scene['trains'][number] | undefined) =>
    train &&
    markup`<polyline class="${tone}" points="${points(train.frames.map(([, head, kmh]) => [x(head), y(kmh)]))}"/>`;
  const content = [curve('on-time', scene.trains[0]), curve('late', worst), limits];
  const words = [
    worst
      ? `Train 1, on time, and train ${scene.trains.indexOf(worst) + 1}, which is slowed the most.`
      : 'Every train runs at these speeds.',
    limits.length > 0 && ' A dotted line is a speed limit.',
  ];
  return markup`${plot({ scene, title: 'speed against distance', height, y, yLabel: 'Speed (km/h)', content }, x)}<p class="muted">${words}</p>`;
}
