// The driver for the door link, which is a radio or infrared link with the berthed train. It brings in the train
// driver's close and reopen requests, and sends out the PSDs' state and the close order.

import { createSecretKey, type KeyObject } from 'node:crypto';
import { printable, quoted } from '../../base/errors.js';
import { type Levels, TRAIN_NUMBER } from '../../base/signals/names.js';
import type { Cancel } from '../../base/time/clock.js';
import type { Failure } from '../../core/loop/device.js';
import type { DeviceContext, DeviceSpec, PlatformFacts } from '../device.js';
import { suspectSketch } from '../serial/causes.js';
import { LineLink } from '../serial/line-link.js';
import { REFUSALS, refusalOf } from './acceptance.js';
import { doorsState } from './doors-state.js';
import { describeLine, LONGEST_SESSION_MS, RECEIVER_HEARTBEAT, readFrame } from './frames.js';
import { loadKey } from './key.js';
import { DoorSession } from './session.js';
import { type DoorLinkSettings, RECEIVER_BAUD } from './settings.js';

/** How often the link checks for a berthed train and for a change in the state of the PSDs. */
const TICK_MS = 50;
const PULSE_MS = 200;
/** The receiver counts as lost after this long, which is six of its heartbeats. */
const RECEIVER_SILENT_MS = 1500;
/** Opening the port resets the receiver, which then takes about 2 s to start. */
const RECEIVER_BOOT_MS = 5000;
/** The train answers each beacon, so this much silence means that three answers were missed. */
const TRAIN_SILENT_MS = 4000;
/** Notes about ignored frames are rate-limited, so that someone who floods the radio cannot flood the trace. */
const NOTE_EVERY_MS = 1000;

type RequestSignal = 'CLOSE_REQ' | 'REOPEN_REQ';

/** The platform's end of the door link. The receiver only passes lines on: every check is made here. */
export class DoorLink extends LineLink {
  readonly staleAfterMs = RECEIVER_SILENT_MS + TICK_MS;
  readonly #settings: DoorLinkSettings;
  readonly #signals: readonly string[];
  readonly #key: KeyObject;
  readonly #platform: PlatformFacts;
  readonly #notedAt = new Map<string, number>();
  #receiverUp = false;
  #receiverDueAt = 0;
  #session: DoorSession | undefined;
  #pulse: { signal: RequestSignal; cancel: Cancel } | undefined;

  constructor({ name, settings, wires }: DeviceSpec<DoorLinkSettings>, context: DeviceContext) {
    super(name, { path: settings.path, baud: RECEIVER_BAUD }, context, describeLine);
    this.#settings = settings;
    this.#signals = wires.map((wire) => wire.signal);
    const { linkKey, folder } = context;
    this.#key = linkKey ? createSecretKey(Buffer.from(linkKey, 'hex')) : loadKey(settings.keyFile, folder);
    this.#platform = context.platform;
  }

  /** Sends a beacon at once, because a close order to the train cannot wait for the next tick. */
  override write(_: Levels, done: () => void): void {
    if (this.#receiverUp) this.#sendBeacon();
    done();
  }

  protected opened(): void {
    this.#receiverDueAt = this.clock.now() + RECEIVER_BOOT_MS;
    this.#tick();
  }

  protected lose(failure: Failure): void {
    this.#pulse?.cancel();
    this.#pulse = undefined;
    this.#session = undefined;
    this.#receiverUp = false;
    this.listener?.alarm('train', null);
    this.listener?.lost(failure);
  }

  #tick(): void {
    this.timer.set(TICK_MS, () => this.#tick());
    if (this.clock.now() >= this.#receiverDueAt) {
      const reason = `No receiver is heard on ${printable(this.#settings.path)}. Check its cable, and that it runs the platform_receiver sketch.`;
      this.port.reopen({ cause: 'wrong-firmware', reason, advice: suspectSketch });
    } else if (this.#receiverUp) {
      this.#followTrain();
      this.#sendBeacon();
    }
  }

  /** Keeps a session while a known train is berthed. Raises an alarm while the driver's button cannot work. */
  #followTrain(): void {
    const now = this.clock.now();
    const berthed = this.#platform.level('TB') && this.#platform.level('OCC');
    const train = berthed ? (this.#platform.train() ?? this.#settings.train) : undefined;
    if (train === undefined || !TRAIN_NUMBER.test(train)) {
      this.#session = undefined;
      this.listener?.alarm('train', berthed ? unknownTrain(train) : null);
      return;
    }
    if (this.#session?.train !== train || this.#session.berth(now).ageMs > LONGEST_SESSION_MS / 2) {
      this.#session = new DoorSession(this.#settings.platform, train, now);
    }
    this.listener?.alarm('train', this.#session.silentForMs(now) > TRAIN_SILENT_MS ? silentTrain(train) : null);
  }

  #sendBeacon(): void {
    const doors = doorsState((output) => this.#platform.level(output), this.#signals.includes('TRAIN_CLOSE'));
    const line = this.#session?.dueBeacon(doors, this.#key, this.clock.now());
    if (line) void this.port.write(Buffer.from(line));
  }

  protected hear(lines: string[]): void {
    for (const line of lines) {
      if (line === RECEIVER_HEARTBEAT) {
        const first = !this.#receiverUp;
        this.#receiverUp = true;
        this.#receiverDueAt = this.clock.now() + RECEIVER_SILENT_MS;
        this.#sample(first ? { CLOSE_REQ: 0, REOPEN_REQ: 0 } : {});
      } else if (this.#receiverUp) this.#handleLine(line);
    }
  }

  #handleLine(line: string): void {
    const received = readFrame(line);
    if (typeof received === 'string') {
      this.#noteIgnored('a frame', received === 'damaged' ? 'it is damaged' : 'it is of another protocol version');
      return;
    }
    const { frame } = received;
    if (frame.kind === 'beacon') return;
    // The train may have gone since the last tick.
    this.#followTrain();
    const now = this.clock.now();
    const session = this.#session;
    const refusal = refusalOf(frame, !!session && received.isAuthentic(this.#key, session.id), session?.berth(now));
    if (!refusal) session?.accept(frame, now);
    if (frame.kind !== 'alive') {
      if (refusal) this.#noteIgnored(`a ${frame.kind} request`, REFUSALS[refusal]);
      else this.#request(frame.kind === 'close' ? 'CLOSE_REQ' : 'REOPEN_REQ');
      // A repeat means that the train missed our answer.
      if (!refusal || refusal === 'repeated') session?.answerAtOnce();
    }
    if (!refusal) this.#sendBeacon();
  }

  /** Pulses the request's signal. Any earlier pulse is ended first, so that each request gives its own rising edge. */
  #request(signal: RequestSignal): void {
    this.#endPulse();
    this.#pulse = { signal, cancel: this.clock.after(PULSE_MS, () => this.#endPulse()) };
    this.#sample({ [signal]: 1 });
  }

  #endPulse(): void {
    const pulse = this.#pulse;
    this.#pulse = undefined;
    pulse?.cancel();
    if (pulse) this.#sample({ [pulse.signal]: 0 });
  }

  #sample(changes: Levels<string>): void {
    const wired = Object.entries(changes).filter(([signal]) => this.#signals.includes(signal));
    this.listener?.sampled(Object.fromEntries(wired), this.clock.now());
  }

  #noteIgnored(what: string, why: string): void {
    const now = this.clock.now();
    if (now - (this.#notedAt.get(why) ?? Number.NEGATIVE_INFINITY) < NOTE_EVERY_MS) return;
    this.#notedAt.set(why, now);
    this.listener?.noted({ text: `Ignored ${what}: ${why}.` });
  }
}

const silentTrain = (train: string) =>
  `Train ${train} is not heard, so the PSDs will close on ADC. Check its transmitter's power, key and train number.`;

const unknownTrain = (train: string | undefined) =>
  train === undefined
    ? 'The berthed train has no number, so its close button is ignored. Use a twc-link, or set "train" on the door link.'
    : `The link cannot carry the train number ${quoted(train)}, so its close button is ignored. Use 1 to 8 letters and digits.`;
