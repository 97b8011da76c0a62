import { InputError, quoted } from '../errors.js';

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
const UNIT_MS: Record<string, number> = { us: 0.001, µs: 0.001, ms: 1, s: 1000, min: 60_000, h: 3_600_000 };

/** Reads `250ms`, `3.5s`, `2min` or `1h` as milliseconds. */
export function parseDuration(written: unknown): number {
  const text = String(written).trim();
  const [, number, unit] = /^(\d+(?:[.,]\d+)?|\.\d+)\s*([a-zµ]*)$/i.exec(text) ?? [];
  if (number === undefined) {
    throw new InputError(`${quoted(text)} is not a duration`, 'Write a number, zero or more, and a unit: 250ms, 3.5s.');
  }
  if (!unit) throw new InputError(`the duration ${quoted(text)} has no unit`, `Write ${number}s or ${number}ms.`);
  const scale = Object.hasOwn(UNIT_MS, unit.toLowerCase()) ? UNIT_MS[unit.toLowerCase()] : undefined;
  if (scale === undefined) throw new InputError(`${quoted(unit)} is not a unit of time`, 'Use ms, s, min or h.');
  if (/^[1-9]\d{0,2},\d{3}$/.test(number)) {
    throw new InputError(
      `the comma in ${quoted(text)} could mark decimals or thousands`,
      `Write ${number.replace(',', '.')}${unit} or ${number.replace(',', '')}${unit}.`,
    );
  }
  const ms = roundToMicrosecond(Number(number.replace(',', '.')) * scale);
  if (!Number.isFinite(ms)) throw new InputError(`the duration ${quoted(text)} is too long`, 'Write a shorter one.');
  return ms;
}

/** The shortest exact form that `parseDuration` reads back. */
export function formatDuration(ms: number): string {
  if (ms >= 3_600_000 && ms % 3_600_000 === 0) return `${ms / 3_600_000}h`;
  return ms >= 1000 && Number.isInteger(ms) ? `${ms / 1000}s` : `${roundToMicrosecond(ms)}ms`;
}

export function roundToMicrosecond(ms: number): number {
  return Math.round(ms * 1000) / 1000;
}

/** Formats a measured time for people to read, in a unit that suits its size. */
export function formatMs(ms: number): string {
  if (ms >= 600_000) return ms >= 7_200_000 ? `${(ms / 3_600_000).toFixed(1)} h` : `${(ms / 60_000).toFixed(1)} min`;
  if (Math.abs(ms) >= 999.5) return `${(ms / 1000).toFixed(2)} s`;
  return `${Number(ms.toPrecision(3))} ms`;
}

/** A moment on a trace's clock. */
export const formatMoment = (t: number): string => `${(t / 1000).toFixed(3)} s`;
