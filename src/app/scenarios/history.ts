/** When one condition has held. Changes at one time count as one instant, as they do for the invariants. */
export class History {
  /** It is false at first, so the even ones are its rises. */
  readonly #changes: number[] = [];

  note(t: number, holds: boolean): void {
    if (holds === (this.#changes.length % 2 === 1)) return;
    if (this.#changes.at(-1) === t) this.#changes.pop();
    else this.#changes.push(t);
  }

  /** The first time, from `from` on, at which it held or did not. */
  first(holds: boolean, from: number): number | undefined {
    const past = this.#changes.findLastIndex((t) => t <= from) + 1;
    return (past % 2 === 1) === holds ? from : this.#changes[past];
  }

  /**
   * The start of the first spell, from `from` on, in which it held for longer than `graceMs`.
   * A spell that is under way at `from` has `slackMs` to end.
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

  /** Each time that it has come to hold, from `from` on. */
  rises(from: number): number[] {
    return this.#changes.filter((t, index) => index % 2 === 0 && t >= from);
  }
}
