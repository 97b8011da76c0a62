// A sidecar, such as the panel or the MQTT link, follows the trace and sends commands from a thread of its own. Its
// network peers therefore cannot slow the control loop, and its faults cannot end the run. The loop only queues each
// record for it.

import { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../base/errors.js';
import type { Clock } from '../../base/time/clock.js';
import type { TraceListener, TraceRecord } from '../../base/trace/records.js';
import { SwitchOwners } from '../../core/loop/operator.js';
import type { Bench } from '../bench/bench.js';
import { FEED_MS, type FromSidecar, HUNG, HUNG_MS, type SidecarData, sharedNow, type ToSidecar } from './messages.js';

const DIST = new URL('../../../dist/', import.meta.url);
/** A sidecar that is this many batches behind, which is half a minute, has hung. */
const MOST_BACKLOG = 300;
/** A sidecar that needs more memory than this is ended, so that the whole process does not run out. */
const MOST_HEAP_MB = 128;
const CLOSE_WITHIN_MS = 3000;

export interface SidecarSpec<Settings> {
  /** The id of the sidecar's alarm. The `by` of each of its commands also starts with this name. */
  name: string;
  /** The sidecar's name in the text of its alarm. */
  title: string;
  /** The path of the thread's module within dist. That module must call `serveBench`. */
  module: string;
  settings: Settings;
}

/** The loop's handle on one sidecar's thread. */
export class Sidecar {
  /** A line for the person who started the run. */
  notice = '';
  readonly #worker: Worker;
  readonly #exited: Promise<unknown>;
  readonly #backlog = new Int32Array(new SharedArrayBuffer(4));
  readonly #owners = new SwitchOwners();
  #records: TraceRecord[] = [];
  #feeder: NodeJS.Timeout | undefined;
  #unsubscribe: (() => void) | undefined;

  /** Call it before the bench starts. Throws InputError if the settings cannot be used. */
  static async start<Settings>(bench: Bench, clock: Clock, spec: SidecarSpec<Settings>): Promise<Sidecar> {
    const sidecar = new Sidecar(bench, clock, spec);
    await sidecar.#ready();
    return sidecar;
  }

  private constructor(
    private readonly bench: Bench,
    private readonly clock: Clock,
    private readonly spec: SidecarSpec<unknown>,
  ) {
    const workerData: SidecarData<unknown> = { rig: bench.header.rig, settings: spec.settings, backlog: this.#backlog };
    const resourceLimits = { maxOldGenerationSizeMb: MOST_HEAP_MB };
    this.#worker = new Worker(new URL(spec.module, DIST), { workerData, resourceLimits });
    this.#exited = new Promise((resolve) => this.#worker.once('exit', resolve));
  }

  readonly listener: TraceListener = (record) => {
    this.#records.push(record);
    if (record.kind !== 'control') return;
    this.#owners.see(record);
    // Pass a command's record on at once, so that a sidecar knows of it before it decides on a command of its own.
    setImmediate(() => this.#feed());
  };

  /** Sends the last records, and gives the thread a limited time to shut down. */
  async close(): Promise<void> {
    this.#feed();
    this.#detach();
    this.#send({ type: 'close' });
    const limit = setTimeout(() => void this.#worker.terminate(), CLOSE_WITHIN_MS);
    await this.#exited;
    clearTimeout(limit);
  }

  #ready(): Promise<void> {
    return new Promise((resolve, reject) => {
      const ended = (error: unknown) => (this.#feeder ? this.#fail(messageOf(error)) : reject(error));
      this.#worker.on('error', ended).on('exit', () => ended(new Error('its thread ended')));
      this.#worker.on('message', (message: FromSidecar) => {
        if (message.type === 'ready') {
          this.notice = message.notice;
          this.#unsubscribe = this.bench.subscribe(this.listener);
          this.#feeder = setInterval(() => this.#feed(), FEED_MS);
          resolve();
        } else if (message.type === 'badSettings') reject(new InputError(message.problem, message.mend));
        else if (!this.#feeder) return;
        else if (message.type === 'alarm') this.bench.alarm(message.id, message.text);
        else if (message.type === 'refuse') this.bench.refuse(message.control, message.by, message.reason);
        else this.#operate(message);
      });
    });
  }

  #operate({ serial, command, by, sentAt }: Extract<FromSidecar, { type: 'operate' }>): void {
    const late = sharedNow() - sentAt > HUNG_MS;
    if (late) this.bench.refuse(command.action, by, HUNG);
    const refusal = late ? HUNG : this.bench.operate(command, by)?.problem;
    this.#feed();
    this.#send({ type: 'answer', serial, refusal });
  }

  #feed(): void {
    if (!this.#feeder) return;
    this.#send({ type: 'batch', now: this.clock.now(), records: this.#records });
    this.#records = [];
    if (Atomics.add(this.#backlog, 0, 1) > MOST_BACKLOG) this.#fail('it has hung');
  }

  #send(message: ToSidecar): void {
    this.#worker.postMessage(message);
  }

  /** Ends a failed sidecar. The switches that it left on are turned off, because nobody else could turn them off. */
  #fail(cause: string): void {
    const { name, title } = this.spec;
    this.#detach();
    void this.#worker.terminate();
    // An evacuation stays on, because ending it could close the PSDs on people.
    const left = [...this.#owners].flatMap(([action, by]) =>
      by.startsWith(name) && action !== 'evacuate' ? action : [],
    );
    for (const action of left) this.bench.operate({ action, on: false }, `${name}, on failing`);
    const released = left.length ? `, and its ${left.join(' and ')} ${left.length > 1 ? 'are' : 'is'} off` : '';
    this.bench.alarm(name, `${title} has failed: ${cause}. The doors work without it${released}`);
  }

  #detach(): void {
    clearInterval(this.#feeder);
    this.#feeder = undefined;
    this.#unsubscribe?.();
  }
}
