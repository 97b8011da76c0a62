import { z } from 'zod';
import { quoted } from '../errors.js';
import { isMapping } from '../files/tidy.js';
import { CLOSE_TRIES, CLOSES, DEFAULT_TIMING, DOOR_ORDERS, SUPERVISIONS } from '../platform/settings.js';
import { LINES } from '../platform/variants.js';
import { isInput, isOutput, type Levels, MOST_DOORS } from '../signals/names.js';

export const TRACE_VERSION = 1;
/** The id of the alarm that marks where a recorder lost records. Until it clears, the records restate the levels. */
export const RECORDS_LOST = 'records-lost';

const [number, text] = [z.number(), z.string()];
/** The reader accepts any word here, because a later release may write new ones. */
const word = <Word extends string>() => text as z.ZodType<string> as z.ZodType<Word>;

const levels = <Name extends string>(known: (name: string) => name is Name) =>
  z.custom<Levels<Name>>().check(({ value, issues }) => {
    const entries: [string, unknown][] = isMapping(value) ? Object.entries(value) : [['', value]];
    const bad = entries.find(([name, bit]) => !known(name) || (bit !== 0 && bit !== 1));
    if (!bad) return;
    const message = known(bad[0]) ? `${bad[0]} is neither 0 nor 1` : `unknown signal ${quoted(bad[0])}`;
    issues.push({ code: 'custom', input: value, message });
  });

const edgeWindow = z.tuple([number, number]);
export type EdgeWindow = z.output<typeof edgeWindow>;

/** Times are in milliseconds. */
const settings = {
  close: z.enum(CLOSES),
  timing: z.object({
    dwell: number,
    signalRoomDelay: number,
    followTimeout: number,
    reopenConfirm: number,
    retryWait: number,
    psdStroke: number.default(DEFAULT_TIMING.psdStroke),
    trainStroke: number.default(DEFAULT_TIMING.trainStroke),
    lampWarning: number.default(DEFAULT_TIMING.lampWarning),
  }),
};

/** What a reader needs to know of the rig. It holds no key or password. */
const rig = z.object({
  name: text,
  line: z.literal(LINES),
  ...settings,
  doors: z.int().min(1).max(MOST_DOORS),
  doorOrders: z.enum(DOOR_ORDERS),
  supervision: z.enum(SUPERVISIONS).default('basic'),
  closeTries: z.int().min(CLOSE_TRIES.least).max(CLOSE_TRIES.most).default(CLOSE_TRIES.usual),
  devices: z.array(z.object({ name: text, type: text, endpoint: text, signals: z.array(text) })),
  /** The inputs that the plant simulates. */
  simulated: z.array(text),
  /** Whether the devices were fakes, with the plant driving their terminals. */
  emulated: z.boolean().optional(),
});

/** A trace file is JSON Lines: this header, then records in time order. */
export const headerSchema = z.object({
  format: z.literal('psdctl-trace'),
  version: z.int().min(1),
  /** The wall-clock time of the start, for people to read. No measurement uses it. */
  startedAt: text.optional(),
  time: z.enum(['real', 'virtual']),
  /** This is absent if the trace was not made by this controller. */
  rig: rig.optional(),
  /** The latches that were already set at the start, kept from an earlier run. */
  latched: z.array(text).optional(),
});

export const FIELDS = {
  /**
   * Inputs that changed together. The first such record has every input. For a wired input, `edges` has the earliest
   * and the latest time at which it can have changed at its terminal. The two are equal if the kernel timed the edge.
   */
  inputs: { set: levels(isInput), edges: z.record(text, edgeWindow).optional() },
  /** Outputs that the controller changed together. The first such record has every output. */
  outputs: { set: levels(isOutput) },
  /** A device confirmed that it has set these outputs. */
  written: { device: text, set: levels(isOutput) },
  /** The active leaf states, as dotted paths, of each statechart that moved. */
  states: { charts: z.record(text, z.array(text)) },
  /** An alarm was raised. If `text` is null, the alarm was cleared. */
  alarm: { id: text, text: text.nullable() },
  /** Why there is no speed code, and what staff should do. Both are empty while it is sent. */
  withheld: { reasons: z.array(text), advice: z.array(text) },
  /** The health of a device, or of the plant's `twc` or `radio` link. */
  link: { name: text, up: z.boolean(), reason: text.optional() },
  /** An operator's action and its result. `by` says where it came from, such as `panel`. */
  control: {
    by: text,
    control: text,
    value: z.union([text, number, z.boolean()]).optional(),
    refused: text.optional(),
  },
  /** The settings were changed during the run. These replace the ones in the header. */
  settings,
  /** The dwell count started, or was changed. `ms` is what is left of it. */
  dwell: { ms: number },
  /** The driver pressed close or reopen. Only the plant can know this. */
  button: { button: word<'close' | 'reopen'>() },
  /** The berthed train's number. */
  train: { number: text.nullable() },
  /**
   * The motion of the simulated train's front: `x` in metres past the stopping point, `v` in m/s and `a` in m/s². The
   * values apply until the next such record.
   */
  motion: { phase: word<TrainPhase>(), x: number, v: number, a: number },
  /** Simulated door leaves started to move between two positions (0 is shut, 1 is open). They will arrive in `ms`. */
  leaves: { doors: z.union([z.literal('train'), z.array(number)]), from: number, to: number, ms: number },
  /** The lamp in the simulated train's cab that says its doors are shut. */
  cab: { departureLamp: z.boolean() },
  note: { text },
};

type Fields = typeof FIELDS;
export type TraceEvent = { [Kind in keyof Fields]: { kind: Kind } & z.output<z.ZodObject<Fields[Kind]>> }[keyof Fields];
/** `t` is milliseconds on a monotonic clock since the run began. */
export type TraceRecord = { t: number } & TraceEvent;
export type TraceHeader = z.output<typeof headerSchema>;
export type RigSummary = z.output<typeof rig>;
export type TrainPhase = 'away' | 'approaching' | 'standing' | 'leaving';

export type TraceListener = (record: TraceRecord) => void;

/** The only reason in a `withheld` record that is a normal part of a stop, and not something that held the train up. */
export const SIGNAL_ROOM_DELAY = "the signal room's delay is running";
