import type { Waves } from '../../base/waves/scope.js';
import type { Switch } from '../../core/loop/operator.js';
import type { Share } from '../../judges/latency/measure.js';
import type { CaseName } from '../../world/commands.js';
import type { PlantLink } from '../../world/plant/actions.js';

/** All that the page shows, at one moment. Times are milliseconds on the trace's clock. */
export interface Picture {
  now: number;
  name: string;
  summary: string;
  /** Nothing that the inputs say can be trusted. */
  stale: boolean;
  code: { sent: boolean; onOverride: boolean; withheld: string[]; advice: string[] };
  dwell: { lamp: boolean; flashing: boolean; leftMs: number | null; lengthMs: number };
  /** Where each switch was turned on, or null while it is off. */
  switches: Record<Switch, string | null>;
  train: TrainPicture;
  doors: DoorPicture[];
  inputs: Lamp[];
  relays: Lamp[];
  links: LinkPicture[];
  charts: ChartPicture[];
  alarms: { text: string; since: number }[];
  /** The log and the stops are both listed newest first. */
  log: LogEntry[];
  stops: StopPicture[];
  cases: CasePicture[];
  waves: Waves;
  simulated: Simulated;
}

export interface TrainPicture {
  headline: string;
  detail: string;
  /** The head, in metres past the stopping point. Null with no train. */
  x: number | null;
  /** False if the train's position is unknown, and a track circuit shows only that it is somewhere at the platform. */
  located: boolean;
  opening: number;
}

export interface DoorPicture {
  state: 'locked' | 'unlocked' | 'obstructed' | 'isolated' | 'unknown';
  /** How far open the door is, from 0 (shut) to 1 (fully open). */
  opening: number;
  /** An obstacle has been put in the simulated doorway. */
  obstacle?: true;
}

export interface Lamp {
  name: string;
  /** What the signal's present level means, in words. */
  meaning: string;
  on: boolean;
}

export interface LinkPicture {
  name: string;
  detail: string;
  state: 'up' | 'lost' | 'connecting';
  /** The simulated link that the page can cut. */
  cuts?: PlantLink;
}

export interface ChartPicture {
  title: string;
  /** `label` names a region of the chart, or the doors that are in this state. `path` is the state's path. */
  rows: { label: string; path: string[] }[];
}

export interface LogEntry {
  t: number;
  text: string;
  alarm: boolean;
}

export interface Latency {
  ms: number;
  figure: string;
  shares: { share: Share; ms: number }[];
  words: string;
}

export interface StopPicture extends Latency {
  stop: number;
  train: string | null;
  way: string;
  closedAt: number;
  remark: string;
}

export interface CasePicture {
  name: CaseName | 'sequential';
  description: string;
  state: 'running' | 'next' | 'idle';
  /** How many stops were undisturbed. `mean` is the mean of those stops. */
  count: number;
  mean: Latency | null;
}

/** Which parts are simulated. The page offers controls only for those. */
export interface Simulated {
  arrivals: boolean;
  driver: boolean;
  radio: boolean;
  gap: boolean;
  line: boolean;
  doors: boolean;
}
