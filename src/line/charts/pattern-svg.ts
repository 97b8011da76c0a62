import { scaleLinear } from 'd3-scale';
import { type Content, markup } from '../../base/files/markup.js';
import { patternLength } from '../braking.js';
import { shortened, tenths } from '../present.js';
import { fullName, type Line, lengthOf, levelled, type Span, toKmh } from '../track.js';
import { INK, MUTED, RULE, svgFile } from './common.js';
import { isPattern, labelOf, metresOf, type PatternChart } from './pattern.js';

const LEFT = 124;
const TOP = 116;
const ROW = 58;
const BRAKE = '#bd2420';

type Scale = (position: number) => number;

export function patternSvg(line: Line, { changePointsM, rows }: PatternChart): string {
  const { track, vehicle } = line;
  // Wide enough for a full-speed pattern to carry its label.
  const patterns = lengthOf(track) / patternLength(levelled(track), vehicle, 0, vehicle.maxSpeed);
  const right = LEFT + Math.min(12_000, Math.max(1000, 80 * patterns));
  const x = scaleLinear([track.from, track.to], [LEFT, right]);
  const bottom = TOP + rows.length * ROW;
  const rules = changePointsM.map(
    (point) => markup`<path d="M${x(point)} ${TOP - 6}V${bottom}" stroke="${RULE}" stroke-dasharray="2 3"/>`,
  );
  const ticks = x
    .ticks((right - LEFT) / 100)
    .map((tick) => markup`<text x="${x(tick)}" y="${bottom + 18}" fill="${MUTED}">${tick}</text>`);
  const content = [
    markup`<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
<path d="M0 0 8 4 0 8z" fill="${BRAKE}"/></marker>`,
    trackLanes(line, x),
    rules,
    rows.map((row, index) => markup`<g transform="translate(0 ${TOP + index * ROW})">${rowOf(line, row, x)}</g>\n`),
    [caption(bottom + 18, 'Distance (m)'), ticks],
  ];
  const key =
    'Allowed speed in km/h, with a train in each stretch in turn. An arrow is a braking pattern; a dot is a change.';
  return svgFile(`${line.name}: pattern chart`, key, right + 70, bottom + 32, content);
}

const caption = (y: number, text: string) =>
  markup`<text x="${LEFT - 12}" y="${y}" text-anchor="end" fill="${MUTED}">${text}</text>`;

function trackLanes({ track, unsetRoutes }: Line, x: Scale): Content {
  const lanes: [string, (Span & { text: string })[]][] = [
    ['Station', track.stations.map((station) => ({ ...station, text: shortened(fullName(station), 24) }))],
    [
      'Gradient (‰)',
      track.gradients.map((each) => ({ ...each, text: `${each.permille > 0 ? '+' : ''}${each.permille}` })),
    ],
    ['Limit (km/h)', track.limits.map((limit) => ({ ...limit, text: String(tenths(toKmh(limit.speed))) }))],
    ['Route not set', unsetRoutes.map(({ name, at }) => ({ from: at, to: at, text: shortened(name, 12) }))],
  ];
  return lanes.map(([name, spans], lane) => {
    const y = 14 + lane * 26;
    const bars = spans.map(
      ({
        from,
        to,
        text,
      }) => markup`<rect x="${x(from)}" y="${y + 4}" width="${Math.max(2, x(to) - x(from))}" height="5"
  fill="${MUTED}"/><text x="${Math.max(x((from + to) / 2), LEFT + 3.6 * text.length)}" y="${y}">${text}</text>`,
    );
    return [caption(y + 8, name), bars];
  });
}

function rowOf({ track, vehicle }: Line, { train, pieces }: PatternChart['rows'][number], x: Scale): Content {
  const y = scaleLinear([0, toKmh(vehicle.maxSpeed)], [ROW - 6, 20]);
  let free = LEFT;
  const drawn = pieces.map((piece) => {
    const [x1, y1, x2, y2] = [x(piece.fromM), y(piece.fromKmh), x(piece.toM), y(piece.toKmh)];
    const dot = markup`<circle cx="${x1}" cy="${y1}" r="2.5"/>`;
    if (!isPattern(piece)) {
      const label =
        x2 - x1 > 22 && markup`<text x="${(x1 + x2) / 2}" y="${y1 + 13}" font-size="11">${labelOf(piece)}</text>`;
      return markup`<path d="M${x1} ${y1}H${x2}" stroke="${INK}" stroke-width="1.5"/>${dot}${label}`;
    }
    // The labels of short patterns are pushed along, so that none covers another.
    const label = `${labelOf(piece)}, ${metresOf(piece)} m`;
    const width = label.length * 6.4;
    const start = Math.max(free, (x1 + x2 - width) / 2);
    free = start + width + 6;
    return markup`<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${BRAKE}" stroke-width="1.5" marker-end="url(#head)"/>${dot}
<text x="${start + width / 2}" y="14" font-size="11" fill="${BRAKE}">${label}</text>`;
  });
  const width = x(train.toM) - x(train.fromM);
  return markup`<path d="M16 ${ROW}H${x(track.to)}" stroke="${RULE}"/>
${caption(ROW / 2 + 8, `${Math.round(train.fromM)} to ${Math.round(train.toM)}`)}
<rect x="${x(train.fromM)}" y="${ROW - 21}" width="${width}" height="15" rx="3"/>
${width > 34 && markup`<text x="${x(train.fromM) + width / 2}" y="${ROW - 10}" font-size="11" fill="#fff">train</text>`}${drawn}`;
}
