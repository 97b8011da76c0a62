import { groupsOf } from '../signals/groups.js';
import { backContactOf, isLamp, isOutput } from '../signals/names.js';
import { counted } from '../words.js';
import { cautionNumbers, type Marks } from './hardware.js';
import { nameOf } from './inputs.js';
import { drawFold, folded } from './runs.js';
import { type Sheet, X } from './sheet.js';
import {
  CONTACT_WIDTH,
  cautionMarks,
  coil,
  contact,
  joint,
  lamp,
  SUPPLY_HEIGHT,
  supply,
  supplyUnder,
  terminal,
} from './symbols.js';
import type { PulseOutput, RelayOutput } from './terminals.js';

const ROW = 46;
/** The vertical distance from a contact's common terminal down to the wire that feeds its load. */
const POLE = 20;
const CONTACT_AT = X.outputEdge - CONTACT_WIDTH - 34;

/** Draws each output's contact and load down the right edge, and the supply that they share. */
function drawLoads(
  sheet: Sheet,
  top: number,
  outputs: readonly RelayOutput[],
  marks: Marks,
  options: { sinks: boolean; drawDriver(output: RelayOutput, y: number): void },
): { lastRow: number; bottom: number } {
  const first = top + ROW;
  let y = top;
  for (const row of folded(outputs, marks)) {
    y += ROW;
    if (row.circuit === 'fold') {
      drawFold(sheet, [X.load, y], row);
      continue;
    }
    if (y > first) {
      joint(sheet, [X.feed, y - POLE]);
      joint(sheet, [X.back, y]);
    }
    options.drawDriver(row, y);
    drawCircuit(sheet, y, row, marks, options.sinks);
  }
  const supplyTop = y + (marks.timed ? 100 : 60);
  sheet.down(X.feed, first - POLE, supplyTop);
  sheet.down(X.back, first, supplyTop);
  // A transistor output can only pull its load down to 0 V, so the rails change places.
  const [live, poles] = options.sinks ? [X.back, ['0 V', '+']] : [X.feed, ['+', '0 V']];
  sheet.part([live, y + 36], 8, 22);
  sheet.shape([live, y + 25], 'v22');
  sheet.text([live + (options.sinks ? -9 : 9), y + 40], 'fuse', 'small', options.sinks ? 'end' : '');
  if (marks.timed) {
    sheet.part([live, y + 74], 22, 22);
    sheet.text([live, y + 78], 'T', 'name', 'middle');
    sheet.text(
      [live + (options.sinks ? -16 : 16), y + 78],
      "the timer relay's contact",
      'small',
      options.sinks ? 'end' : '',
    );
  }
  supply(sheet, X.feed, X.back, supplyTop, 'Load supply, 12 or 24 V DC', poles);
  return { lastRow: y, bottom: supplyTop + SUPPLY_HEIGHT };
}

function drawCircuit(sheet: Sheet, y: number, output: RelayOutput, marks: Marks, sinks: boolean): void {
  const { signal } = output;
  sheet.wire([
    [CONTACT_AT, y - POLE],
    [CONTACT_AT, y],
    [X.back, y],
  ]);
  contact(sheet, [CONTACT_AT, y - POLE], output.contact === 'NC');
  sheet.across(CONTACT_AT + CONTACT_WIDTH, X.feed, y - POLE);
  for (const [at, name] of [
    [y - POLE, sinks ? 'GND' : 'COM'],
    [y, sinks ? 'out' : output.contact],
  ] as const) {
    sheet.circle([X.outputEdge, at], 3.5);
    sheet.text([X.outputEdge - 6, at - 4], name, 'small', 'end');
  }
  (isLamp(signal) ? lamp : coil)(sheet, [X.load, y]);
  sheet.text([X.load + 16, y - 5], signal, 'name');
  cautionMarks(sheet, [X.back - 18, y - 9], cautionNumbers(marks, signal));
  if (marks.proved.has(signal) && isOutput(signal)) {
    sheet.text([X.load + 16, y + 13], `back contact: ${backContactOf(signal)}`, 'small');
  }
}

/** Draws a module's outputs, whose contacts are inside it. */
export function drawModuleOutputs(sheet: Sheet, top: number, outputs: RelayOutput[], marks: Marks, sinks: boolean) {
  return drawLoads(sheet, top, outputs, marks, {
    sinks,
    drawDriver: (output, y) => sheet.text([CONTACT_AT - 8, y - 6], nameOf(output), '', 'end'),
  });
}

export const relayBoardParts = (outputs: RelayOutput[], logic: string): string[] =>
  groupsOf(outputs, ({ trigger }) => trigger).flatMap((same) => [
    `Relay board, ${logic}, active-${same[0].trigger}, with its own coil supply pin (JD-VCC) and at least ${counted(same.length, 'relay')}`,
    'Relay supply, 5 V, 100 mA for each relay',
  ]);

/** Draws the relay boards that pins drive, one board for each polarity. `logic` labels the pins' own supply. */
export function drawRelayBoards(sheet: Sheet, start: number, outputs: RelayOutput[], marks: Marks, logic: string) {
  const reached = { lastRow: start, bottom: start };
  for (const board of groupsOf(outputs, ({ trigger }) => trigger)) {
    const top = reached.bottom + (reached.bottom > start ? 20 : 0);
    const isActiveLow = board[0].trigger === 'low';
    const link = (y: number, from: string, to: string) => {
      sheet.across(X.arduinoEdge, X.board, y);
      terminal(sheet, [X.arduinoEdge, y], 'right', from);
      terminal(sheet, [X.board, y], 'left', to, true);
    };
    const middle = (X.board + X.outputEdge) / 2;
    sheet.text([middle, top + 18], `Relay board, active-${board[0].trigger}`, 'name', 'middle');
    // VCC comes from the logic supply. If it came from the relay supply, an active-low input would conduct into an
    // Arduino that has lost its power.
    if (isActiveLow) link(top + 40, logic, 'VCC (JD-VCC jumper off)');
    else link(top + 40, 'GND', "inputs' GND");
    const { lastRow, bottom } = drawLoads(sheet, top + 52, board, marks, {
      sinks: false,
      drawDriver(output, y) {
        const blade = y - POLE - 7;
        link(blade, nameOf(output), `IN${board.indexOf(output) + 1}`);
        coil(sheet, [X.board + 60, blade]);
        sheet.across(X.board + 66, CONTACT_AT + 20, blade, 'linkage');
      },
    });
    const edge = lastRow + 34;
    sheet.body([X.board, top], [X.outputEdge, edge]);
    const supplied = supplyUnder(sheet, [middle, edge], ['JD-VCC', 'GND'], 'Relay supply, 5 V');
    reached.lastRow = lastRow;
    reached.bottom = Math.max(bottom, supplied);
  }
  return reached;
}

/** Draws the timer relay that HEARTBEAT keeps energised, and returns the y of its lower edge. */
export function drawTimerRelay(sheet: Sheet, top: number, device: string, pulse: PulseOutput): number {
  const [upper, lower, edge] = [top + 56, top + 80, top + 116];
  const middle = (X.board + X.outputEdge) / 2;
  sheet.body([X.device, top], [X.arduinoEdge, edge]);
  sheet.text([(X.device + X.arduinoEdge) / 2, top + 18], `${device}, again`, 'name', 'middle');
  sheet.body([X.board, top], [X.outputEdge, edge]);
  sheet.text([middle, top + 18], 'Timer relay T, 0.5 s', 'name', 'middle');
  for (const [y, from, to, pole, leads] of [
    [upper, nameOf(pulse), 'TRIG', 'COM', "From the load supply's +"],
    [lower, 'GND', 'GND', 'NO', 'To the fuse, and so to every load'],
  ] as const) {
    sheet.across(X.arduinoEdge, X.board, y);
    terminal(sheet, [X.arduinoEdge, y], 'right', from);
    terminal(sheet, [X.board, y], 'left', to, true);
    sheet.across(y === upper ? CONTACT_AT + CONTACT_WIDTH : CONTACT_AT, X.load - 8, y);
    sheet.circle([X.outputEdge, y], 3.5);
    sheet.text([X.outputEdge - 6, y - 4], pole, 'small', 'end');
    sheet.text([X.load, y + 4], leads);
  }
  sheet.text([(X.arduinoEdge + X.board) / 2, upper - 6], pulse.signal, 'small', 'middle');
  sheet.down(CONTACT_AT, upper, lower);
  contact(sheet, [CONTACT_AT, upper], false);
  coil(sheet, [X.board + 80, upper - 7]);
  sheet.across(X.board + 86, CONTACT_AT + 20, upper - 7, 'linkage');
  sheet.text(
    [X.heading, upper + 4],
    'Each edge restarts the timer. A steady level, high or low, must let it drop.',
    'note',
  );
  sheet.text([X.heading, lower], 'It must not cut the supply of the host or of an I/O module.', 'note');
  return supplyUnder(sheet, [middle, edge], ['V+', 'V−'], "Timer's supply");
}
