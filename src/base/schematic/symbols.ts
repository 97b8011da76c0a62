import type { Point, Sheet } from './sheet.js';

export const CONTACT_WIDTH = 36;

/** A terminal on a body's edge, with its name inside the body. */
export function terminal(sheet: Sheet, [x, y]: Point, edge: 'left' | 'right', name: string, small = false): void {
  sheet.circle([x, y], 3.5);
  const place: Point = [x + (edge === 'left' ? 9 : -9), y + 4];
  sheet.text(place, name, small ? 'small' : '', edge === 'left' ? '' : 'end');
}

export function joint(sheet: Sheet, at: Point): void {
  sheet.circle(at, 2.2, 'joint');
}

/** Draws a contact whose left end is `at`. A break contact's blade rests on a hook. A make contact's stands clear. */
export function contact(sheet: Sheet, at: Point, made: boolean, button = false): void {
  sheet.shape(at, made ? 'h6l27 -9m-4 -2v11h7' : 'h6l22 -11m1 11h7');
  if (button) sheet.shape([at[0] + 17, at[1] - (made ? 4 : 6)], `V${at[1] - 15}m-5 3v-3h10v3`);
}

export function lamp(sheet: Sheet, [x, y]: Point): void {
  sheet.circle([x, y], 8);
  sheet.shape([x - 5.6, y - 5.6], 'l11.2 11.2m0 -11.2l-11.2 11.2');
}

export function coil(sheet: Sheet, at: Point): void {
  sheet.part(at, 12, 20);
}

export function resistor(sheet: Sheet, at: Point): void {
  sheet.part(at, 24, 8);
}

/** Numbered triangles, going leftwards from a point. */
export function cautionMarks(sheet: Sheet, [right, y]: Point, numbers: readonly number[]): void {
  for (const [index, number] of numbers.toReversed().entries()) {
    const x = right - 24 * index;
    sheet.shape([x, y - 12], 'l11 19h-22z', 'caution');
    sheet.text([x, y + 5], number, 'number', 'middle');
  }
}

export const SUPPLY_HEIGHT = 40;

/** A supply with its two terminals on top, at `left` and `right`. */
export function supply(sheet: Sheet, left: number, right: number, top: number, name: string, poles: string[]): void {
  const middle = (left + right) / 2;
  const half = Math.max((right - left) / 2 + 18, 66);
  sheet.body([middle - half, top], [middle + half, top + SUPPLY_HEIGHT], 'supply');
  for (const [index, x] of [left, right].entries()) {
    sheet.circle([x, top], 3.5);
    sheet.text([x, top + 16], poles[index], 'small', 'middle');
  }
  sheet.text([middle, top + 32], name, '', 'middle');
}

/** Draws a supply under a body, wired to two terminals on the body's lower edge. Returns the supply's lower edge. */
export function supplyUnder(sheet: Sheet, [middle, edge]: Point, names: [string, string], name: string): number {
  const top = edge + 26;
  const [left, right] = [middle - 30, middle + 30];
  for (const [index, x] of [left, right].entries()) {
    sheet.down(x, edge, top);
    sheet.circle([x, edge], 3.5);
    sheet.text([x, edge - 8], names[index], 'small', 'middle');
  }
  supply(sheet, left, right, top, name, ['+', '0 V']);
  return top + SUPPLY_HEIGHT;
}
