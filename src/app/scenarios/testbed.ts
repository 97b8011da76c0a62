import type { InputError } from '../../base/errors.js';
import type { ControlSettings, Platform } from '../../base/platform/settings.js';
import type { Clock } from '../../base/time/clock.js';
import type { TraceHeader, TraceListener } from '../../base/trace/records.js';
import type { Command } from '../../world/commands.js';
import type { Plant } from '../../world/plant/plant.js';
import type { PlantSettings } from '../../world/plant/settings.js';
import type { Action } from './actions.js';
import type { Need } from './condition.js';

/** The settings that a scenario takes from someone else's controller, unless it states its own. */
export type Tuning = Pick<ControlSettings, 'timing' | 'closeTries'>;

/** The settings of one run. */
export interface Setup extends ControlSettings {
  plant: PlantSettings;
}

/** The alarm by which a stand says that the controller under test has gone. */
export const CONTROLLER_LOST = 'controller-lost';

/** A controller and a plant, joined for one run. */
export interface Stand {
  readonly header: TraceHeader;
  readonly plant: Plant | undefined;
  subscribe(listener: TraceListener): unknown;
  start(): void;
  /** Returns why it was refused, if it was. */
  operate(command: Command, by: string): InputError | undefined;
  stop(): Promise<void>;
  /** Why this verdict would be our own fault, and not the controller's. */
  doubt?: ((verdict: 'PASS' | 'FAIL') => string | undefined) | undefined;
}

/** Where scenarios run: the simulator, a rig, or someone else's controller. */
export interface Testbed {
  description: string;
  time: 'virtual' | 'real';
  /** How early or late an expected change may be. */
  reactionMs: number;
  /** How long an invariant may be broken while the controller reacts. */
  graceMs: number;
  /** Whether the controller is held to the hazards' rules. */
  hazards: boolean;
  /** What it is built for. The simulator is built for anything. */
  platform?: Platform;
  /** Set for a controller that is not ours. Its timing is given, and a step may span several of its reactions. */
  theirs?: {
    settings: Tuning;
    /** It is held only to the published rules. */
    published: boolean;
    /** The same testbed in virtual time, with a correct controller: a prompt one, then some as slow as is allowed. */
    models: (() => Promise<Testbed>)[];
  };
  /** Why a run with these settings cannot be judged here, if it cannot. So too for the next two. */
  refusesSetup(setup: Setup): string | undefined;
  refusesNeed(need: Need, setup: Setup): string | undefined;
  refusesAction(action: Action): string | undefined;
  /** Why a person must do it, if one must. */
  byHand(action: Action): string | undefined;
  /** Throws Stopped if there is no controller to run with. */
  open(setup: Setup, interrupt: AbortSignal): Promise<{ stand: Stand; clock: Clock }>;
}

/** Someone at the bench. `done` turns true when they say that they have done it. */
export type Person = (request: string) => { readonly done: boolean };
