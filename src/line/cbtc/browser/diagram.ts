import { groupsOf } from '../../../base/signals/groups.js';
import { type Child, html, svg } from '../../../base/web/browser/dom.js';
import type { PageState } from '../supervision.js';
import type { Spot } from '../view.js';

const WIDTH = 1300;
const LEFT = 78;
const RIGHT = 16;
const FIRST_ROAD = 84;
const BETWEEN_ROADS = 132;
const TICK_EVERY = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];
const OVERVIEW_WIDTH = 340;

type Point = [x: number, y: number];
type Scale = (position: number) => number;
type Place = (spot: Spot) => Point;

const endsOf = (sections: PageState['sections']): [number, number] => [
  Math.min(...sections.map(({ from }) => from)),
  Math.max(...sections.map(({ to }) => to)),
];

function scaleOf(sections: PageState['sections'], left = LEFT, right = WIDTH - RIGHT): Scale {
  const [from, to] = endsOf(sections);
  return (position) => left + ((position - from) / (to - from)) * (right - left);
}

/** Moves names along a row just enough to keep them apart and left of `right`. Give them from left to right. */
function spread(names: { x: number; text: string }[], letter: number, right: number): number[] {
  const halves = names.map(({ text }) => (text.length * letter) / 2 + 2);
  const xs = names.map(({ x }) => x);
  const apart = (index: number) => (halves[index - 1] ?? 0) + (halves[index] ?? 0);
  for (let index = 1; index < xs.length; index++)
    xs[index] = Math.max(xs[index] ?? 0, (xs[index - 1] ?? 0) + apart(index));
  for (let index = xs.length - 1; index >= 0; index--)
    xs[index] = Math.min(xs[index] ?? 0, (xs[index + 1] ?? right) - apart(index + 1));
  return xs;
}

const listed = (points: readonly Point[]) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
const stroke = (kind: string, points: readonly Point[], ...children: Child[]) =>
  svg('polyline', { class: kind, points: listed(points) }, children);
const label = (kind: string, [x, y]: Point, text: Child) => svg('text', { class: kind, x, y }, text);
const moved = ([x, y]: Point, ...children: Child[]) => svg('g', { transform: `translate(${x} ${y})` }, children);

const ROUTE_STROKES: Record<PageState['segments'][number]['state'], string> = {
  free: 'rail',
  'locked out': 'rail',
  clear: 'rail clear',
  held: 'rail held',
  'in use': 'rail locked',
  'waiting for points': 'rail locked',
  'waiting for track': 'rail locked',
};

const signalHead = (proceed: boolean, direction: number) =>
  proceed
    ? svg('path', { class: 'proceed', d: `M${-6 * direction} -7L${8 * direction} 0L${-6 * direction} 7Z` })
    : svg('rect', { class: 'stop', x: -5, y: -5, width: 10, height: 10 });
const transponder = () => svg('path', { class: 'transponder', d: 'M-4 0L0 -5L4 0L0 5Z' });
const antenna = () => svg('path', { class: 'mast', d: 'M0 7V-7M-5 -7L0 -1L5 -7' });

export function diagram(state: PageState): Child {
  const x = scaleOf(state.sections);
  const place: Place = ([position, road]) => [x(position), FIRST_ROAD + (road - 1) * BETWEEN_ROADS];
  const [, foot] = place([0, Math.max(...state.sections.map(({ road }) => road))]);
  const top = foot + 62;
  return svg(
    'svg',
    { id: 'diagram', viewBox: `0 0 ${WIDTH} ${top + 86}`, role: 'img', 'aria-label': 'Track diagram' },
    svg('g', {}, strips(state, x, top)),
    svg(
      'g',
      {},
      state.trains.map((train, index) => protection(state, train, index, place)),
    ),
    svg('g', {}, track(state, place), lineside(state, place)),
    svg(
      'g',
      {},
      state.trains.map((train) => trainOn(train, place)),
      trainNames(state, place, 8.2, WIDTH),
    ),
  );
}

/** The whole line at a glance, for a screen that shows only part of the diagram. */
export function overview(state: PageState): Child {
  const x = scaleOf(state.sections, 8, OVERVIEW_WIDTH - 8);
  const place: Place = ([position, road]) => [x(position), 30 + (road - 1) * 34];
  const [, foot] = place([0, Math.max(...state.sections.map(({ road }) => road))]);
  const stops = state.sections.flatMap(({ stop }) => stop ?? []);
  const stations = stops.filter(({ from }, index) => stops.findIndex((each) => each.from === from) === index);
  return html(
    'div',
    { id: 'overview' },
    svg(
      'svg',
      { viewBox: `0 0 ${OVERVIEW_WIDTH} ${foot + 24}`, role: 'img', 'aria-label': 'The whole line' },
      state.segments.map(({ ends, isLaid, state }) =>
        stroke(isLaid ? ROUTE_STROKES[state] : 'rail unlaid', ends.map(place)),
      ),
      stations.map(({ from, to, label: name }) =>
        label('small middle', [x((from + to) / 2), foot + 20], name?.split(' ')[0]),
      ),
      state.trains.map(({ body }) => svg('g', { class: 'train' }, stroke('body', body.map(place)))),
      trainNames(state, place, 8.2, OVERVIEW_WIDTH),
    ),
    html('p', { class: 'muted' }, 'The whole line. Scroll the diagram below sideways for the detail.'),
  );
}

function track({ segments, sections }: PageState, place: Place): Child {
  const rails = segments.map(({ number, section, cuts, ends, isLaid, state }) => {
    const [[x1, y1], [x2, y2]] = [place(ends[0]), place(ends[1])];
    const along = (share: number): Point => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
    const gap = Math.min(0.3, 2 / Math.hypot(x2 - x1, y2 - y1));
    const [middle, height] = along(0.5);
    const about = `Segment ${number} of ${section}, ${ends[0][0]} to ${ends[1][0]} m, cut by: ${cuts.join(', ')}`;
    return [
      stroke(isLaid ? ROUTE_STROKES[state] : 'rail unlaid', [along(gap), along(1 - gap)], svg('title', {}, about)),
      label('small middle', [middle - (y1 === y2 ? 0 : 14), height + 23], number),
    ];
  });
  const platforms = sections.map(({ stop, road }) => {
    if (!stop) return undefined;
    const [[from, y], [to]] = [place([stop.from, road]), place([stop.to, road])];
    return [
      svg('rect', { class: 'platform', x: from, y: y + 29, width: to - from, height: 19, rx: 3 }),
      label('name middle', [(from + to) / 2, y + 43], stop.label),
    ];
  });
  return [rails, platforms];
}

function lineside({ signals, points, antennas }: PageState, place: Place): Child {
  const posts = signals.map((signal, index) => {
    const { name, spot, direction, proceed } = signal;
    // Signals that share a post are stacked: below the track for trains running right, above it for the others.
    const stacked = signals
      .slice(0, index)
      .filter((each) => `${each.spot}` === `${spot}` && each.direction === direction);
    const beforePoints = points.some((each) => each.spot[0] > spot[0] && place(each.spot)[0] - place(spot)[0] < 60);
    const height = direction === 1 ? 38 + 18 * stacked.length : -44 - 18 * stacked.length;
    return moved(
      place(spot),
      svg('path', {
        class: 'mast',
        d: `M0 ${height - direction * (stacked.length ? 12 : Math.abs(height))}V${height}`,
      }),
      moved([0, height], signalHead(proceed, direction), svg('title', {}, `${name}: ${proceed ? 'proceed' : 'stop'}`)),
      // A signal's name is put on the side away from the points.
      label(`signal ${beforePoints ? 'end' : ''}`, [beforePoints ? -11 : 11, height + 4], name),
    );
  });
  const switches = points.map(({ name, lie, spot, transponders }) => {
    const [x, y] = place(spot);
    const words = `${name}${{ normal: 'N', reverse: 'R', moving: ' moving' }[lie]}`;
    return [label('name middle', [x, y - 40], words), transponders.map((each) => moved(place(each), transponder()))];
  });
  return [posts, switches, antennas.map((position) => moved([place([position, 1])[0], FIRST_ROAD - 44], antenna()))];
}

type Train = PageState['trains'][number];

function protection({ segments }: PageState, train: Train, index: number, place: Place): Child {
  const run = train.run.map(place);
  const bar = ([x, y]: Point) =>
    stroke('run-end', [
      [x, y - 11],
      [x, y + 11],
    ]);
  const covered = segments.filter(({ number }) => train.segments.includes(number));
  return svg(
    'g',
    { class: train.silent ? 'silent' : `protects-${index % 3}` },
    svg(
      'g',
      { class: 'covered' },
      covered.map(({ ends }) => stroke('', ends.map(place))),
    ),
    stroke('run', run),
    [...run.slice(0, 1), ...run.slice(-1)].map(bar),
  );
}

/** Each name stands just above its train, so needs no line to it. */
function trainNames({ trains }: PageState, place: Place, letter: number, right: number): Child {
  const names = trains
    .map(({ name, silent, body }) => {
      const points = body.map(place);
      const [[from = 0] = [], [to = 0] = []] = [points[0], points.at(-1)];
      return {
        x: (from + to) / 2,
        y: Math.min(...points.map(([, y]) => y)),
        text: silent ? `${name} SILENT` : name,
        silent,
      };
    })
    .sort((a, b) => a.x - b.x);
  return groupsOf(names, ({ y }) => Math.round(y / 30)).map((row) => {
    const xs = spread(row, letter, right);
    return row.map(({ y, text, silent }, index) =>
      svg(
        'g',
        { class: silent ? 'silent' : undefined },
        label('name middle train-name', [xs[index] ?? 0, y - 16], text),
      ),
    );
  });
}

function trainOn(train: Train, place: Place): Child {
  const forwards = train.facing === 'right';
  const body = (forwards ? train.body : train.body.toReversed()).map(place);
  const [[x1, y1] = [0, 0], [x, y] = [0, 0]] = [body[0], body.at(-1)];

  return svg(
    'g',
    { class: train.silent ? 'train silent' : 'train' },

    stroke('body', body),
    svg('path', {
      class: 'nose',
      d: 'M-0.5 -6L6 0L-0.5 6Z',
      transform: `translate(${x} ${y}) rotate(${(Math.atan2(y - y1, x - x1) * 180) / Math.PI})`,
    }),
  );
}

/** Draws the strips under the track, which show its sections, gradients, speed limits and distances. */
function strips({ sections, gradients, limits }: PageState, x: Scale, top: number): Child {
  const bar = (row: number, { from, to }: { from: number; to: number }, text: string) => [
    svg('rect', {
      class: 'strip',
      x: x(from) + 1,
      y: top + 22 * row,
      width: Math.max(0, x(to) - x(from) - 2),
      height: 18,
    }),
    label('small middle', [(x(from) + x(to)) / 2, top + 22 * row + 13], text),
  ];
  const abreast = (from: number) => sections.filter((each) => each.from === from);
  const [first, last] = endsOf(sections);
  const every = TICK_EVERY.find((metres) => (last - first) / metres <= 20) ?? last - first;
  const ticks = Array.from(
    { length: Math.floor(last / every) - Math.ceil(first / every) + 1 },
    (_, index) => (Math.ceil(first / every) + index) * every,
  );
  return [
    ['Section', 'Gradient', 'Limit', 'Metres'].map((name, row) => label('small', [0, top + 22 * row + 13], name)),
    sections
      .filter((section) => abreast(section.from)[0] === section)
      .map((section) =>
        bar(
          0,
          section,
          abreast(section.from)
            .map(({ name }) => name)
            .join(', '),
        ),
      ),
    gradients.map((each) => bar(1, each, `${each.permille > 0 ? '↗' : '↘'} ${Math.abs(each.permille)}‰`)),
    limits.map((each) => bar(2, each, `${each.kmh} km/h`)),
    ticks.map((position) => label('small middle', [x(position), top + 79], position)),
  ];
}

export function legend(): Child {
  const sample = (kind: string) =>
    stroke(kind, [
      [-13, 0],
      [13, 0],
    ]);
  const keys: [Child, string][] = [
    [svg('g', { class: 'train' }, sample('body')), 'train'],
    [sample('run'), 'its protected run, between two bars'],
    [svg('g', { class: 'covered' }, sample('')), 'segments of that run'],
    [sample('rail clear'), 'route clear'],
    [sample('rail locked'), 'locked'],
    [sample('rail held'), 'held'],
    [signalHead(true, 1), 'proceed'],
    [signalHead(false, 1), 'stop'],
    [transponder(), 'transponder'],
    [antenna(), 'antenna'],
  ];
  return html(
    'div',
    { class: 'row legend muted' },
    keys.map(([mark, text]) =>
      html('span', {}, svg('svg', { viewBox: '-14 -12 28 24', 'aria-hidden': 'true' }, mark), text),
    ),
  );
}
