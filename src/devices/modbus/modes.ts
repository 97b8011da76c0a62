import type { Failure } from '../../core/loop/device.js';
import { modbusFailure } from './causes.js';
import { namesOf, type Point } from './points.js';
import { type Items, type Job, TABLES, WRITE_REGISTER } from './protocol.js';

/** Each of eight coils has a mode register. If its value is not 0, one of the module's inputs controls the relay. */
export const MODE_COUNT = 8;

const MOST_UNANSWERED = 3;

export const modesRead = (address: number) => ({ code: TABLES.register.readCode, address, count: MODE_COUNT });

export const linkedAmong = (outputs: readonly Point[], modes: Items): Point[] =>
  outputs.filter(({ table, address }) => table === 'coil' && modes[address]);

interface ModesListener {
  /** Some relays no longer follow an input. They may have been left on. */
  unlinked(words: string): void;
  failed(failure: Failure): void;
  /** The module does not answer a read of its mode registers. */
  unknown(words: string): void;
}

/**
 * After connecting, finds any of our relays that follow the module's own inputs, and sets them to obey Modbus. It would
 * not be enough to refuse the module, because ATC would go on following its input.
 */
export class Modes {
  #checked = true;
  #unanswered = 0;
  #toUnlink: Point[] = [];
  #written: Point[] = [];

  constructor(
    private readonly first: number | undefined,
    private readonly outputs: readonly Point[],
    private readonly listener: ModesListener,
  ) {}

  /** A busy reply is still a reply, so it resets the count of unanswered reads. */
  wasBusy(): void {
    this.#unanswered = 0;
  }

  restart(): void {
    this.#checked = this.outputs.length === 0;
    [this.#toUnlink, this.#written] = [[], []];
  }

  next(): Job | undefined {
    if (this.#checked || this.first === undefined) return undefined;
    if (this.#unanswered >= MOST_UNANSWERED) {
      this.#checked = true;
      this.listener.unknown(
        'It ignores a read of its mode registers, so a relay that follows an input would go unnoticed.',
      );
      return undefined;
    }
    const [output] = this.#toUnlink;
    // Reading the modes again shows whether the write worked.
    const written = () => this.#written.push(...this.#toUnlink.splice(0, 1)) > 0;
    if (output) {
      const request: Job['request'] = { code: WRITE_REGISTER, address: this.first + output.address, values: [0] };
      return { request, answered: written, refused: written };
    }
    this.#unanswered++;
    return {
      request: modesRead(this.first),
      answered: (modes) => this.#see(modes),
      // Older firmware has no modes.
      refused: () => {
        this.#see([]);
        return true;
      },
    };
  }

  #see(modes: Items): void {
    this.#unanswered = 0;
    const linked = linkedAmong(this.outputs, modes);
    if (linked.length && this.#written.length) {
      const reason = `${namesOf(linked)} FOLLOWS AN INPUT, and the module will not leave that mode. Cut the relay supply, and set the control mode to normal with the maker's tool.`;
      this.listener.failed(modbusFailure('wrong-mode', reason));
    } else if (linked.length) this.#toUnlink = linked;
    else {
      this.#checked = true;
      if (!this.#written.length) return;
      this.listener.unlinked(`${namesOf(this.#written)} followed an input. Its control mode has been set to normal.`);
    }
  }
}
