import { entriesOf, type Levels } from '../../../base/signals/names.js';
import { formatDuration } from '../../../base/time/duration.js';
import type { SlaveTables } from '../../../world/fakes/modbus-tables.js';
import { TABLE_LENGTH } from '../../../world/plant/address-map.js';
import type { TheirController } from './controller.js';
import { Terminals } from './terminals.js';

/** The tables of the Modbus slave that the controller polls. */
export class ModbusTerminals extends Terminals {
  readonly tables: SlaveTables;
  whyNoOutputs: string | undefined = 'the controller has written no coil. Compare its map with ours';
  readonly #inputs = Array<number>(TABLE_LENGTH).fill(0);
  readonly #inputAt = new Map<string, number>();
  /** A controller that sends no request for this long counts as lost. */
  readonly #silenceMs: number;
  #heardAt: number | undefined;

  constructor(controller: TheirController) {
    super(controller);
    this.#silenceMs = Math.max(2000, 4 * controller.reactionMs);
    const outputAt = new Map<number, string>();
    for (const { table, address, signals } of controller.map) {
      signals.forEach((signal, offset) => {
        if (table === 'input') this.#inputAt.set(signal, address + offset);
        else outputAt.set(address + offset, signal);
      });
    }
    this.tables = {
      input: this.#inputs,
      coil: Array<number>(TABLE_LENGTH).fill(0),
      heard: () => {
        this.#heardAt = performance.now();
      },
      written: ({ address, values }) => {
        this.whyNoOutputs = undefined;
        this.take(
          Object.fromEntries(values.map((value, offset) => [outputAt.get(address + offset) ?? '', value ? 1 : 0])),
        );
      },
    };
  }

  get whyUnavailable(): string | undefined {
    if (this.#heardAt === undefined) return 'no controller is sending requests. Check its address, port and unit';
    const isSilent = performance.now() - this.#heardAt > this.#silenceMs;
    return isSilent ? `the controller has sent nothing for ${formatDuration(this.#silenceMs)}` : undefined;
  }

  protected put(inputs: Levels<string>): void {
    for (const [signal, level] of entriesOf(inputs)) this.#inputs[this.#inputAt.get(signal) ?? -1] = level;
  }
}
