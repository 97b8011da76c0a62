import { InvalidArgumentError } from 'commander';
import { InputError } from '../../base/errors.js';
import { LINES, type LineNumber } from '../../base/platform/variants.js';
import { formatDuration, parseDuration } from '../../base/time/duration.js';

/** Parses a flag's duration to milliseconds. */
export function durationOption(leastMs = 0, mostMs = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    let ms: number;
    try {
      ms = parseDuration(text);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(`\n  ${error.problem}. ${error.mend}`) : error;
    }
    if (ms < leastMs) throw new InvalidArgumentError(`Give at least ${formatDuration(leastMs)}.`);
    if (ms > mostMs) throw new InvalidArgumentError(`Give at most ${formatDuration(mostMs)}.`);
    return ms;
  };
}

export function numberOption(least: number, most: number, kind: 'number' | 'whole number' = 'number') {
  return (text: string): number => {
    const value = (kind === 'number' ? /^-?(\d+\.?\d*|\.\d+)$/ : /^-?\d+$/).test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a ${kind} from ${least} to ${most}.`);
  };
}

export const integerOption = (least: number, most: number) => numberOption(least, most, 'whole number');

/** Port 0 asks the system for a free one. */
export const portOption = integerOption(0, 65_535);

export const LINE_CHOICES = `${LINES.slice(0, -1).join(', ')} or ${LINES.at(-1)}`;

export function lineOption(text: string): LineNumber {
  const line = LINES.find((each) => /^\d+$/.test(text) && each === Number(text));
  if (line === undefined) throw new InvalidArgumentError(`Give ${LINE_CHOICES}.`);
  return line;
}

/** Parses a flag that may be repeated, or given a list with commas. */
export const listOption = (text: string, earlier: string[] = []) => [...earlier, ...text.split(',')];

/** Parses a flag that may be repeated, and whose value may hold a comma. */
export const repeatedOption = (text: string, earlier: string[] = []) => [...earlier, text];
