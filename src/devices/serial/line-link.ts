import type { Levels } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { Device, DeviceListener, Failure } from '../../core/loop/device.js';
import type { DeviceContext } from '../device.js';
import { otherFailure } from '../failure.js';
import { Lines } from './lines.js';
import { Port, type PortSettings } from './port.js';

/** A device that exchanges lines of text on its own serial port, and has no relays. */
export abstract class LineLink implements Device {
  abstract readonly staleAfterMs: number;
  protected readonly clock: Clock;
  protected readonly port: Port;
  protected readonly timer: Pending;
  protected listener: DeviceListener | undefined;

  constructor(
    readonly name: string,
    settings: PortSettings,
    context: DeviceContext,
    describe: (line: string) => string,
  ) {
    let lines = new Lines();
    this.clock = context.clock;
    this.timer = new Pending(context.clock);
    this.port = new Port(settings, context, {
      decoder() {
        const cut = { sent: new Lines(), heard: new Lines() };
        return (way, bytes) => cut[way].take(bytes).map(describe);
      },
      opened: () => {
        lines = new Lines();
        this.opened();
      },
      received: (bytes) => this.hear(lines.take(bytes)),
      closed: (failure) => {
        this.timer.cancel();
        this.lose(failure);
      },
    });
  }

  protected abstract opened(): void;
  protected abstract hear(lines: string[]): void;
  protected abstract lose(failure: Failure): void;

  open(listener: DeviceListener): void {
    this.listener = listener;
    this.port.open();
  }

  write(_: Levels, done: () => void): void {
    done();
  }

  close(): Promise<void> {
    this.listener = undefined;
    this.timer.cancel();
    this.lose(otherFailure('closed'));
    return this.port.close();
  }
}
