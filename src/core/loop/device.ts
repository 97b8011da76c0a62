// What the loop needs of a device. The drivers and the plant both give it, so the loop knows neither.

import type { Bit, DrivenName, Levels, OutputName } from '../../base/signals/names.js';

/**
 * Anything that carries signals: a Modbus module, an Arduino, a serial link, the mock.
 * Values are logical and keyed by signal name: a driver applies each wire's `invert` itself.
 */
export interface Device {
  readonly name: string;
  /** The bench counts the device lost when its newest sample is older than this. */
  readonly staleAfterMs: number;
  /** Connects, and keeps reconnecting until closed. Every connection starts by turning every output off. */
  open(listener: DeviceListener): void;
  /**
   * Sets outputs, ahead of any waiting read. Calls `done` once: when the device has confirmed them, or just after
   * reporting `lost`. One write is under way at a time, and its values are all 0 or all 1. An output that is on already is written
   * again, since it may have dropped unseen.
   */
  write(changes: Levels<DrivenName>, done: () => void): void;
  /** An output of the write that is under way is no longer wanted on. For a driver that sends a write in parts. */
  withdraw?(output: DrivenName): void;
  /** Turns every output off if the device can be reached, and lets go of it. Settles in bounded time. */
  close(): Promise<void>;
}

export interface DeviceListener {
  /**
   * The device is healthy, and its inputs were so at `at` or later: stamp a polled read when it is sent.
   * The first sample after `open` or `lost` has every input; later ones have only the changes, often none.
   * `edgesAt` has the exact time of each change whose time is known.
   */
  sampled(changes: Levels<string>, at: number, roundTripMs?: number, edgesAt?: Record<string, number>): void;
  /** Its inputs cannot be trusted. The driver forgets what was written, so outputs are off when it next samples. */
  lost(failure: Failure): void;
  /** Something a person should know that leaves the device usable. `null` withdraws the alarm of that `id`. */
  alarm(id: string, text: string | null): void;
  /** Words that come beside the signals. */
  noted(note: DeviceNote): void;
  /** An output still reads at this level after being written again. Null says that it reads right now. */
  stuck?(output: OutputName, level: Bit | null): void;
  /** False while the bench's inputs are old. A driver that has an on waiting must then read, and ask again. */
  mayRaise?(): boolean;
}

export type DeviceNote = { train: string | null } | { text: string };

/** What `doctor` knows of a lost device's surroundings. */
export interface Surroundings {
  /** The serial port that the device is on, if it is on one. */
  port: string | undefined;
  /** The serial ports that are here. */
  ports: readonly string[];
  /** A device that answers on the same bus, if any. */
  neighbour: string | undefined;
}

export type Advice = (surroundings: Surroundings) => string[];

/** Why a device was lost. Programs go by `cause`. `reason` is for people, and gives the first thing to try. */
export interface Failure {
  cause: string;
  reason: string;
  advice?: Advice | undefined;
}
