import type { Bit } from '../../base/signals/names.js';

export interface ChipInfo {
  path: string;
  /** Its driver's name for it, such as `pinctrl-bcm2711`. */
  label: string;
  lines: number;
}

export interface LineWanted {
  pin: number;
  /** An output starts at this level, with no moment at the other. An input has none, and reports its edges. */
  drive?: Bit;
  bias?: 'up' | 'down' | undefined;
}

export interface Edge {
  pin: number;
  level: Bit;
  /** How long ago the kernel saw it. */
  ageMs: number;
}

/** Lines that are ours. Levels are electrical, in the order of the request. Each call may throw as a system call does. */
export interface HeldLines {
  levels(): ArrayLike<number>;
  /** By each line's place in the request. */
  drive(levels: readonly (readonly [index: number, level: Bit])[]): void;
  /** Those that have come since the last call, oldest first. */
  edges(): Edge[];
  release(): void;
}

/** What the driver needs of GPIO chips, real or fake. */
export interface GpioBinding {
  paths(): string[];
  info(path: string): ChipInfo;
  /** The name that the line's user gave, if it has one. */
  holder(path: string, pin: number): string | undefined;
  request(path: string, lines: readonly LineWanted[], onEdge: () => void): HeldLines;
}

/** The kernel's limit for one request. */
export const MOST_LINES = 64;
