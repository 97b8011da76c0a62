import { InputError, quoted } from '../errors.js';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** Matches numbers such as 1,234 and 1.234, where the separator could mark either thousands or decimals. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

/** Returns the decimal mark that a cell uses, or undefined if it has none or is ambiguous. */
export function decimalMarkOf(cell: string): DecimalMark | undefined {
  if (!PLAIN.test(cell) || AMBIGUOUS.test(cell)) return undefined;
  return cell.includes(',') ? ',' : cell.includes('.') ? '.' : undefined;
}

/**
 * Reads a number as people and spreadsheets write it. `what` names the number in error messages. An ambiguous number,
 * such as 1,234 or 1.234, is refused unless `marksDecimals` says that its separator is the decimal mark.
 */
export function parseNumber(written: string, what: string, marksDecimals: (mark: DecimalMark) => boolean): number {
  const text = written.normalize('NFKC').replace('−', '-').trim();
  const ambiguousMark = AMBIGUOUS.exec(text)?.[1] as DecimalMark | undefined;
  if (ambiguousMark && !marksDecimals(ambiguousMark)) {
    throw new InputError(
      `${what}: the ${ambiguousMark === ',' ? 'comma' : 'point'} in ${quoted(text)} could mark decimals or thousands`,
      `Write ${text.replace(ambiguousMark, '')} for thousands, or ${text}0 for decimals.`,
    );
  }
  let value = Number.NaN;
  if (PLAIN.test(text)) value = Number(text.replace(',', '.'));
  else {
    const [, whole, separator = '', fraction = '0'] = GROUPED.exec(text) ?? [];
    if (whole) value = Number(`${whole.replaceAll(separator, '')}.${fraction}`);
  }
  if (Number.isFinite(value)) return value;
  const problem = text ? `${what} cannot be ${quoted(written)}` : `${what} is empty`;
  throw new InputError(problem, 'Give a plain number, with no unit.');
}
