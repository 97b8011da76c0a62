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
  /** It has outputs to set, which go before anyone's reads. */
  readonly isUrgent: boolean;
  next(): Job | undefined;
  answered(request: Request): void;
  /** Whether it goes on after this miss. What it sends next need not be the same request. */
  survives(request: Request, miss: Unanswered): boolean;
  /** It should leave the bus to the others for `restMs` at least. */
  lose(failure: Failure, restMs: number): void;
}

/** While others are working, a dead unit rests this many timeouts between tries, for each unit that is dead. */
const REST_TIMEOUTS = 10;

/** The one queue of a link: a request at a time, chosen at the moment the link is clear. */
export class Bus {
  readonly #master: Master;
  /** Whoever has waited longest is first. */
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

  /** The last to leave closes the link. */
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
      // Free already, so that a write made by a listener goes out before the rest of its work.
      this.#busy = false;
      try {
        this.#conclude(member, job, outcome);
      } finally {
        // Even if a listener threw: the outputs have still to be turned off.
        this.wake();
      }
    });
    if (members.length > 1) members.push(...members.splice(members.indexOf(member), 1));
  };

  #conclude(member: Member, job: Job, outcome: Outcome): void {
    const { sentAt, dueAt } = this.link;
    if ('reason' in outcome) {
      if (outcome.miss === 'hung-up' || (outcome.miss && member.survives(job.request, outcome))) return;
      if (outcome.refused && job.refused(sentAt)) return;
      const othersDead = this.#members.filter((other) => other !== member && other.isLost).length;
      const shared = othersDead + 1 < this.#members.length;
      member.lose(outcome, shared ? REST_TIMEOUTS * member.timeoutMs * (othersDead + 1) : 0);
    } else if ('values' in job.request || this.clock.now() <= dueAt) {
      // A read that lay unheard while our process was held up is old news, and is asked again.
      member.answered(job.request);
      job.answered(outcome, sentAt);
    }
  }
}

const wantsTurn = (member: Member) => member.wantsTurn;
const isUrgent = (member: Member) => member.isUrgent;
