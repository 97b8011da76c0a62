import { markup } from '../files/markup.js';
import { groupsOf } from '../signals/groups.js';
import { factsOf, relayOf } from '../signals/names.js';
import { cautionNumbers, type Marks } from './hardware.js';
import { drawFold, folded } from './runs.js';
import { type Sheet, X } from './sheet.js';
import { CONTACT_WIDTH, cautionMarks, contact, joint, resistor, terminal } from './symbols.js';
import { type SwitchInput, type Terminal, whenMade } from './terminals.js';

const ROW = 32;
const CONTACT_AT = X.common + 14;
const WORDS_AT = CONTACT_AT + CONTACT_WIDTH + 8;

/** A terminal's label, such as `DI1 · input 0`. A pin is labelled with its marking alone. */
export function nameOf({ marking, terminal }: Terminal): string {
  if (!marking) return terminal;
  return terminal.startsWith('pin') ? marking : `${marking} · ${terminal}`;
}

/** Draws contacts down the device's left edge, with one ladder for each common. Returns the y that it reached. */
export function drawInputs(sheet: Sheet, top: number, inputs: readonly SwitchInput[], marks: Marks): number {
  let y = top;
  for (const ladder of groupsOf(inputs, ({ common }) => common)) {
    const first = y + ROW;
    let previous: string | undefined;
    for (const row of folded(ladder, marks)) {
      y += ROW;
      if (row.circuit === 'fold') drawFold(sheet, [WORDS_AT + 4, y], row);
      else if (row.terminal === previous) {
        y -= 10;
        sheet.text([WORDS_AT, y - 5], `and ${row.signal}, from the same contact`, 'note');
        cautionMarks(sheet, [X.device - 18, y - 9], cautionNumbers(marks, row.signal));
      } else {
        if (y > first) joint(sheet, [X.common, y]);
        y = drawRung(sheet, y, row, cautionNumbers(marks, row.signal));
        previous = row.terminal;
      }
    }
    y += 26;
    sheet.wire([
      [X.common, first],
      [X.common, y],
      [X.device, y],
    ]);
    terminal(sheet, [X.device, y], 'left', ladder[0].common);
  }
  return y;
}

function drawRung(sheet: Sheet, y: number, input: SwitchInput, cautions: number[]): number {
  const { signal, madeAt } = input;
  // Contacts are drawn at rest. Most signals are then 0, but a relay is de-energised, so its back contact reads 1.
  const atRest = relayOf(signal) ? 1 : 0;
  sheet.across(X.common, CONTACT_AT, y);
  contact(sheet, [CONTACT_AT, y], madeAt === atRest, factsOf(signal).button);
  sheet.across(CONTACT_AT + CONTACT_WIDTH, X.device, y);
  const name = markup`<tspan class="name">${signal}</tspan>`;
  sheet.text([WORDS_AT, y - 5], markup`${name} <tspan class="small">made when ${whenMade(input)}</tspan>`);
  terminal(sheet, [X.device, y], 'left', nameOf(input));
  cautionMarks(sheet, [X.device - 18, y - 9], cautions);
  if (input.resistor === 'pull-up')
    sheet.text([X.device + Math.max(36, 15 + 7 * nameOf(input).length), y + 4], 'pull-up', 'small');
  if (input.resistor !== 'pull-down') return y;

  const tap = X.device - 110;
  joint(sheet, [tap, y]);
  sheet.wire([
    [tap, y],
    [tap, y + 16],
    [X.device, y + 16],
  ]);
  resistor(sheet, [tap + 55, y + 16]);
  sheet.text([tap - 6, y + 19], '10 kΩ', 'small', 'end');
  terminal(sheet, [X.device, y + 16], 'left', 'GND', true);
  return y + 16;
}
