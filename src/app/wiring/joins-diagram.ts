import { markup } from '../../base/files/markup.js';
import { type Point, Sheet, X } from '../../base/schematic/sheet.js';
import { CONTACT_WIDTH, cautionMarks, contact, terminal } from '../../base/schematic/symbols.js';
import { groupsOf } from '../../base/signals/groups.js';
import { DRY_CONTACTS, type End, type Join, type Joins } from './joins.js';

const ROW = 46;
/** The distance between a join's two wires. */
const PAIR = 18;
const EDGE = { plant: 400, controller: 900 };
const WIDTH = EDGE.plant - X.host;
/** The direction along x from each side's edge into its box. */
const INWARD = { plant: -1, controller: 1 };
type Side = keyof typeof EDGE;

/** Draws the plant's I/O on the left, the controller on the right, and a pair of wires for each signal. */
export function joinsDiagram({ plan, controller, joins, cautions }: Joins): string {
  const sheet = new Sheet();
  const underTitle = sheet.paragraph([X.host, 32], `${plan.name}, joined to: ${controller}`, 'title') - 8;
  let y = sheet.paragraph([X.host, underTitle], plan.summary, 'note');
  const devices = plan.cables.flat();
  for (const { name, description } of devices) y = sheet.paragraph([X.host, y], `${name}: ${description}`, 'note');

  const top = y;
  sheet.text([X.host + 12, top + 22], 'The plant: psdctl plant --wires', 'heading');
  sheet.text([EDGE.controller + 12, top + 22], 'The controller under test', 'heading');
  y += 30;
  for (const group of groupsOf(
    joins.toSorted((a, b) => b.from.localeCompare(a.from)),
    ({ from }) => from,
  )) {
    const words = group[0].from === 'plant' ? 'The train, the track and the doors  →' : "←  The controller's relays";
    sheet.text([(EDGE.plant + EDGE.controller) / 2, y], words, 'name', 'middle');
    y += 32;
    for (const join of group) {
      drawJoin(sheet, y, join);
      y += ROW;
    }
    y += 8;
  }
  y -= 16;
  sheet.body([X.host, top], [EDGE.plant, y]);
  sheet.body([EDGE.controller, top], [EDGE.controller + WIDTH, y]);

  y += 30;
  for (const [index, text] of cautions.entries()) {
    cautionMarks(sheet, [X.host + 11, y - 3], [index + 1]);
    y = sheet.paragraph([X.host + 32, y], text) + 10;
  }
  for (const note of [
    DRY_CONTACTS,
    'Contacts are drawn with every relay down. NO is normally open, and NC normally closed.',
  ]) {
    y = sheet.paragraph([X.host, y], note, 'note') + 2;
  }
  return sheet.toSvg(`Wiring of ${plan.name}`, y);
}

function drawJoin(sheet: Sheet, y: number, join: Join): void {
  for (const wire of [y, y + PAIR]) sheet.across(EDGE.plant, EDGE.controller, wire);
  const words = markup`<tspan class="name">${join.signal}</tspan> <tspan class="small">made when ${join.madeWhen}</tspan>`;
  sheet.text([(EDGE.plant + EDGE.controller) / 2, y - 5], words, '', 'middle');
  for (const side of ['plant', 'controller'] as const) {
    if (side === join.from) drawRelay(sheet, y, side, join[side], join.contact);
    else drawInput(sheet, y, side, join[side]);
  }
}

const labelOf = ({ device }: End, words: string) => (device === 'controller' ? words : `${device}: ${words}`);

function drawInput(sheet: Sheet, y: number, side: Side, end: End): void {
  const edge = side === 'plant' ? 'right' : 'left';
  terminal(sheet, [EDGE[side], y], edge, labelOf(end, `${end.terminal}${end.pullDown ? ', with 10 kΩ to GND' : ''}`));
  terminal(sheet, [EDGE[side], y + PAIR], edge, end.common ?? '', true);
}

function drawRelay(sheet: Sheet, y: number, side: Side, end: End, kind: Join['contact']): void {
  const inside = (depth: number, at: number): Point => [EDGE[side] + INWARD[side] * depth, at];
  const [near, far] = [40, 40 + CONTACT_WIDTH];
  sheet.wire([inside(0, y), inside(near, y)]);
  contact(sheet, inside(side === 'plant' ? far : near, y), kind === 'NC');
  sheet.wire([inside(far, y), inside(far + 8, y), inside(far + 8, y + PAIR), inside(0, y + PAIR)]);
  const anchor = side === 'plant' ? 'end' : '';
  for (const [at, name] of [
    [y, kind],
    [y + PAIR, 'COM'],
  ] as const) {
    sheet.circle(inside(0, at), 3.5);
    sheet.text(inside(7, at - 4), name, 'small', anchor);
  }
  sheet.text(inside(far + 18, y + 12), labelOf(end, `relay ${end.terminal}`), '', anchor);
}
