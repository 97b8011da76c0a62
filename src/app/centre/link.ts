// The link to the control centre, over MQTT. This file is the platform's side: it publishes the platform's status and
// events, and passes the centre's commands to the bench.

import { randomBytes } from 'node:crypto';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { TraceRecord } from '../../base/trace/records.js';
import type { RemoteBench, Service } from '../sidecar/serve.js';
import { addressOf, type BrokerSettings, type Connection, type Session } from './broker.js';
import { CentreHold } from './centre-hold.js';
import { CommandDesk, type Refusal, type Verdict } from './command-desk.js';
import { Outbox } from './outbox.js';
import { CENTRE, HEARTBEAT_MS, type Status, topicOf, VERSION } from './protocol.js';
import { Reporter } from './reporter.js';

/** This is enough for the events of two hundred stops. */
const MOST_EVENTS = 1000;
const MOST_ANSWERS = 100;

export interface CentreSettings {
  broker: BrokerSettings;
  platform: string;
  commands: boolean;
}

/** One platform's side of the exchange with the control centre. */
export class CentreLink implements Service {
  readonly notice: string;
  readonly #run = randomBytes(4).toString('hex');
  readonly #connection: Connection;
  readonly #reporter: Reporter;
  readonly #desk: CommandDesk;
  readonly #hold: CentreHold;
  readonly #heartbeat: Pending;
  readonly #events = this.#outbox('event', MOST_EVENTS);
  readonly #answers = this.#outbox('answer', MOST_ANSWERS);
  #seq = 0;
  #lastStatus = '';
  #closing = false;

  constructor(
    private readonly bench: RemoteBench,
    private readonly settings: CentreSettings,
    clock: Clock,
    connect: (session: Session) => Connection,
  ) {
    const { platform, commands, broker } = settings;
    const address = addressOf(broker);
    this.notice = `Control centre: ${platform} on ${address}, commands ${commands ? 'on' : 'off'}`;
    this.#desk = new CommandDesk(clock, commands);
    this.#hold = new CentreHold(bench, clock);
    this.#heartbeat = new Pending(clock);
    this.#reporter = new Reporter(bench.rig, (event) =>
      this.#events.add(this.#payload({ run: this.#run, seq: ++this.#seq, time: new Date().toISOString(), ...event })),
    );
    this.#connection = connect({
      clientId: `psdctl-${platform}`,
      will: { topic: topicOf(platform, 'status'), payload: this.#payload(this.#ended('dead')) },
      subscription: topicOf(platform, 'command'),
      retainAsPublished: true,
      up: () => {
        bench.alarm('centre:broker', null);
        bench.alarm('centre:denied', null);
        this.#hold.setReachable(true);
        this.#beat();
      },
      down: (why) => {
        bench.alarm('centre:broker', `The broker at ${address} cannot be reached: ${why}. The doors work without it`);
        this.#hold.setReachable(false);
        this.#heartbeat.cancel();
      },
      denied: (what) => bench.alarm('centre:denied', `The broker does not let this platform ${what}`),
      // An empty message only deletes a retained one, so it is not a command.
      message: (_, payload, retained) => payload.length && void this.#answer(this.#desk.judge(payload, retained)),
    });
  }

  see(records: TraceRecord[]): void {
    for (const record of records) {
      this.#reporter.see(record);
      this.#hold.see(record);
    }
    if (records.length) this.#publishStatus();
  }

  async close(): Promise<void> {
    this.#closing = true;
    this.#heartbeat.cancel();
    await Promise.all([this.#events.drain(), this.#answers.drain()]);
    await this.#retain('status', this.#payload(this.#ended('stopped')));
    await this.#connection.close();
  }

  #beat(): void {
    if (this.#closing) return;
    this.#heartbeat.set(HEARTBEAT_MS, () => this.#beat());
    if (this.settings.commands) void this.#retain('ticket', this.#desk.issueTicket());
    this.#lastStatus = '';
    this.#publishStatus();
    void this.#events.drain();
    void this.#answers.drain();
  }

  /**
   * Only the newest status matters, so none is queued. If the loop has hung, the platform is reported as dead, although
   * this thread still runs.
   */
  #publishStatus(): void {
    const status = this.bench.isHung() ? this.#ended('dead') : this.#reporter.status(this.settings.commands);
    const payload = this.#payload(status);
    if (payload !== this.#lastStatus) void this.#retain('status', payload);
    this.#lastStatus = payload;
  }

  async #answer(verdict: Verdict): Promise<void> {
    const refused = await this.#carryOut(verdict);
    const why = refused && { refusal: refused.refusal, reason: refused.reason };
    this.#answers.add(this.#payload({ id: verdict.id, accepted: !refused, ...why }));
  }

  async #carryOut(verdict: Verdict): Promise<Refusal | undefined> {
    if (!('command' in verdict)) return this.#refuse('command', verdict);
    const { command } = verdict;
    const whyRefused = command.action === 'hold' ? this.#hold.whyRefused : undefined;
    if (whyRefused) return this.#refuse(command.action, { refusal: 'declined', reason: whyRefused });
    const reason = await this.bench.operate(command, CENTRE);
    return reason === undefined ? undefined : { refusal: 'declined', reason };
  }

  #refuse(control: string, refusal: Refusal): Refusal {
    this.bench.refuse(control, CENTRE, refusal.reason);
    return refusal;
  }

  #ended(state: 'stopped' | 'dead'): Status {
    return { state, name: this.bench.rig.name };
  }

  #payload(fields: object): string {
    return JSON.stringify({
      version: VERSION,
      platform: this.settings.platform,
      emulated: this.bench.rig.emulated,
      ...fields,
    });
  }

  #retain(leaf: 'status' | 'ticket', payload: string): Promise<boolean> {
    return this.#connection.publish(topicOf(this.settings.platform, leaf), payload, true);
  }

  #outbox(leaf: 'event' | 'answer', capacity: number): Outbox {
    return new Outbox(capacity, (payload) => this.#connection.publish(topicOf(this.settings.platform, leaf), payload));
  }
}
