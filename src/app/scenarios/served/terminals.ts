import { type Bit, entriesOf, isEmpty, type Levels, type OutputName } from '../../../base/signals/names.js';
import { type Clock, RealClock } from '../../../base/time/clock.js';
import type { TheirController } from './controller.js';

/** Whatever lies between the plant and someone else's controller. It outlasts any one run, as wiring would. */
export abstract class Terminals {
  /** Called with the outputs that changed together. */
  onOutputs: ((changes: Levels<OutputName>) => void) | undefined;
  readonly outputs: Levels<OutputName> = {};
  /** Explains why no output may have come from the controller yet. It is undefined once an output has come. */
  abstract whyNoOutputs: string | undefined;
  /** The time that our own I/O adds to the controller's reaction. */
  allowanceMs = 0;
  readonly #inputs: ReadonlySet<string>;

  constructor({ map }: Pick<TheirController, 'map'>) {
    const on = (wanted: string) => map.flatMap(({ table, signals }) => (table === wanted ? signals : []));
    this.#inputs = new Set(on('input'));
    for (const output of on('coil')) this.outputs[output as OutputName] = 0;
  }

  /** Why the controller cannot be judged just now, if it cannot. */
  abstract get whyUnavailable(): string | undefined;

  protected abstract put(inputs: Levels<string>): void;

  /** Returns a new clock that reads 0 now. */
  stopwatch(): Clock {
    return new RealClock();
  }

  /**
   * Starts watching our own I/O for one run. The function that it returns takes the run's verdict, and names any fault
   * of our bench that makes that verdict unreliable.
   */
  watchBench(): (verdict: 'PASS' | 'FAIL') => string | undefined {
    return () => undefined;
  }

  /** Sets inputs, and returns those that the controller has. */
  show(levels: Levels<string>): Levels<string> {
    const shown = Object.fromEntries(entriesOf(levels).filter(([signal]) => this.#inputs.has(signal)));
    this.put(shown);
    return shown;
  }

  protected take(levels: Levels<string>): void {
    const differs = ([output, level]: [string, Bit]) => this.outputs[output as OutputName] === 1 - level;
    const changes = Object.fromEntries(entriesOf(levels).filter(differs));
    Object.assign(this.outputs, changes);
    if (!isEmpty(changes)) this.onOutputs?.(changes);
  }
}
