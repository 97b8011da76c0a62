// Draws the chart of the whole stop for a newcomer. The states and arrows come from the
// machine, and the notes from here.

import { type Markup, markup } from '../../base/files/markup.js';
import type { Outline } from './outline.js';

interface Notes {
  title: string;
  lines: string[];
  line6?: string;
}

const NOTES: Record<string, Notes> = {
  atRest: { title: 'At rest', lines: ['No train is berthed. As a rule, ZSR, PADC and ATC are on.'] },
  berthed: {
    title: 'Berthed',
    lines: ['The train sends TB. ZSR and ATC go off,', 'and ODR and PSD_OPEN come on.'],
    line6: 'TB comes at 1 km/h, and not at 5 km/h.',
  },
  doorsOpen: {
    title: 'Doors open',
    lines: ["The dwell is counted, and the driver's lamp warns of its end."],
    line6: 'a blocked line keeps the doors open past that end.',
  },
  trainClosing: {
    title: 'Train closing',
    lines: [
      "The dwell has run out, or the driver's press has come by radio.",
      'With no radio, the first news of an early close is ADC.',
    ],
  },
  ADC: {
    title: 'ADC',
    lines: ["The train's doors are shut, which ends the dwell.", 'PSDs that are still open get their close order now.'],
  },
  psdsClosing: { title: 'PSDs closing', lines: ['The train waits for every PSD to be locked, with no alarm.'] },
  PADC: {
    title: 'PADC',
    lines: [
      'Every PSD is proved closed, or OVERRIDE stands in.',
      'The code still needs LAT, and no alarm that withholds it.',
    ],
  },
  code: { title: 'Code', lines: ['ATC is on, so the train may leave.'] },
  leaving: {
    title: 'Leaving',
    lines: ['TB has gone. The platform clears after OCC has gone too.'],
    line6: 'ZSR then returns, even if LAT never came.',
  },
};

/** The old equipment's 5 s, as the steps that take them. */
const SAVINGS = [
  {
    step: 'psdsClosing',
    lines: [
      '3 s, saved by the radio.',
      'It starts the PSDs with the',
      "train's doors, so they are",
      'locked when ADC comes.',
    ],
  },
  { step: 'PADC', lines: ['2 s in the old signal room.', 'psdctl reacts at once.'] },
];

const STYLE = `
text { font: 13px system-ui, Segoe UI, Helvetica, Arial, sans-serif; fill: #1c2733 }
.title { font-size: 17px; font-weight: bold } .name { font-size: 15px; font-weight: bold; text-anchor: middle }
.label { font: 11px DejaVu Sans Mono, Menlo, Consolas, monospace; fill: #17497a } .key { font-size: 12px; fill: #55626f }
.line6 { fill: #7a2f8f } .timed { fill: #9a4a00 } .first { font-weight: bold }
.state { fill: #fff; stroke: #1c2733 } .group { fill: #2f6fb0; fill-opacity: .06; stroke: #9db4cc }
.arrow { fill: none; stroke: #2f6fb0; stroke-width: 1.5; marker-end: url(#head) } .back { stroke-width: 1; stroke-dasharray: 3 2 }
.brace { fill: none; stroke: #9a4a00; stroke-width: 1.5 }`;

const [WIDTH, TOP, ROW] = [960, 46, 69];
const BOX = { x: 76, width: 160, height: 34 };
const [NOTES_X, BRACE_X] = [272, 716];

export function stopSvg(chart: Outline): string {
  const steps = chart.children.flatMap((state) => (state.children.length ? state.children : state));
  const group = chart.children.find(({ children }) => children.length) as Outline;
  /** An arrow to the group enters its first step. */
  const rowOf = (id: string) => steps.findIndex((step) => step.id === (id === group.id ? group.children[0]?.id : id));
  const topOf = (row: number) => TOP + row * ROW;
  const middleOf = (name: string) => topOf(steps.findIndex((step) => step.name === name)) + BOX.height / 2;

  function arrow(from: number, to: number, label: string, start = topOf(from) + BOX.height): Markup {
    if (to === from + 1) {
      return markup`<path class="arrow" d="M${BOX.x + 40} ${start}V${topOf(to)}"/>
<text class="label" x="${BOX.x + 48}" y="${(start + topOf(to)) / 2 + 3}">${label}</text>\n`;
    }
    if (to === from - 1)
      return markup`<path class="arrow back" d="M${BOX.x + 18} ${topOf(from)}V${topOf(to) + BOX.height}"/>\n`;
    // The two long arrows run up the left side, the longer one further out.
    const [x, y] = [26 + 26 * to, topOf(from) + BOX.height - 9 - 16 * to];
    const [end, middle] = [topOf(to) + BOX.height / 2, (topOf(to) + y) / 2];
    return markup`<path class="arrow" d="M${BOX.x} ${y}H${x}V${end}H${BOX.x}"/>
<text class="label" text-anchor="middle" transform="translate(${x - 5} ${middle}) rotate(-90)">${label}</text>\n`;
  }

  const [first, last] = [rowOf(group.id), rowOf(group.id) + group.children.length - 1];
  const groupEnd = topOf(last) + BOX.height + 8;
  const arrows = [
    ...steps.flatMap((step, row) => step.arrows.map(({ to, label }) => arrow(row, rowOf(to), label))),
    ...group.arrows.map(({ to, label }) => arrow(last, rowOf(to), label, groupEnd)),
  ];
  const boxes = steps.map(({ name }, row) => {
    const { title, lines, line6 } = NOTES[name] as Notes;
    const notes = [
      ...lines.map((text) => ({ text })),
      ...(line6 ? [{ text: `On Line 6, ${line6}`, kind: 'line6' }] : []),
    ];
    return markup`<rect class="state" x="${BOX.x}" y="${topOf(row)}" width="${BOX.width}" height="${BOX.height}" rx="6"/>
<text class="name" x="${BOX.x + BOX.width / 2}" y="${topOf(row) + 22}">${title}</text>
${textBlock(notes, NOTES_X, middleOf(name))}`;
  });
  const savings = SAVINGS.map(({ step, lines }) =>
    textBlock(
      lines.map((text, index) => ({ text, kind: index ? 'timed' : 'timed first' })),
      BRACE_X + 40,
      middleOf(step),
    ),
  );
  const timed = steps.filter(({ tags }) => tags.includes('closeToAtc'));
  const adc = middleOf(timed[0]?.name ?? '');
  const code = adc + timed.length * ROW;
  const height = topOf(steps.length) + 12;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img">
<title>${chart.name}</title><style>${STYLE}</style>
<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="#2f6fb0"/></marker>
<rect width="100%" height="100%" fill="#fff"/>
<text class="title" x="16" y="28">An ordinary stop, from arrival to departure</text>
<rect class="group" x="${BOX.x - 12}" y="${topOf(first) - 8}" width="${BOX.width + 24}" height="${groupEnd - topOf(first) + 8}" rx="8"/>
${boxes}${arrows}<path class="brace" d="M${BRACE_X} ${adc}h10V${code}h-10"/>
<text class="timed first" text-anchor="middle" transform="translate(${BRACE_X + 26} ${(adc + code) / 2}) rotate(-90)">Close-to-ATC took 5 s</text>
${savings}<text class="key" x="16" y="${height - 26}">Each word on an arrow is an equation. A dashed arrow steps back when a step's condition is lost, as when doors reopen.</text>
<text class="key" x="16" y="${height - 10}">A step may take no time. In a fault, the stop waits at the step that it has reached. Any shaded step can go straight to Leaving.</text>
</svg>\n`.text;
}

/** Lines of text, centred on `middle`. */
const textBlock = (lines: { text: string; kind?: string }[], x: number, middle: number) =>
  lines.map(
    ({ text, kind = 'note' }, row) =>
      markup`<text class="${kind}" x="${x}" y="${middle + 4 + (row - (lines.length - 1) / 2) * 17}">${text}</text>\n`,
  );
