import type { Bit } from '../../base/signals/names.js';

export interface ChipInfo {
  path: string;
  /** The name that the kernel driver gives the chip, such as `pinctrl-bcm2711`. */
  label: string;
  lines: number;
}

export interface LineWanted {
  pin: number;
  /** An output starts at this level, with no glitch. Without `drive`, the line is an input and reports its edges. */
  drive?: Bit;
  bias?: 'up' | 'down' | undefined;
}

export interface Edge {
  pin: number;
  level: Bit;
  /** How long ago the kernel saw it. */
  ageMs: number;
}

/**
 * The lines that we have requested. Levels are electrical, and in the order of the request. Any method may throw a
 * system call's error.
 */
export interface HeldLines {
  levels(): ArrayLike<number>;
  /** Sets outputs. Each `index` is the line's position in the request. */
  drive(levels: readonly (readonly [index: number, level: Bit])[]): void;
  /** Returns the edges that have come since the last call, oldest first. */
  edges(): Edge[];
  release(): void;
}

/** What the driver needs of GPIO chips, real or fake. */
export interface GpioBinding {
  paths(): string[];
  info(path: string): ChipInfo;
  /** Returns the name of whatever holds the line, or undefined if the line is free. */
  holder(path: string, pin: number): string | undefined;
  request(path: string, lines: readonly LineWanted[], onEdge: () => void): HeldLines;
}

/** The kernel's limit for one request. */
export const MOST_LINES = 64;
