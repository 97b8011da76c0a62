import type { InputError } from '../../base/errors.js';
import type { ControlSettings, Platform } from '../../base/platform/settings.js';
import type { Clock } from '../../base/time/clock.js';
import type { TraceHeader, TraceListener } from '../../base/trace/records.js';
import type { Command } from '../../world/commands.js';
import type { Plant } from '../../world/plant/plant.js';
import type { PlantSettings } from '../../world/plant/settings.js';
import type { Action } from './actions.js';
import type { Need } from './condition.js';

/** The settings of one run. */
export interface Setup extends ControlSettings {
  plant: PlantSettings;
}

/** A stand raises the alarm with this id when the controller under test is lost. */
export const CONTROLLER_LOST = 'controller-lost';

/** A controller and a plant, joined for one run. */
export interface Stand {
  readonly header: TraceHeader;
  readonly plant: Plant | undefined;
  subscribe(listener: TraceListener): unknown;
  start(): void;
  /** Carries out a command. Returns why it was refused, if it was. */
  operate(command: Command, by: string): InputError | undefined;
  stop(): Promise<void>;
  /** Names any fault of our own bench that makes this verdict on the controller unreliable. */
  benchFault?: ((verdict: 'PASS' | 'FAIL') => string | undefined) | undefined;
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
  /** The platform that the testbed is built for. The simulator has none, because it can run any platform. */
  platform?: Platform;
  /**
   * This is set when the controller is not ours. The user states its timing, and one step may span several of its
   * reactions.
   */
  theirs?: {
    timing: Setup['timing'];
    /** Whether the controller is held only to the published rules. */
    published: boolean;
    /**
     * Copies of this testbed in virtual time, each with a correct controller. The first reacts at once, and the others
     * are as slow as is allowed.
     */
    models: (() => Promise<Testbed>)[];
  };
  /** Each of these three methods returns why the run cannot be judged here, or undefined if it can. */
  refusesSetup(setup: Setup): string | undefined;
  refusesNeed(need: Need, setup: Setup): string | undefined;
  refusesAction(action: Action): string | undefined;
  /** Returns why a person must carry out the action, or undefined if psdctl can do it. */
  byHand(action: Action): string | undefined;
  /** Throws Stopped if there is no controller to run with. */
  open(setup: Setup, interrupt: AbortSignal): Promise<{ stand: Stand; clock: Clock }>;
}

/** Asks a person at the bench to do something. `done` turns true when they say that they have done it. */
export type Person = (request: string) => { readonly done: boolean };
