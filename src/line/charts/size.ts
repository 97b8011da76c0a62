import { InputError } from '../../base/errors.js';

/** The rows are limited because a chart's size grows with the square of their number. */
const MOST_ROWS = 300;

export function refuseOversize(rows: number, of: string): void {
  if (rows <= MOST_ROWS) return;
  throw new InputError(
    `the line has ${rows} ${of}, and a chart holds ${MOST_ROWS}`,
    'Chart it in parts, a file for each.',
  );
}
