// The interface between the loop and a device. The hardware drivers and the simulated plant both implement it, so the
// loop depends on neither.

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
   * Sets outputs, ahead of any read that is waiting. The driver calls `done` exactly once: when the device has
   * confirmed the outputs, or just after the driver has reported `lost`. Only one write is under way at a time, and its
   * values are all 0 or all 1. The driver must write an output even if it is already on, because the output may have
   * dropped without the driver knowing.
   */
  write(changes: Levels<DrivenName>, done: () => void): void;
  /**
   * Tells the driver that an output in the current write should no longer be turned on. Only a driver that sends a
   * write in several parts needs this.
   */
  withdraw?(output: DrivenName): void;
  /** Turns every output off if the device can be reached, and disconnects. The promise settles in a bounded time. */
  close(): Promise<void>;
}

export interface DeviceListener {
  /**
   * Reports that the device is healthy, and that its inputs had these levels at time `at` or later. For a polled read,
   * `at` is when the request was sent. The first sample after `open` or `lost` has every input. Later samples have only
   * the changes, and are often empty. `edgesAt` has the exact time of each change, where the device knows it.
   */
  sampled(changes: Levels<string>, at: number, roundTripMs?: number, edgesAt?: Record<string, number>): void;
  /**
   * Reports that the device's inputs cannot be trusted. The driver forgets what it wrote, so every output is off when
   * it gives its next sample.
   */
  lost(failure: Failure): void;
  /** Reports a problem that a person should know of, but that leaves the device usable. `null` clears that `id`. */
  alarm(id: string, text: string | null): void;
  /** Reports information that is not a signal, such as a train's number. */
  noted(note: DeviceNote): void;
  /** Reports that an output still reads at the wrong `level` after a second write. Null means it now reads right. */
  stuck?(output: OutputName, level: Bit | null): void;
  /**
   * Returns false while the inputs have not been read again after a stall. A driver that is waiting to turn an output
   * on must then read its inputs, and ask again.
   */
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

/** Why a device was lost. Programs test `cause`. `reason` is for people, and gives the first thing to try. */
export interface Failure {
  cause: string;
  reason: string;
  advice?: Advice | undefined;
}
