/** Records when one condition held. Changes at the same time count as one instant, as they do for the invariants. */
export class History {
  /** The times of the changes. The condition starts false, so it became true at each even index. */
  readonly #changes: number[] = [];

  note(t: number, holds: boolean): void {
    if (holds === (this.#changes.length % 2 === 1)) return;
    if (this.#changes.at(-1) === t) this.#changes.pop();
    else this.#changes.push(t);
  }

  /** Returns the first time, at or after `from`, at which the condition's value was `holds`. */
  first(holds: boolean, from: number): number | undefined {
    const past = this.#changes.findLastIndex((t) => t <= from) + 1;
    return (past % 2 === 1) === holds ? from : this.#changes[past];
  }

  /**
   * Returns the start of the first period, at or after `from`, in which the condition held for longer than `graceMs`. A
   * period that has already begun at `from` is allowed `slackMs` instead.
   */
  firstSpell(from: number, slackMs: number, graceMs: number, now: number): number | undefined {
    for (let start = this.first(true, from); start !== undefined; ) {
      const end = this.first(false, start);
      const excusedMs = start === from ? slackMs : graceMs;
      if (!excusedMs || (end ?? now) - start > excusedMs) return start;
      start = end === undefined ? undefined : this.first(true, end);
    }
    return undefined;
  }

  /** Returns each time, at or after `from`, at which the condition became true. */
  rises(from: number): number[] {
    return this.#changes.filter((t, index) => index % 2 === 0 && t >= from);
  }
}
