// The driver for the serial link to the train-to-wayside communication (TWC) equipment, which gives TB, ADC and the
// train's number.

import { randomInt } from 'node:crypto';
import { printable } from '../../base/errors.js';
import type { Levels } from '../../base/signals/names.js';
import { formatDuration } from '../../base/time/duration.js';
import type { Failure } from '../../core/loop/device.js';
import type { DeviceContext, DeviceSpec } from '../device.js';
import { failuresOf } from '../failure.js';
import { SUSPECT_BAUD } from '../serial/causes.js';
import { LineLink } from '../serial/line-link.js';
import { describeLine, POLL_NUMBERS, pollLine, readStatus, type TwcStatus } from './protocol.js';
import type { TwcSettings } from './settings.js';

const POLL_MS = 100;
/**
 * Opening the port resets an Arduino at the far end, which then takes about 2 s to start. If the port were reopened
 * sooner than that, the Arduino could never answer.
 */
const REOPEN_AFTER_MS = 5000;

const twcFailure = failuresOf({ garbled: () => [SUSPECT_BAUD], 'no-reply': () => [] });

/**
 * Polls the TWC equipment. Each status names the poll that it follows, so a delayed or repeated status cannot be
 * mistaken for a fresh one.
 */
export class TwcLink extends LineLink {
  readonly staleAfterMs: number;
  readonly #settings: TwcSettings;
  readonly #signals: readonly ('TB' | 'ADC')[];
  /** When each poll that may still be answered was sent, oldest first. */
  readonly #polls = new Map<number, number>();
  #nextPoll = randomInt(POLL_NUMBERS);
  #status: TwcStatus | undefined;
  #freshAt = 0;
  #heardNoise = false;

  constructor({ name, settings, wires }: DeviceSpec<TwcSettings>, context: DeviceContext) {
    super(name, settings, context, describeLine);
    this.staleAfterMs = settings.timeout + POLL_MS;
    this.#settings = settings;
    this.#signals = (['TB', 'ADC'] as const).filter((signal) => wires.some((wire) => wire.signal === signal));
  }

  protected opened(): void {
    this.#polls.clear();
    this.#freshAt = this.clock.now();
    this.#heardNoise = false;
    this.#poll();
  }

  #poll(): void {
    const now = this.clock.now();
    const { timeout } = this.#settings;
    this.timer.set(POLL_MS, () => this.#poll());
    if (now - this.#freshAt > timeout + REOPEN_AFTER_MS) {
      this.port.reopen(this.#silence());
      return;
    }
    if (this.#status && now - this.#freshAt >= this.staleAfterMs) this.lose(this.#silence());
    for (const [poll, sentAt] of this.#polls) if (now - sentAt > timeout) this.#polls.delete(poll);
    this.#polls.set(this.#nextPoll, now);
    void this.port.write(Buffer.from(pollLine(this.#nextPoll)));
    this.#nextPoll = (this.#nextPoll + 1) % POLL_NUMBERS;
  }

  protected hear(lines: string[]): void {
    this.#heardNoise = true;
    for (const line of lines) {
      const status = readStatus(line);
      // A train may send its number as it runs in, but the platform uses the number only once the train is berthed.
      if (status) this.#accept(status.TB ? status : { ...status, train: null });
    }
  }

  #accept(status: TwcStatus): void {
    const sentAt = this.#polls.get(status.poll);
    const now = this.clock.now();
    if (sentAt === undefined || sentAt < this.#freshAt || now - sentAt > this.#settings.timeout) return;
    const before = this.#status;
    this.#status = status;
    this.#freshAt = sentAt;
    this.#heardNoise = false;
    const changes: Levels = {};
    for (const signal of this.#signals) if (status[signal] !== before?.[signal]) changes[signal] = status[signal];
    // Report the train number before TB, so that the stop that TB starts already has the number.
    if (status.train !== before?.train) this.listener?.noted({ train: status.train });
    this.listener?.sampled(changes, sentAt, status.poll === before?.poll ? undefined : now - sentAt);
  }

  protected lose(failure: Failure): void {
    const train = this.#status?.train;
    this.#status = undefined;
    this.listener?.lost(failure);
    if (train) this.listener?.noted({ train: null });
  }

  #silence(): Failure {
    const { path, baud, timeout } = this.#settings;
    return this.#heardNoise
      ? twcFailure(
          'garbled',
          `${printable(path)} sends no valid, fresh TWC1 status. Check that the far end runs at ${baud} baud, and its checksum and poll number.`,
        )
      : twcFailure(
          'no-reply',
          `${printable(path)} did not answer a poll in ${formatDuration(timeout)}. Check the cable and the far end's power.`,
        );
  }
}
