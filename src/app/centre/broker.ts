import { connect, ErrorWithReasonCode, type IClientOptions, type MqttClient, ReasonCodes } from 'mqtt';
import { codeOf, messageOf } from '../../base/errors.js';
import { terminalSafe } from './protocol.js';

const RETRY_MS = 1000;
const CONNECT_WITHIN_MS = 5000;
const CLOSE_WITHIN_MS = 1000;
/** A peer that is silent for one and a half times this long counts as lost. */
const KEEPALIVE_S = 5;
/** The broker drops any larger packet, and does not send it to us. */
const MOST_PACKET_BYTES = 64 * 1024;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'it dropped the connection',
  ENOTFOUND: 'its name is not known',
};

/**
 * These settings are plain data, so they can be sent to a worker thread. They hold secrets: never log them or record
 * them.
 */
export interface BrokerSettings {
  protocol: 'mqtt' | 'mqtts';
  host: string;
  port: number;
  username?: string | undefined;
  password?: string | undefined;
  ca?: string | undefined;
  cert?: string | undefined;
  key?: string | undefined;
}

export interface Session {
  clientId: string;
  /** The broker publishes and retains this message if the connection ends in any way other than by `close`. */
  will?: { topic: string; payload: string };
  subscription: string | string[];
  /** Whether a message counts as retained when it is first published too, and not only when the broker replays it. */
  retainAsPublished: boolean;
  /** Called when the client has connected and subscribed. */
  up(): void;
  /** Called each time that the connection is lost, or an attempt to connect fails. */
  down(why: string): void;
  /** Called when the broker does not let this user do something. The connection stays up. */
  denied(what: string): void;
  message(topic: string, payload: Buffer, retained: boolean): void;
}

export interface Connection {
  /**
   * Publishes at QoS 1. Resolves to false if the connection was lost first, in which case the caller may send again.
   */
  publish(topic: string, payload: string, retain?: boolean): Promise<boolean>;
  close(): Promise<void>;
}

export const addressOf = ({ host, port }: BrokerSettings): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

/**
 * A connection to the broker that reconnects by itself. Each attempt uses a new client and a clean session, so no old
 * message waits in a hidden queue.
 */
export class Broker implements Connection {
  #client: MqttClient | undefined;
  #retry: NodeJS.Timeout | undefined;
  readonly #unconfirmed = new Set<(done: boolean) => void>();

  constructor(
    private readonly settings: BrokerSettings,
    private readonly session: Session,
  ) {
    this.#connect();
  }

  publish(topic: string, payload: string, retain = false): Promise<boolean> {
    return new Promise((resolve) => {
      if (!this.#client?.connected) return resolve(false);
      this.#unconfirmed.add(resolve);
      this.#client.publish(topic, payload, { qos: 1, retain }, (error) => {
        const denied = error instanceof ErrorWithReasonCode;
        if (denied) this.session.denied(`publish to ${topic}`);
        this.#unconfirmed.delete(resolve);
        resolve(denied || !error);
      });
    });
  }

  async close(): Promise<void> {
    clearTimeout(this.#retry);
    const client = this.#client;
    this.#client = undefined;
    if (!client) return;
    // A broker that has frozen would never close its end.
    const limit = setTimeout(() => client.stream.destroy(), CLOSE_WITHIN_MS);
    await Promise.race([
      client.endAsync(!client.connected),
      new Promise((closed) => client.stream.once('close', closed)),
    ]);
    clearTimeout(limit);
  }

  #connect(): void {
    const { session } = this;
    const client = connect(this.#options());
    this.#client = client;
    let why: string | undefined;
    client.on('error', (error) => {
      why ??= CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
    });
    client.on('disconnect', ({ reasonCode }) => {
      why ??= ReasonCodes[reasonCode as keyof typeof ReasonCodes];
    });
    client.on('message', (topic, payload, { retain }) => session.message(topic, payload, retain));
    client.on('connect', () =>
      client.subscribe(session.subscription, { qos: 1, rap: session.retainAsPublished }, (error) => {
        if (!client.connected || this.#client !== client) return;
        session.up();
        if (error) session.denied(`subscribe to ${session.subscription}`);
      }),
    );
    // The library reports some causes just after the close.
    client.once('close', () => setImmediate(() => this.#lost(client, why ?? 'it closed the connection')));
  }

  #lost(client: MqttClient, why: string): void {
    for (const settle of this.#unconfirmed) settle(false);
    this.#unconfirmed.clear();
    if (this.#client !== client) return;
    this.#client = undefined;
    client.end(true);
    this.#retry = setTimeout(() => this.#connect(), RETRY_MS);
    this.session.down(terminalSafe(why.trim()));
  }

  #options(): IClientOptions {
    const { clientId, will } = this.session;
    return {
      ...this.settings,
      clientId,
      will: will && { ...will, qos: 1, retain: true },
      protocolVersion: 5,
      clean: true,
      reconnectPeriod: 0,
      connectTimeout: CONNECT_WITHIN_MS,
      keepalive: KEEPALIVE_S,
      properties: { maximumPacketSize: MOST_PACKET_BYTES },
      // The library's cache allocates 65,536 buffers. We write only about twice a second, so we do not need it.
      writeCache: false,
    };
  }
}
