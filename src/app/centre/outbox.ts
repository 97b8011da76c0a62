/** Messages on their way up, in order. Each stays until the broker confirms it. When full, the oldest is dropped. */
export class Outbox {
  readonly #queue: { payload: string }[] = [];
  #draining: Promise<void> | undefined;

  constructor(
    private readonly capacity: number,
    /** Settles with false if the broker is away. */
    private readonly send: (payload: string) => Promise<boolean>,
  ) {}

  add(payload: string): void {
    if (this.#queue.push({ payload }) > this.capacity) this.#queue.shift();
    void this.drain();
  }

  /** Settles when it is empty, or the broker is away. */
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
