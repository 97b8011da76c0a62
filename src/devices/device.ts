// The drivers, one folder for each kind of device. This file says what a kind must give, and kinds.ts lists them.

import type { z } from 'zod';
import type { Hardware } from '../base/schematic/hardware.js';
import type { Levels } from '../base/signals/names.js';
import type { Clock } from '../base/time/clock.js';
import type { WaitContext } from '../base/time/until.js';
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

/** Returns the first address key that a wire sets but its driver does not have. `own` holds the driver's keys. */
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
  /** A function that makes TCP connections, to use instead of the system's. */
  tcpBinding?: unknown;
  /** The door link's key, in place of the rig's. */
  linkKey?: string;
}

export type ProbeContext = Omit<DeviceContext, 'platform'> & WaitContext;

export interface ChipReport {
  path: string;
  label: string | null;
  lines: number | null;
  held: HeldLine[];
  /** Why the chip could not be examined, or null if it could. */
  problem: string | null;
}

export interface HeldLine {
  pin: number;
  /** The name under which the line's holder registered with the kernel. */
  holder: string;
  /** Null if the kernel itself holds the line, or if another user's process does and we are not root. */
  process: { id: number; name: string } | null;
}

/** What `doctor` has found out about a device so far. */
export interface Seen {
  /** Why it could not be reached, if it could not. */
  cause: string | undefined;
  /** True if the device answered some requests but not all. */
  unsteady: boolean;
  levels: Levels<string>;
}

/**
 * A way in which a device differs from its settings. `words` says which rig file key corrects it. If there is a
 * `cause`, the device must not be used until it is corrected.
 */
export interface Quirk {
  words: string;
  cause?: string;
}

/** One `type` of device in the rig file. Importing a kind is cheap, because only `create` loads its driver. */
export interface DeviceKind<Settings extends { type: string } = { type: string }, Keys extends z.ZodRawShape = NoKeys> {
  /** A strict object whose `type` is a literal. */
  readonly settings: z.ZodType<Settings>;
  /** The optional keys that say where a signal is on the device. Kinds that share a key must share its schema. */
  readonly address: Keys;
  /** Returns the address that is `by` terminals further on. It is used to wire a range of doors. */
  along(address: Address<Keys>, by: number): Address<Keys>;
  /** False if the door sequence is safe without this device, so that losing it only raises an alarm. */
  readonly vital: boolean;
  /** The terminal that a wire lands on, such as `coil 3`. Throws InputError if the device cannot carry the wire. */
  terminal(settings: Settings, wire: Wire<Keys>): string;
  /** Where the device is reached: its port or address, and its unit. Devices with one endpoint share terminals. */
  endpoint(settings: Settings): string;
  /** The serial port that it opens, if any. Only devices of one kind can share a port. */
  port?(settings: Settings): string;
  /** Throws InputError if `spec` conflicts with the devices of this kind that come before it in the rig file. */
  check?(spec: DeviceSpec<Settings, Keys>, earlier: readonly DeviceSpec<Settings, Keys>[]): void;
  /** True if its outputs stay as they are when the host dies. A driver that finds this out later raises an alarm. */
  holdsOutputs(settings: Settings): boolean;
  /** What the person at the bench should know before anything moves. */
  warnings?(spec: DeviceSpec<Settings, Keys>, context: Pick<DeviceContext, 'gpioBinding'>): string[];
  /** Makes all of a rig's devices of this kind in one call, so that they can share a bus. */
  create(specs: readonly DeviceSpec<Settings, Keys>[], context: DeviceContext): Promise<Device[]>;
  /** Describes the device for the wiring diagram and the parts list. */
  hardware(settings: Settings): Hardware<Wire<Keys>>;

  // The remaining members are for `doctor`. It gives a driver no outputs, because the driver would turn them off.
  /** Lists this machine's GPIO chips, whether or not a rig uses them. */
  survey?(context: Pick<DeviceContext, 'gpioBinding'>): Promise<ChipReport[]>;
  /** Picks an unused input to read, for a device that sends nothing unless it has an input. */
  spareInput?(wires: readonly Wire<Keys>[]): Wire<Keys>;
  /** The settings under which its outputs can be read as inputs. */
  outputsAsInputs?(settings: Settings): Settings;
  /** The settings under which it reads its outputs back after every scan. */
  watchingOutputs?(settings: Settings): Settings;
  /** Finds out which firmware the device runs, and returns any warnings about it. */
  identify?(settings: Settings, context: ProbeContext): Promise<{ sketch: string | null; warnings: string[] }>;
  /** Looks for the quirks of known devices, by reading only. `all` are the rig's devices of this kind. */
  recognise?(spec: DeviceSpec<Settings, Keys>, seen: Seen, all: Settings[], context: ProbeContext): Promise<Quirk[]>;
  /** Looks for a silent device under other settings, by reading only. `all` are the rig's devices of this kind. */
  search?(settings: Settings, all: Settings[], context: ProbeContext): Promise<Partial<Settings> | undefined>;
  /** Turns the message of an InputError from `create` into the failure that `doctor` reports. */
  explainCreateError?(reason: string): Failure;
}
