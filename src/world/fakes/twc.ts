import { Lines } from '../../devices/serial/lines.js';
import { readPoll, statusLine, type TwcStatus } from '../../devices/twc-link/protocol.js';
import { FakePort } from './port.js';

/** The far end of a `twc-link`, on a fake port. It starts with no train. */
export class FakeTwc {
  readonly port: FakePort;
  #status: Omit<TwcStatus, 'poll'> = { TB: 0, ADC: 0, train: null };
  #poll: number | undefined;
  #lines = new Lines();

  constructor({ port = new FakePort() }: { port?: FakePort } = {}) {
    this.port = port;
    port.attach({
      opened: () => {
        this.#lines = new Lines();
        this.#poll = undefined;
      },
      received: (bytes) => {
        for (const line of this.#lines.take(bytes)) {
          this.#poll = readPoll(line) ?? this.#poll;
          this.#report();
        }
      },
    });
  }

  /** Changes what the train sends, and reports it without waiting for a poll. */
  set(changes: Partial<Omit<TwcStatus, 'poll'>>): void {
    this.#status = { ...this.#status, ...changes };
    this.#report();
  }

  #report(): void {
    if (this.#poll !== undefined) this.port.send(statusLine({ ...this.#status, poll: this.#poll }));
  }
}
