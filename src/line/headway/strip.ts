import { scaleLinear } from 'd3-scale';
import { type Markup, markup } from '../../base/files/markup.js';
import { shortened } from '../present.js';
import { lengthOf } from '../track.js';
import type { StripData } from './browser/animation.js';
import { TITLES } from './course.js';
import type { Scene } from './scene.js';

/** One system's track, with everything that the animation moves or recolours. */
export function stripOf({ system, course, view, trains, interval }: Scene): Markup {
  const { vehicle, track, steps } = course.line;
  const { blocks } = course;
  // A long line scrolls, and keeps its blocks wide enough to read.
  const width = Math.max(1140, 26 * course.line.blocks.length, 110 * track.stations.length);
  const x = scaleLinear([view.from, view.to], [0, width]);
  const scale = width / lengthOf(view);
  const data: StripData = {
    origin: view.from,
    scale,
    length: vehicle.length,
    blockEnds: blocks.map((block) => block.to),
    steps: steps.map(({ aspect, speed }) => ({ aspect, stop: speed === 0 })),
    trains: trains.map((train) => train.frames),
    lateFrom: trains.map((train) => train.lateFrom),
  };
  const room = width / track.stations.length / 8;
  const stations = track.stations.map(({ name, localName, from, to }) => {
    const middle = x((from + to) / 2);
    return markup`<rect class="platform" x="${x(from)}" y="34" width="${x(to) - x(from)}" height="48"/>
<text x="${middle}" y="${localName ? 12 : 27}">${shortened(name, room)}</text>
<text x="${middle}" y="27">${localName && shortened(localName, room / 2)}</text>`;
  });
  const isInView = (middle: number) => x(middle) > 14 && x(middle) < width - 14;
  const cells = blocks.map(
    ({ from, to }) => markup`<g class="block"><rect x="${x(from)}" y="76" width="${x(to) - x(from)}" height="6"/>
${isInView((from + to) / 2) && markup`<text x="${x((from + to) / 2)}" y="96"></text>`}</g>`,
  );
  const length = vehicle.length * scale;
  const cars = trains.map(
    (_, train) => markup`<g class="train on-time" visibility="hidden">
${system === 'moving' && markup`<rect class="safe" y="76" height="6"/>`}
<rect x="${-length}" y="56" width="${length}" height="16" rx="3"/>
<text class="number-plate" x="${-length / 2}" y="68">${length > 14 && train + 1}</text>
<text class="speed" x="${-length / 2}" y="50"></text></g>`,
  );
  return markup`<h3>${TITLES[system]}, every ${interval} s</h3>
<svg class="strip" viewBox="0 0 ${width} 102" style="min-width: ${width * 0.8}px" role="img"
  aria-label="${TITLES[system]}: trains on the line" data-strip="${JSON.stringify(data)}">
${stations}<rect class="rail" y="78" width="${width}" height="2"/>${cells}${cars}</svg>`;
}
