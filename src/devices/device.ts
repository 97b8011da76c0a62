// The drivers, one folder for each kind of device. This file says what a kind must give, and kinds.ts lists them.

import type { z } from 'zod';
import type { Hardware } from '../base/schematic/hardware.js';
import type { Levels } from '../base/signals/names.js';
import type { Clock } from '../base/time/clock.js';
import type { Patience } from '../base/time/until.js';
import type { Device, Failure } from '../core/loop/device.js';
import type { FrameLog } from './tap.js';

/** One signal's connection to a device, as the rig file gives it. */
export type Wire<Keys extends z.ZodRawShape = NoKeys> = Address<Keys> & {
  /** A signal's name, or `ATC_BACK` and the like for a relay's back contact. */
  signal: string;
  direction: 'input' | 'output';
  invert: boolean;
};

type NoKeys = Record<never, z.ZodType>;
export type Address<Keys extends z.ZodRawShape> = { [Key in keyof Keys]?: z.output<Keys[Key]> };

/** The first key that a wire sets and that is not one of its driver's. */
export function strayKey({ signal: _, direction: __, invert: ___, ...address }: Wire, own: object): string | undefined {
  return Object.entries(address).find(([key, set]) => !(key in own) && set !== undefined && set !== false)?.[0];
}

export interface DeviceSpec<Settings = { type: string }, Keys extends z.ZodRawShape = NoKeys> {
  name: string;
  settings: Settings;
  wires: readonly Wire<Keys>[];
}

/** What the platform knows, for links that check or report it. */
export interface PlatformFacts {
  /** The berthed train's number, when the TWC link or the plant gives one. */
  train(): string | null;
  /** The present value of any input or output. */
  level(signal: string): boolean;
}

export interface DeviceContext {
  clock: Clock;
  platform: PlatformFacts;
  /** The folder that the rig file's relative paths start from. */
  folder: string;
  /** A serialport binding to use instead of the system's, such as the mock binding. */
  serialBinding?: unknown;
  /** Chips to use instead of the system's, such as the fake ones. */
  gpioBinding?: unknown;
  frames?: FrameLog | undefined;
  /** Makes TCP connections instead of the system. */
  tcpBinding?: unknown;
  /** The door link's key, in place of the rig's. */
  linkKey?: string;
}

export type ProbeContext = Omit<DeviceContext, 'platform'> & Patience;

export interface ChipReport {
  path: string;
  label: string | null;
  lines: number | null;
  held: HeldLine[];
  /** Why it cannot be looked at. */
  problem: string | null;
}

export interface HeldLine {
  pin: number;
  /** The name that its holder gave the kernel. */
  holder: string;
  /** Null for the kernel's own lines, and for another user's unless we are root. */
  process: { id: number; name: string } | null;
}

/** What `doctor` has found of a device so far. */
export interface Seen {
  /** Why it could not be reached, if it could not. */
  cause: string | undefined;
  /** It answered, but not every time. */
  unsteady: boolean;
  levels: Levels<string>;
}

/** How a device differs from its settings, and the key that puts that right. With a `cause`, it must not be used so. */
export interface Quirk {
  words: string;
  cause?: string;
}

/** A `type` of the rig file's devices. Importing one is cheap: `create` loads the driver. */
export interface DeviceKind<Settings extends { type: string } = { type: string }, Keys extends z.ZodRawShape = NoKeys> {
  /** A strict object whose `type` is a literal. */
  readonly settings: z.ZodType<Settings>;
  /** The keys that place a signal on it, each optional. Kinds that share a key must share its schema. */
  readonly address: Keys;
  /** The address `by` terminals further on, for a range of doors. */
  along(address: Address<Keys>, by: number): Address<Keys>;
  /** False when the sequence is safe without it, so that losing it is an alarm and no more. */
  readonly vital: boolean;
  /** The terminal that a wire lands on, such as `coil 3`. Throws InputError if the device cannot carry the wire. */
  terminal(settings: Settings, wire: Wire<Keys>): string;
  /** The port or address, and unit, that it is reached at. Two devices with the same one share their terminals. */
  endpoint(settings: Settings): string;
  /** The serial port that it opens, if any. Only devices of one kind can share a port. */
  port?(settings: Settings): string;
  /** Throws InputError if `spec` cannot stand beside the devices of this kind that come before it. */
  check?(spec: DeviceSpec<Settings, Keys>, earlier: readonly DeviceSpec<Settings, Keys>[]): void;
  /** True if its outputs stay as they are when the host dies. A driver that finds this out later raises an alarm. */
  holdsOutputs(settings: Settings): boolean;
  /** What the person at the bench should know before anything moves. */
  warnings?(spec: DeviceSpec<Settings, Keys>, context: Pick<DeviceContext, 'gpioBinding'>): string[];
  /** All of a rig's devices of this kind at once, so that they can share a bus. */
  create(specs: readonly DeviceSpec<Settings, Keys>[], context: DeviceContext): Promise<Device[]>;
  /** How it is wired, drawn and bought. */
  hardware(settings: Settings): Hardware<Wire<Keys>>;

  // The rest are for `doctor`, which gives a driver no outputs, since it would turn them off.
  /** The GPIO chips that are here, whether or not a rig uses them. */
  survey?(context: Pick<DeviceContext, 'gpioBinding'>): Promise<ChipReport[]>;
  /** A spare input, for a device that shows no sign of life without one. */
  spareInput?(wires: readonly Wire<Keys>[]): Wire<Keys>;
  /** The settings under which its outputs can be read as inputs. */
  outputsAsInputs?(settings: Settings): Settings;
  /** The settings under which it reads its outputs back after every scan. */
  watchingOutputs?(settings: Settings): Settings;
  /** The firmware that it runs, and what is wrong with that. */
  identify?(settings: Settings, context: ProbeContext): Promise<{ sketch: string | null; warnings: string[] }>;
  /** Looks for the quirks of known devices, by reading only. `all` are the rig's devices of this kind. */
  recognise?(spec: DeviceSpec<Settings, Keys>, seen: Seen, all: Settings[], context: ProbeContext): Promise<Quirk[]>;
  /** Looks for a silent device under other settings, by reading only. `all` are the rig's devices of this kind. */
  search?(settings: Settings, all: Settings[], context: ProbeContext): Promise<Partial<Settings> | undefined>;
  /** What it means when `create` throws InputError. */
  unmade?(reason: string): Failure;
}
