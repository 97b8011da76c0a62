import type { Bit, Levels, OutputName } from '../../base/signals/names.js';
import type { Cancel, Clock } from '../../base/time/clock.js';
import type { Device, DeviceListener, Failure } from '../../core/loop/device.js';
import type { Wire } from '../device.js';
import type { Bus, Member } from './bus.js';
import { modbusFailure } from './causes.js';
import type { Unanswered } from './link.js';
import { BUSY_REST_MS, Misses } from './misses.js';
import { Modes } from './modes.js';
import { Outputs } from './outputs.js';
import { levelOf, namesOf, type Point, permitWhenOpen, pointOf } from './points.js';
import { profileOf } from './profiles.js';
import type { Job, Request } from './protocol.js';
import { ReadBack } from './read-back.js';
import { Scan } from './scan.js';
import { type ModbusSettings, mostCoils, type UnitSpec } from './settings.js';

/** The pause between tries to reach a lost unit. */
const RETRY_MS = 100;
/**
 * A unit that is lost after working for this long is retried at once, to turn its outputs off. A unit that keeps
 * failing has to wait.
 */
const STEADY_MS = 1000;
/** How many tries closing gets. It gets more only while an output that may be on has not yet been sent its off. */
const CLOSING_TRIES = 2;
/** The pause after a mode could not be set. The module keeps modes in flash, which too many writes would wear out. */
const MODE_REST_MS = 10_000;
const NO_CHANGES: Levels<string> = Object.freeze({});

interface Input extends Point {
  level: Bit | undefined;
}

/** One Modbus unit, on TCP or RTU. */
export class Unit implements Device, Member {
  readonly name: string;
  readonly unit: number;
  readonly timeoutMs: number;
  /** This allows for a sample's own scan, one other request, the pause and the next scan. */
  staleAfterMs: number;
  readonly #settings: ModbusSettings;
  readonly #bus: Bus;
  readonly #clock: Clock;
  readonly #inputs: Input[];
  readonly #outputs: Outputs;
  readonly #readBack: ReadBack;
  readonly #modes: Modes;
  readonly #misses = new Misses();
  #oftenLost = false;
  /**
   * A warning, set if broken wires would permit movement. The unit is then not trusted while all inputs read as open.
   */
  readonly #permitsWhenOpen: string | undefined;
  /** The regular scan of the inputs. A unit with only outputs uses its read-back instead, to show that it is alive. */
  readonly #scan: Pick<Scan<Point>, 'next' | 'restart' | 'requests'>;
  readonly #pauseMs: number;
  #listener: DeviceListener | undefined;
  #lostBecause: string | undefined;
  #workingSince = 0;
  /** The time of this connection's newest sample. There is no sample until every output has been turned off. */
  #sampledAt: number | undefined;
  #scanDue = true;
  /** True when slow writes have let the inputs grow old, so that a scan must go before the next write. */
  #scanFirst = false;
  /** Once a read-back of several requests has begun, each due scan of the inputs goes ahead of its next request. */
  #readBackTurn: 'due' | 'begun' | undefined;
  #resting = false;
  #cancelPause: Cancel | undefined;
  #changes: Levels<string> | undefined;
  #writeDone: (() => void) | undefined;
  #closing: { triesLeft: number; finish: () => void } | undefined;
  #closed: Promise<void> | undefined;

  constructor(spec: UnitSpec, bus: Bus, clock: Clock) {
    const { name, settings, wires } = spec;
    const points = (direction: Wire['direction']) =>
      wires.filter((wire) => wire.direction === direction).map((wire) => pointOf(wire, settings.profile));
    this.name = name;
    this.unit = settings.unit;
    this.timeoutMs = settings.timeout;
    this.#settings = settings;
    this.#bus = bus;
    this.#clock = clock;
    this.#inputs = points('input').map((point) => ({ ...point, level: undefined }));
    this.#outputs = new Outputs(points('output'), settings);
    this.#permitsWhenOpen = permitWhenOpen(spec);
    this.#modes = new Modes(profileOf(settings.profile)?.modeRegister, this.#outputs.all, {
      unlinked: (words) => {
        this.#outputs.reset();
        this.#listener?.noted({ text: `${name}: ${words}` });
      },
      failed: (failure) => this.lose(failure, MODE_REST_MS),
      unknown: (words) => this.#listener?.alarm('modes', words),
    });
    this.#readBack = new ReadBack(
      this.#outputs,
      settings.readBack,
      () => this.#listener,
      (at) => {
        this.#readBackTurn = undefined;
        if (this.#scan === this.#readBack.scan) this.#sampled(at);
      },
    );
    const hasInputs = this.#inputs.length > 0;
    this.#scan = hasInputs || !wires.length ? this.#inputScan() : this.#readBack.scan;
    this.#pauseMs = Math.max(settings.poll, hasInputs ? 0 : Math.min(settings.readBack, settings.timeout));
    this.staleAfterMs = this.#pauseMs + 3 * settings.timeout;
  }

  /** Every read request that the unit makes in one round of scan and read-back. */
  get reads(): Request[] {
    return [...new Set([this.#scan, this.#readBack.scan])].flatMap((scan) => scan.requests);
  }

  open(listener: DeviceListener): void {
    this.#listener = listener;
    this.#outputs.reset();
    this.#modes.restart();
    this.#bus.join(this);
  }

  write(changes: Levels<OutputName>, done: () => void): void {
    if (this.isLost || this.#closed) {
      done();
      return;
    }
    this.#outputs.want(changes);
    this.#writeDone = done;
    // ATC depends on other relays being on, and on ODR, ODL and PSD_OPEN being off. So read the outputs back after the
    // next scan, which is soon but does not delay the code.
    if (changes.ATC || [changes.ODR, changes.ODL, changes.PSD_OPEN].includes(0))
      this.#readBack.at = Number.NEGATIVE_INFINITY;
    if (this.#busy) this.#bus.wake();
    else this.#finishWrite();
  }

  withdraw(output: OutputName): void {
    this.#outputs.want({ [output]: 0 });
    if (!this.#busy) this.#finishWrite();
  }

  close(): Promise<void> {
    this.#closed ??= this.#turnOffAndLeave();
    return this.#closed;
  }

  get isLost(): boolean {
    return this.#lostBecause !== undefined;
  }

  get wantsTurn(): boolean {
    if (this.#resting) return false;
    return this.#busy || (!this.#closing && (this.#scanDue || this.#readBackTurn !== undefined));
  }

  get isUrgent(): boolean {
    return (this.#busy || this.#scanFirst) && !this.isLost && !this.#resting;
  }

  next(): Job | undefined {
    if (this.#scanFirst) return this.#scan.next();
    const modeJob = !this.#closing && !this.#outputs.isDropping && this.#modes.next();
    if (modeJob) return modeJob;
    if (this.#busy && !this.#outputs.isDropping && !this.#closing) {
      if (this.#outputs.codeUnproved) return this.#nextProof();
      if (this.#listener?.mayRaise?.() === false) return this.#scan.next();
    }
    if (this.#outputs.pending) return this.#nextWrite();

    if (!this.#readBackTurn || (this.#readBackTurn === 'begun' && this.#scanDue)) return this.#scan.next();
    this.#readBackTurn = 'begun';
    return this.#readBack.scan.next();
  }

  answered(request: Request): void {
    this.#misses.answered(request);
  }

  canRetry(request: Request, failure: Unanswered): boolean {
    const now = this.#clock.now();
    const isBusy = failure.miss === 'busy';
    // Connecting and closing do not retry a lost reply here. They have their own retries, which give each off a turn.
    if (!isBusy && (this.#sampledAt === undefined || this.#closing)) return false;
    if (!this.#closing && now + BUSY_REST_MS - (this.#sampledAt ?? now) >= this.staleAfterMs) return false;
    if (!this.#misses.allowsRetry(request, failure, now, this.staleAfterMs)) return false;
    // Before turning an output on, scan again if the inputs have grown old. Turning one off never waits for a scan.
    if (this.#outputs.isDropping) this.#scanFirst = false;
    else if (this.#busy) this.#scanIfAged();
    if (isBusy) {
      this.#modes.wasBusy();
      this.#pause(BUSY_REST_MS);
      this.#resting = true;
    } else this.#listener?.noted({ text: `${this.name}: a reply was lost, and is asked for again.` });
    return true;
  }

  lose(failure: Failure, restMs: number): void {
    const { cause, reason } = failure;
    const wasSteady = !this.isLost && this.#clock.now() - this.#workingSince >= STEADY_MS;
    const isNewReason = reason !== this.#lostBecause;
    this.#lostBecause = reason;
    const untried = this.#untried;
    this.#outputs.failed();
    this.#modes.restart();
    this.#misses.forget();
    this.#scan.restart();
    this.#readBack.scan.restart();
    for (const input of this.#inputs) input.level = undefined;
    this.#changes = this.#sampledAt = undefined;
    this.#readBackTurn = undefined;
    this.#scanFirst = false;
    if (this.#closing) {
      const madeProgress = this.#untried > 0 && this.#untried < untried;
      if (--this.#closing.triesLeft <= 0 && !madeProgress) this.#closing.finish();
    } else {
      this.#pause(wasSteady ? 0 : Math.max(restMs, RETRY_MS));
      this.#resting = !wasSteady;
      const hint = cause === 'no-reply' && profileOf(this.#settings.profile)?.whenSilent;
      if (isNewReason) this.#listener?.lost(hint ? { ...failure, reason: `${reason} ${hint}` } : failure);
    }
    this.#finishWrite();
  }

  /** True while the unit has outputs to write, or must still read back that ATC is off. */
  get #busy(): boolean {
    return this.#outputs.pending || (this.#outputs.codeUnproved && !this.#closing);
  }

  #nextProof(): Job | undefined {
    const job = this.#readBack.scan.next();
    return (
      job && {
        request: job.request,
        answered: (items, sentAt) => {
          job.answered(items, sentAt);
          this.#scanIfAged();
        },
        refused: (sentAt) => {
          const goesOn = job.refused(sentAt);
          this.#whenWritten();
          return goesOn;
        },
      }
    );
  }

  get #untried(): number {
    return this.#outputs.all.filter(({ mayBeOn, tried }) => mayBeOn && !tried).length;
  }

  #nextWrite(): Job | undefined {
    const job = this.#outputs.next();
    if (!job || 'count' in job.request) return job;
    const answered: Job['answered'] = (items, sentAt) => {
      job.answered(items, sentAt);
      this.#scanIfAged();
    };
    return { request: job.request, answered, refused: job.refused };
  }

  /** Puts a scan first if the inputs are old, so that slow replies to writes and read-backs cannot make them stale. */
  #scanIfAged(): void {
    const isAged =
      this.#sampledAt !== undefined && this.#clock.now() - this.#sampledAt > this.#pauseMs + this.timeoutMs;
    if (isAged && !this.#closing) this.#scanFirst = this.#scanDue = true;
    else this.#whenWritten();
  }

  #inputScan(): Scan<Input> {
    // A unit with nothing wired is still asked something, and even a refusal shows that it is there.
    const idle: Input = { signal: '', table: 'coil', address: 0, bit: undefined, invert: false, level: undefined };
    return new Scan(this.#inputs.length ? this.#inputs : [idle], mostCoils(this.#settings), {
      read: (inputs, items, first) => {
        for (const input of inputs) {
          const level = levelOf(input, items[input.address - first]);
          if (level === input.level || input === idle) continue;
          input.level = level;
          this.#changes ??= {};
          this.#changes[input.signal] = level;
        }
      },
      unreadable: (input) => input === idle,
      finished: (at) => {
        if (this.#permitsWhenOpen && this.#inputs.every((input) => input.level === levelOf(input, 1))) {
          this.lose(
            modbusFailure('open-inputs', `every input reads as if its wire were off. ${this.#permitsWhenOpen}`),
            0,
          );
          return;
        }
        // A read-back starts straight after a scan, when it is least likely to delay the next one.
        const isDue = this.#outputs.all.length > 0 && at - this.#readBack.at >= this.#settings.readBack;
        this.#readBackTurn = isDue ? 'due' : undefined;
        this.#sampled(at);
      },
    });
  }

  #sampled(at: number): void {
    if (this.#closing) return;
    const now = this.#clock.now();
    const changes = this.#changes ?? NO_CHANGES;
    this.#changes = undefined;
    if (this.isLost) this.#workingSince = now;
    this.#lostBecause = undefined;
    this.#sampledAt = at;
    const wasFirst = this.#scanFirst;
    this.#scanFirst = false;
    this.#pause(this.#pauseMs);
    this.#listener?.sampled(changes, at, now - at);
    if (wasFirst) this.#whenWritten();
    const alarm = this.#misses.alarm(now);
    if (alarm || this.#oftenLost) this.#listener?.alarm('lost-replies', alarm);
    this.#oftenLost = alarm !== null;
  }

  #pause(ms: number): void {
    this.#cancelPause?.();
    this.#scanDue = ms === 0;
    this.#cancelPause = ms === 0 ? undefined : this.#clock.after(ms, this.#resume);
  }

  readonly #resume = (): void => {
    this.#cancelPause = undefined;
    this.#scanDue = true;
    this.#resting = false;
    this.#bus.wake();
  };

  #whenWritten(): void {
    if (this.#busy) return;
    this.#closing?.finish();
    this.#finishWrite();
  }

  #finishWrite(): void {
    const done = this.#writeDone;
    this.#writeDone = undefined;
    done?.();
  }

  async #turnOffAndLeave(): Promise<void> {
    if (!this.#listener) return;
    this.#cancelPause?.();
    await new Promise<void>((resolve) => {
      const finish = () => {
        this.#resting = true;
        resolve();
      };
      this.#closing = { triesLeft: CLOSING_TRIES, finish };
      this.#resting = this.#scanFirst = false;
      this.#outputs.retry();
      this.#whenWritten();
      this.#bus.wake();
    });
    const mayBeOn = this.#outputs.all.filter((output) => output.mayBeOn);
    if (mayBeOn.length) this.#listener.alarm('left-on', `${namesOf(mayBeOn)} MAY STILL BE ON: cut the relay supply.`);
    await this.#bus.leave(this);
  }
}
