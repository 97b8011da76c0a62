/**
 * A queue of messages for the broker. Each message stays until the broker confirms it. When the queue is full, the
 * oldest message is dropped.
 */
export class Outbox {
  readonly #queue: { payload: string }[] = [];
  #draining: Promise<void> | undefined;

  constructor(
    private readonly capacity: number,
    /** Resolves to false if the broker cannot be reached. */
    private readonly send: (payload: string) => Promise<boolean>,
  ) {}

  add(payload: string): void {
    if (this.#queue.push({ payload }) > this.capacity) this.#queue.shift();
    void this.drain();
  }

  /** Sends the queued messages. Resolves when the queue is empty, or the broker cannot be reached. */
  drain(): Promise<void> {
    if (this.#queue.length) this.#draining ??= this.#sendAll();
    return this.#draining ?? Promise.resolve();
  }

  async #sendAll(): Promise<void> {
    for (let head = this.#queue[0]; head && (await this.send(head.payload)); head = this.#queue[0]) {
      if (this.#queue[0] === head) this.#queue.shift();
    }
    this.#draining = undefined;
  }
}
