import type { Clock } from '../../base/time/clock.js';
import { formatDuration, roundToMicrosecond } from '../../base/time/duration.js';
import { breachInWords } from '../../judges/verdicts/invariant-watch.js';
import type { Action } from './actions.js';
import type { Observer } from './observer.js';
import { Stopped } from './outcome.js';
import type { Pace } from './pace.js';
import type { Expectation, Step } from './steps.js';
import { CONTROLLER_LOST, type Person, type Stand, type Testbed } from './testbed.js';

/** Covers the rounding of times, in a run that allows nothing for reaction. */
const ROUNDING_MS = 0.01;
const READY_WITHIN_MS = 10_000;
/** At most this many reactions extend a deadline, so that chattering outputs cannot extend it for ever. */
const MOST_REACTIONS = 12;

export interface RunContext {
  testbed: Testbed;
  stand: Stand;
  clock: Clock;
  pace: Pace;
  observer: Observer;
  timeoutMs: number;
  interrupt: AbortSignal;
  person: Person | undefined;
}

type NeverCheck = Extract<Step, { kind: 'never' }> & { from: number; to: number };

const took = (ms: number) => formatDuration(Math.round(Math.max(0, ms)));

/**
 * Plays a scenario's steps. Each step starts from the recorded time at which the last one ended, even if this process
 * wakes late.
 */
export class StepRunner {
  readonly #slack: number;
  readonly #marks = new Map<string, number>();
  readonly #neverChecks: NeverCheck[] = [];
  #cursor = 0;
  /** When a step last acted, or last saw a change. Each reaction of the controller since then adds to the allowance. */
  #lastEventAt = 0;
  #endsAt = Number.POSITIVE_INFINITY;
  #mayBeStale = true;

  constructor(private readonly context: RunContext) {
    this.#slack = Math.max(context.testbed.reactionMs, ROUNDING_MS);
  }

  /** Throws Stopped unless every step is met. */
  async play(steps: readonly Step[]): Promise<void> {
    const { observer, timeoutMs } = this.context;
    await this.#awaitFreshInputs();
    observer.begin();
    this.#cursor = this.#now;
    this.#endsAt = this.#cursor + timeoutMs;
    for (const step of steps) {
      try {
        await this.#take(step);
      } catch (error) {
        if (error instanceof Stopped) error.place ??= step.place;
        throw error;
      }
    }
    // Wait for one more reaction time, so that a breach that began at the very end is still reported.
    for (const check of this.#neverChecks) check.to = Math.min(check.to, this.#cursor + 2 * ROUNDING_MS);
    this.#endsAt = Number.POSITIVE_INFINITY;
    await this.#until(() => false, this.#now + this.#slack + ROUNDING_MS);
  }

  get #now(): number {
    return roundToMicrosecond(this.context.clock.now());
  }

  /**
   * Returns how late a change may be at `t`. Someone else's controller gets one reaction time, one more for each of its
   * reactions since `from`, and one more if it must wait for a timer.
   */
  #allowance(from: number, t: number, isTimed: boolean): number {
    const { testbed, observer } = this.context;
    if (!testbed.theirs) return this.#slack;
    return this.#slack * (1 + Number(isTimed) + Math.min(MOST_REACTIONS, observer.reactionsBetween(from, t)));
  }

  /** Waits for `done` up to a deadline that can move later meanwhile. */
  async #untilDue(done: () => boolean, due: () => number): Promise<void> {
    for (let deadline = Number.NEGATIVE_INFINITY; deadline < due() && (deadline < 0 || !done()); ) {
      deadline = due();
      await this.#until(done, deadline);
    }
  }

  async #take(step: Step): Promise<void> {
    switch (step.kind) {
      case 'act':
        for (const action of step.actions) await this.#act(action);
        await this.#until(() => true, this.#now);
        return;
      case 'wait':
        return this.#pass(step.ms);
      case 'mark':
        this.#marks.set(step.name, this.#cursor);
        return;
      case 'never':
        this.#neverChecks.push({
          ...step,
          from: this.#cursor,
          to: this.#cursor + (step.ms ?? Number.POSITIVE_INFINITY),
        });
        return this.#pass(step.ms ?? 0);
      case 'order':
        return this.#order(step);
      default:
        return this.#expect(step);
    }
  }

  async #act(action: Action): Promise<void> {
    const { testbed, stand, observer, person } = this.context;
    const { command, shows } = action;
    const io = command.action === 'link' && command.link === 'io';
    if (io) this.#mayBeStale = true;
    if (person && testbed.byHand(action)) {
      const asked = person(action.request);
      const seen = () => shows !== undefined && observer.levels.now[shows.signal] === Number(shows.level);
      await this.#until(() => asked.done || seen(), Number.POSITIVE_INFINITY);
    } else {
      const refusal = stand.operate(command, 'scenario');
      if (refusal) throw new Stopped('ERROR', `${refusal.problem}. ${refusal.mend}`, this.#now);
    }
    if (io && command.up) await this.#awaitFreshInputs();
    this.#cursor = this.#lastEventAt = this.#now;
  }

  async #expect({ condition, earliest, latest, since, staysFor, meanwhile }: Expectation): Promise<void> {
    const { observer } = this.context;
    const history = observer.history(condition);
    const [began, slack] = [this.#cursor, this.#slack];
    const origin = (since === undefined ? undefined : this.#marks.get(since)) ?? began;
    const countedFrom = Math.min(origin, this.#lastEventAt);
    const due = () => origin + latest + this.#allowance(countedFrom, cameAt() ?? this.#now, latest > 0);
    // The event that the time is counted from may itself have been seen late, so the change may seem early.
    const earlyMs = this.context.testbed.theirs ? 2 * slack : slack;
    // A condition that is due later may still hold at first, until the controller has reacted to the previous step.
    const dueLater = earliest !== undefined && origin + earliest - slack > began + slack;
    const cameAt = () => (dueLater ? history.firstSpell(began, slack, 0, this.#now) : history.first(true, began));
    const lapsedAt = () => {
      if (!meanwhile) return undefined;
      // The `meanwhile` condition may start one reaction time late, and may end one reaction time early.
      const other = observer.history(meanwhile);
      const t = other.first(false, Math.min(other.first(true, began) ?? began + slack, began + slack));
      return t !== undefined && t < (cameAt() ?? this.#now) - slack ? t : undefined;
    };
    await this.#untilDue(() => (cameAt() ?? lapsedAt()) !== undefined, due);

    const [came, lapsed, deadline] = [cameAt(), lapsedAt(), due()];
    const expected = `expected ${condition.text}`;
    if (meanwhile && lapsed !== undefined) {
      const message = `expected ${meanwhile.text} until ${condition.text}, but it held for ${took(lapsed - began)}`;
      throw new Stopped('FAIL', message, lapsed);
    }
    const counted = since === undefined ? '' : ` since "${since}"`;
    if (came === undefined || came > deadline) {
      const when = latest ? ` ${earliest === latest ? 'after' : 'within'} ${took(latest)}${counted}` : '';
      const late = came === undefined ? observer.instead(condition) : `, but it came after ${took(came - origin)}`;
      throw new Stopped('FAIL', `${expected}${when}${late}`, deadline);
    }
    if (earliest !== undefined && came < origin + earliest - earlyMs) {
      const message = `${expected} after ${took(earliest)}${counted}, but it came after ${took(came - origin)}`;
      throw new Stopped('FAIL', message, came);
    }
    this.#cursor = came;
    if (came > began) this.#lastEventAt = came;
    if (staysFor === undefined) return;

    this.#cursor += staysFor;
    const endedAt = () => history.first(false, came);
    await this.#until(() => endedAt() !== undefined, this.#cursor);
    const ended = endedAt();
    // The controller's timer starts before its output shows, so the condition may end a little early. The allowance is
    // at most a quarter of the expected time, so that a short time is still checked.
    const shortMs = this.context.testbed.theirs ? Math.min(slack, staysFor / 4) : ROUNDING_MS;
    if (ended === undefined || ended >= this.#cursor - shortMs) return;
    const lasted = `but it held for ${took(ended - came)}${observer.instead(condition)}`;
    throw new Stopped('FAIL', `${expected} for ${took(staysFor)}, ${lasted}`, ended);
  }

  async #order({ conditions, latest }: Extract<Step, { kind: 'order' }>): Promise<void> {
    const began = this.#cursor;
    const due = () => began + latest + this.#allowance(this.#lastEventAt, this.#now, true);
    const times = () => conditions.map((condition) => this.context.observer.history(condition).rises(began)[0]);
    for (const [index, { text }] of conditions.entries()) {
      await this.#untilDue(
        () =>
          times()
            .slice(index)
            .some((t) => t !== undefined),
        due,
      );
      const deadline = due();
      const all = times();
      const came = all[index] ?? Number.POSITIVE_INFINITY;
      const early = all.findIndex((t, other) => other > index && t !== undefined && t < came);
      if (early >= 0) throw new Stopped('FAIL', `${conditions[early]?.text} came before ${text}`, all[early]);
      if (came > deadline) throw new Stopped('FAIL', `${text} did not come within ${took(latest)}`, deadline);
      this.#cursor = came;
    }
    this.#lastEventAt = this.#cursor;
  }

  async #pass(ms: number): Promise<void> {
    this.#cursor += ms;
    await this.#until(() => false, this.#cursor);
  }

  async #awaitFreshInputs(): Promise<void> {
    const { levels, alarms } = this.context.observer;
    await this.#until(() => !levels.now.STALE, this.#now + READY_WITHIN_MS);
    this.#mayBeStale = false;
    if (levels.now.STALE) throw new Stopped('ERROR', `the rig is not ready. ${[...alarms.values()].join('. ')}`);
  }

  async #until(done: () => boolean, deadline: number): Promise<void> {
    const { pace, timeoutMs } = this.context;
    await pace.until(() => this.#reasonToStop() !== undefined || done(), Math.min(deadline, this.#endsAt));
    const stopped = this.#reasonToStop();
    if (stopped) throw stopped;
    if (deadline <= this.#endsAt + this.#slack || done()) return;
    throw new Stopped('ERROR', `the run reached its timeout of ${formatDuration(timeoutMs)}`, this.#now);
  }

  /** Returns anything that must end the run, whichever step is being played. */
  #reasonToStop(): Stopped | undefined {
    const { observer, interrupt, testbed } = this.context;
    const now = this.#now;
    if (interrupt.aborted) return new Stopped('ERROR', 'interrupted');
    if (observer.fatalAlarm) return new Stopped('FAIL', observer.fatalAlarm.text, observer.fatalAlarm.t);
    observer.invariants.advanceTo(now);
    if (observer.violation) return new Stopped('FAIL', breachInWords(observer.violation), observer.violation.t);
    const lost = observer.alarms.get(CONTROLLER_LOST);
    if (lost) return new Stopped('ERROR', lost, now);
    if (observer.levels.now.STALE && !this.#mayBeStale) {
      return new Stopped('ERROR', `the rig failed. ${[...observer.alarms.values()].join('. ')}`, now);
    }
    for (const { condition, from, to, place } of this.#neverChecks) {
      // A condition on one signal must never hold. Two signals may overlap briefly while the controller reacts.
      const grace = condition.terms.length > 1 ? testbed.graceMs : 0;
      const t = observer.history(condition).firstSpell(from, this.#slack, grace, now);
      if (t !== undefined && t < to - ROUNDING_MS) {
        return new Stopped('FAIL', `expected never ${condition.text}, but it came after ${took(t - from)}`, t, place);
      }
    }
    return undefined;
  }
}
