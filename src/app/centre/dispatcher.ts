import { randomBytes } from 'node:crypto';
import type { Clock } from '../../base/time/clock.js';
import { until } from '../../base/time/until.js';
import { addressOf, Broker, type BrokerSettings } from './broker.js';
import {
  type Arrival,
  answerSchema,
  arrivalSchema,
  HEARTBEAT_MS,
  PLATFORM_ID,
  parsePayload,
  topicOf,
  VERSION,
} from './protocol.js';

const ANSWER_WITHIN_MS = 5000;
const MOST_PLATFORMS = 2000;

export type Order = { command: 'hold'; on: boolean } | { command: 'dwell'; ms: number; thisStop?: true };

/** `accepted` is null if no answer came. The platform may or may not have carried out the order. */
export interface Outcome {
  accepted: boolean | null;
  refusal?: string | undefined;
  reason?: string | undefined;
}

/** The centre's end of the exchange: it hears arrivals, and sends orders and waits for their answers. */
export class Dispatcher {
  /** Why the broker cannot be used, if it cannot. */
  problem: string | undefined;
  connected = false;
  readonly #broker: Broker;
  readonly #tickets = new Map<string, string>();
  readonly #awaited = new Map<string, { platform: string; outcome?: Outcome }>();

  /** If `platforms` is empty, the dispatcher listens to every platform. */
  constructor(
    settings: BrokerSettings,
    platforms: readonly string[],
    private readonly clock: Clock,
    private readonly onArrival?: (platform: string, arrival: Arrival) => void,
  ) {
    const address = addressOf(settings);
    const leaves = ['ticket', 'answer', ...(onArrival ? (['event'] as const) : [])] as const;
    this.#broker = new Broker(settings, {
      clientId: `psdctl:centre:${randomBytes(4).toString('hex')}`,
      subscription: (platforms.length ? platforms : ['+']).flatMap((each) => leaves.map((leaf) => topicOf(each, leaf))),
      retainAsPublished: false,
      up: () => Object.assign(this, { connected: true, problem: undefined }),
      down: (why) =>
        Object.assign(this, { connected: false, problem: `the broker at ${address} cannot be reached: ${why}` }),
      denied: (what) => Object.assign(this, { problem: `the broker at ${address} does not let this user ${what}` }),
      message: (topic, payload, kept) => this.#hear(topic, payload, kept),
    });
  }

  async send(platform: string, order: Order): Promise<Outcome> {
    const patience = { clock: this.clock, abort: new AbortController().signal };
    if (!(await until(patience, () => this.#tickets.has(platform), 1.5 * HEARTBEAT_MS))) {
      const reason = 'it has issued no ticket. Check its id, and that it runs with --mqtt-commands';
      return { accepted: false, refusal: 'unsent', reason };
    }
    const id = randomBytes(8).toString('hex');
    const awaited: { platform: string; outcome?: Outcome } = { platform };
    this.#awaited.set(id, awaited);
    const message = { version: VERSION, id, ticket: this.#tickets.get(platform), ...order };
    void this.#broker.publish(topicOf(platform, 'command'), JSON.stringify(message));
    await until(patience, () => !!awaited.outcome, ANSWER_WITHIN_MS);
    this.#awaited.delete(id);
    return (
      awaited.outcome ?? {
        accepted: null,
        reason: this.problem ?? 'Check with "psdctl watch" that it is online, and what it is doing',
      }
    );
  }

  close(): Promise<void> {
    return this.#broker.close();
  }

  #hear(topic: string, payload: Buffer, kept: boolean): void {
    const [, platform = '', leaf] = topic.split('/');
    if (!PLATFORM_ID.test(platform)) return;
    if (leaf === 'ticket') {
      if (!payload.length) this.#tickets.delete(platform);
      else if (this.#tickets.size < MOST_PLATFORMS || this.#tickets.has(platform))
        this.#tickets.set(platform, payload.toString('utf8', 0, 64));
    } else if (leaf === 'answer') {
      const answer = parsePayload(payload, answerSchema);
      if (answer.fault !== undefined) return;
      const { id, ...outcome } = answer.value;
      const awaited = this.#awaited.get(id ?? '');
      if (awaited?.platform === platform) awaited.outcome ??= outcome;
    } else if (!kept) {
      const arrival = parsePayload(payload, arrivalSchema);
      if (arrival.fault === undefined) this.onArrival?.(platform, arrival.value);
    }
  }
}

export function outcomeInWords({ accepted, refusal, reason }: Outcome): string {
  if (accepted) return 'acknowledged';
  if (accepted === null) return `no answer. ${reason}`;
  return `${refusal === 'unsent' ? 'not sent' : 'refused'}: ${reason ?? refusal}`;
}
