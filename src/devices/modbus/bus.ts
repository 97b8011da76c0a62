import type { Clock } from '../../base/time/clock.js';
import type { Failure } from '../../core/loop/device.js';
import type { Link, Unanswered } from './link.js';
import { Master, type Outcome } from './master.js';
import type { Job, Request } from './protocol.js';

/** A unit, as its bus sees it. */
export interface Member {
  readonly unit: number;
  readonly timeoutMs: number;
  readonly isLost: boolean;
  readonly wantsTurn: boolean;
  /** True if the unit has outputs to set. Those go before the reads of every unit. */
  readonly isUrgent: boolean;
  next(): Job | undefined;
  answered(request: Request): void;
  /** Says whether the unit can go on after this miss. Its next request need not be the same one. */
  canRetry(request: Request, miss: Unanswered): boolean;
  /** Marks the unit as lost. It should then leave the bus to the other units for at least `restMs`. */
  lose(failure: Failure, restMs: number): void;
}

/**
 * While other units are working, a lost unit waits between tries for this many timeouts, multiplied by the number of
 * lost units.
 */
const REST_TIMEOUTS = 10;

/** Shares one link between units. It sends one request at a time, and chooses it at the moment the link is clear. */
export class Bus {
  readonly #master: Master;
  /** The unit that has waited longest comes first. */
  readonly #members: Member[] = [];
  #busy = false;

  constructor(
    private readonly link: Link,
    private readonly clock: Clock,
  ) {
    this.#master = new Master(link);
    link.broken = (failure) => {
      this.#busy = true;
      for (const member of [...this.#members]) member.lose(failure, 0);
      this.#busy = false;
      this.wake();
    };
  }

  join(member: Member): void {
    this.#members.push(member);
    this.wake();
  }

  /** The link is closed when the last unit leaves. */
  async leave(member: Member): Promise<void> {
    this.#members.splice(this.#members.indexOf(member), 1);
    if (this.#members.length === 0) await this.link.close();
  }

  wake(): void {
    if (this.#busy || !this.#members.some(wantsTurn)) return;
    this.#busy = true;
    this.link.whenClear(this.#serve);
  }

  readonly #serve = (): void => {
    const members = this.#members;
    const member = members.find(isUrgent) ?? members.find(wantsTurn);
    const job = member?.next();
    if (!member || !job) {
      this.#busy = false;
      return;
    }
    this.#master.ask(member.unit, job.request, member.timeoutMs, (outcome) => {
      // Free the bus first, so that a write made by a listener goes out before the listener's other work.
      this.#busy = false;
      try {
        this.#conclude(member, job, outcome);
      } finally {
        // Wake the bus even if a listener threw, because the outputs must still be turned off.
        this.wake();
      }
    });
    if (members.length > 1) members.push(...members.splice(members.indexOf(member), 1));
  };

  #conclude(member: Member, job: Job, outcome: Outcome): void {
    const { sentAt, dueAt } = this.link;
    if ('reason' in outcome) {
      if (outcome.miss === 'hung-up' || (outcome.miss && member.canRetry(job.request, outcome))) return;
      if (outcome.refused && job.refused(sentAt)) return;
      const othersDead = this.#members.filter((other) => other !== member && other.isLost).length;
      const shared = othersDead + 1 < this.#members.length;
      member.lose(outcome, shared ? REST_TIMEOUTS * member.timeoutMs * (othersDead + 1) : 0);
    } else if ('values' in job.request || this.clock.now() <= dueAt) {
      // A read's reply counts only before its deadline. If our process stalled for longer, the reply is out of date,
      // and the read is sent again.
      member.answered(job.request);
      job.answered(outcome, sentAt);
    }
  }
}

const wantsTurn = (member: Member) => member.wantsTurn;
const isUrgent = (member: Member) => member.isUrgent;
