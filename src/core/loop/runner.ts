// Runs the controller on the devices that it is given. It passes their samples to the loop, and writes the loop's
// outputs to them. If anything throws, it turns every output off.

import { messageOf } from '../../base/errors.js';
import type { ControlSettings } from '../../base/platform/settings.js';
import { HEARTBEAT, type InputName, isEmpty, type Levels, type OutputName } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { TraceEvent, TraceListener } from '../../base/trace/records.js';
import { Debounce } from './debounce.js';
import type { Device } from './device.js';
import { DevicePort } from './device-port.js';
import { EdgeTimes } from './edge-times.js';
import { GuardedClock } from './guarded-clock.js';
import { Heartbeat } from './heartbeat.js';
import { Journal } from './journal.js';
import { type LatchStore, Loop } from './loop.js';
import { OperatorSwitches } from './operator.js';
import { Outlet, OutputWriter } from './output-writer.js';
import { StallWatch } from './stall-watch.js';

export interface RunnerOptions {
  clock: Clock;
  /** Called ten times a second, for as long as the loop turns. */
  onBeat?: (() => void) | undefined;
  latches?: LatchStore | undefined;
  /** Called once if anything throws, after the outputs have been ordered off. Without it, the error is rethrown. */
  onFailure?(error: unknown): void;
}

/** The times that are allowed for contacts, in milliseconds, by signal. */
export interface ContactTimes {
  /** How long each relay's back contact may take to follow it. */
  feedback: ReadonlyMap<OutputName, number>;
  debounce: ReadonlyMap<string, number>;
}

/** The loop with its devices. It runs in real or virtual time, and only the clock differs. */
export abstract class Runner {
  protected readonly clock: GuardedClock;
  protected readonly journal: Journal;
  protected readonly loop: Loop;
  protected readonly switches: OperatorSwitches;
  /** The berthed train's number, if a device has given one. */
  protected train: string | null = null;
  readonly #options: RunnerOptions;
  readonly #writer = new OutputWriter(() => this.#mayRaise());
  readonly #stalls: StallWatch;
  readonly #edges = new EdgeTimes();
  readonly #heartbeat: Heartbeat;
  readonly #debounce: Debounce;
  readonly #ports: DevicePort[] = [];
  #heartbeatIsWired = false;
  #phase: 'ready' | 'running' | 'failed' | 'stopped' = 'ready';
  #busy = false;
  #closing: Promise<unknown> | undefined;

  constructor(settings: ControlSettings, times: ContactTimes, options: RunnerOptions) {
    this.#options = options;
    this.clock = new GuardedClock(options.clock, (action) => this.guarded(action));
    this.journal = new Journal(this.clock);
    this.#stalls = new StallWatch(this.clock);
    this.#heartbeat = new Heartbeat(this.clock, this.#writer, () => this.loop.offer({}), options.onBeat);
    this.switches = new OperatorSwitches(this.clock, (inputs) => this.loop.offer(inputs));
    this.#debounce = new Debounce(this.clock, times.debounce, (inputs) => this.loop.offer(this.switches.merge(inputs)));
    this.loop = new Loop(settings, {
      clock: this.clock,
      journal: this.journal,
      writer: this.#writer,
      edges: this.#edges,
      latches: options.latches,
      feedback: times.feedback,
      isFresh: (now) => this.#ports.reduce((fresh, port) => (port.isFresh(now) || !port.vital) && fresh, true),
      scanned: (inputs) => {
        this.scanned(inputs);
        this.#heartbeat.afterTurn(() => !this.level('STALE') && this.#mayRaise());
      },
    });
  }

  /** Called after each turn with the inputs that changed. The writing of the outputs has already begun. */
  protected abstract scanned(inputs: Levels<InputName>): void;

  get devices(): Device[] {
    return this.#ports.map(({ device }) => device);
  }

  get alarms(): ReadonlyMap<string, string> {
    return this.journal.alarms;
  }

  protected get isRunning(): boolean {
    return this.#phase === 'running';
  }

  level(signal: string): boolean {
    return this.loop.level(signal);
  }

  /** Subscribe before `start` to receive the whole trace. If a listener throws, every output is turned off. */
  subscribe(listener: TraceListener): () => void {
    return this.journal.subscribe(listener);
  }

  start(): void {
    if (this.#phase !== 'ready') return;
    this.#phase = 'running';
    this.guarded(() => {
      this.loop.begin();
      const canStall =
        !this.#options.clock.exact && this.devices.some(({ staleAfterMs }) => Number.isFinite(staleAfterMs));
      if (canStall) this.#stalls.start();
      for (const port of this.#ports) port.device.open(port);
      if (this.#heartbeatIsWired || this.#options.onBeat) this.#heartbeat.start();
    });
  }

  /** Turns every output off, and closes the devices. */
  async stop(): Promise<void> {
    if (this.#phase === 'stopped') return;
    this.#halt('stopped');
    await this.#closing;
    this.journal.publish();
  }

  /** Raises an alarm for a part outside the loop, such as the recorder. `null` clears it. */
  alarm(id: string, text: string | null): void {
    this.guarded(() => this.journal.alarm(id, text));
  }

  /**
   * Adds a device. The door sequence stops if a `vital` device is lost. A `simulated` device has no terminals, so its
   * writes are left out of the trace.
   */
  protected attach(device: Device, signals: string[], { vital = true, simulated = false }): void {
    const { name } = device;
    const outlet = new Outlet(
      {
        write: (changes, done) => device.write(changes, () => this.guarded(done)),
        withdraw: device.withdraw?.bind(device),
      },
      Number.isFinite(device.staleAfterMs),
      new Set(signals),
      ({ [HEARTBEAT]: _, ...set }) => {
        if (!isEmpty(set) && !simulated) this.journal.add({ kind: 'written', device: name, set });
      },
    );
    this.#writer.add(outlet);
    const port = new DevicePort(device, signals, vital, this.clock, this.#debounce, this.#stalls, this.#edges, {
      stuck: (output, level) => this.guarded(() => this.loop.stuck(output, level)),
      mayRaise: () => this.#mayRaise(),
      changed: (inputs) => this.guarded(() => this.loop.offer(this.switches.merge(inputs))),
      reachable: (reachable) => this.#writer.setReachable(outlet, reachable),
      health: (problem) => {
        this.journal.add({ kind: 'link', name, up: problem === null, ...(problem && { reason: problem }) });
        const effect = vital ? 'Every output is ordered off' : 'The doors work without it';
        this.journal.alarm(`link:${name}`, problem && `${name} is lost: ${problem.replace(/\.$/, '')}. ${effect}`);
      },
      alarm: (id, text) => this.alarm(`${name}:${id}`, text),
      noted: (note) =>
        this.guarded(() =>
          this.note('train' in note ? { kind: 'train', number: note.train } : { kind: 'note', ...note }),
        ),
    });
    this.#ports.push(port);
    this.#heartbeatIsWired ||= signals.includes(HEARTBEAT);
  }

  /** Adds to the trace something that a device reported which is not a signal. */
  protected note(event: TraceEvent): void {
    if (event.kind === 'train') this.train = event.number;
    if (event.kind === 'alarm') this.journal.alarm(event.id, event.text);
    else this.journal.add(event);
  }

  /**
   * Every timer, device report and command runs through here. This runs the action, turns the loop until it has nothing
   * left to do, and then publishes the trace's new records.
   */
  protected guarded(action: () => void): void {
    if (this.#busy) {
      action();
      return;
    }
    this.#busy = true;
    try {
      action();
      while (this.#phase === 'running' && (this.loop.due || this.journal.waiting)) {
        if (this.loop.due) this.loop.turn();
        else this.journal.publish();
      }
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#busy = false;
    }
  }

  /** H6: after a stall, nothing goes on until every input has been read again. */
  #mayRaise(): boolean {
    return !this.#ports.some((port) => port.predatesStall);
  }

  #fail(error: unknown): void {
    if (this.#phase !== 'running') return;
    this.journal.alarm('failure', `The controller failed, and every output is ordered off: ${messageOf(error)}`);
    this.#halt('failed');
    if (!this.#options.onFailure) throw error;
    this.#options.onFailure(error);
  }

  #halt(phase: 'failed' | 'stopped'): void {
    this.#phase = phase;
    this.clock.stop();
    try {
      this.loop.dropEverything();
      this.journal.publish();
    } catch {
      // Whatever threw may throw again. That is safe to ignore, because closing a device also turns its outputs off.
    }
    this.#closing ??= Promise.allSettled(this.devices.map(async (device) => device.close()));
  }
}
