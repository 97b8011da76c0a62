import { InputError } from '../../../base/errors.js';
import { type Bit, type Levels, type OutputName, plantInputs } from '../../../base/signals/names.js';
import type { Clock } from '../../../base/time/clock.js';
import { TRACE_VERSION, type TraceHeader, type TraceListener } from '../../../base/trace/records.js';
import { capitalised } from '../../../base/words.js';
import { GuardedClock } from '../../../core/loop/guarded-clock.js';
import { Journal } from '../../../core/loop/journal.js';
import { SWITCHES } from '../../../core/loop/operator.js';
import { type Command, particularsOf } from '../../../world/commands.js';
import { Plant } from '../../../world/plant/plant.js';
import { CONTROLLER_LOST, type Setup, type Stand } from '../testbed.js';
import type { Terminals } from './terminals.js';

const LOOK_MS = 100;

/** Returns the length of a button press that the controller is sure to see. */
export const pulseFor = (reactionMs: number): number => Math.max(250, reactionMs);

/** Connects the plant to the terminals for one run. The trace records the signals that cross them, timed at our end. */
export class ServedStand implements Stand {
  readonly header: TraceHeader = {
    format: 'psdctl-trace',
    version: TRACE_VERSION,
    startedAt: new Date().toISOString(),
    time: 'real',
  };
  readonly plant: Plant;
  readonly benchFault: Stand['benchFault'];
  readonly #clock: GuardedClock;
  readonly #journal: Journal;

  constructor(
    setup: Setup,
    private readonly terminals: Terminals,
    clock: Clock,
    private readonly reactionMs: number,
  ) {
    this.#clock = new GuardedClock(clock, (action) => this.#publishing(action));
    this.#journal = new Journal(clock);
    this.benchFault = terminals.watchBench();
    this.plant = new Plant(setup, setup.plant, {
      clock: this.#clock,
      gives: new Set(plantInputs(setup.doors)),
      inputs: (changes) => this.#inputs(changes),
      wiring: () => {},
      emit: (event) => (event.kind === 'alarm' ? this.#journal.alarm(event.id, event.text) : this.#journal.add(event)),
    });
  }

  subscribe(listener: TraceListener): () => void {
    return this.#journal.subscribe(listener);
  }

  start(): void {
    this.terminals.onOutputs = (changes) => this.#publishing(() => this.#outputs(changes));
    this.#publishing(() => {
      this.#inputs(this.plant.levels());
      this.#outputs({ ...this.terminals.outputs });
      this.#listenForSilence();
    });
  }

  operate(command: Command, by: string): InputError | undefined {
    try {
      this.#publishing(() => {
        this.#carryOut(command);
        this.#journal.add({ kind: 'control', by, control: command.action, ...particularsOf(command) });
      });
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.terminals.onOutputs = undefined;
    this.#clock.stop();
  }

  #carryOut(command: Command): void {
    const force = (signal: string, on: boolean) => this.plant.perform({ action: 'force', signal, value: on || null });
    switch (command.action) {
      case 'hold':
      case 'override':
      case 'gapBypass':
      case 'evacuate':
        force(SWITCHES[command.action], command.on);
        return;
      case 'reset':
        force('RESET', true);
        this.#clock.after(pulseFor(this.reactionMs), () => force('RESET', false));
        return;
      case 'dwell':
      case 'case':
        throw new InputError("the controller's settings cannot be changed from here", 'Set them in the controller.');
      default:
        this.plant.perform(command);
    }
  }

  #inputs(changes: Levels<string>): void {
    const set = this.terminals.show(changes);
    if (Object.keys(set).length) this.#journal.add({ kind: 'inputs', set });
    this.plant.see(changes);
  }

  #outputs(set: Levels<OutputName>): void {
    this.#journal.add({ kind: 'outputs', set });
    // The train and the doors need these outputs. If the controller lacks one, it is derived from a related output.
    const { ODL, ODR, PSD_OPEN = 0, PSD_CLOSE, ZSR, ATC = 0 } = this.terminals.outputs;
    this.plant.see({
      ...set,
      ODL: ODL ?? ODR ?? PSD_OPEN,
      ZSR: ZSR ?? ATC,
      PSD_CLOSE: PSD_CLOSE ?? ((1 - PSD_OPEN) as Bit),
    });
  }

  #listenForSilence(): void {
    const { whyUnavailable } = this.terminals;
    this.#journal.alarm(CONTROLLER_LOST, whyUnavailable ? capitalised(whyUnavailable) : null);
    this.#clock.after(LOOK_MS, () => this.#listenForSilence());
  }

  #publishing(action: () => void): void {
    action();
    this.#journal.publish();
  }
}
