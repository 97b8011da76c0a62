import { type Clock, RealClock } from '../../base/time/clock.js';
import { BROADCAST, RtuRequests, rtuFrame } from '../../devices/modbus/rtu-frames.js';
import { type SlaveTables, serve, type TableWrite } from './modbus-tables.js';
import type { FakePort } from './port.js';

interface FakeModuleOptions {
  unit?: number;
  /** How many addresses each table has, from 0. */
  size?: number;
  /** The clock that times the replies. Pass the driver's own clock to run both in virtual time. */
  clock?: Clock;
}

/** A Modbus RTU I/O module on a fake port. Set `input[n]`, look at `coil[n]`. Several can share a port. */
export class FakeModbusModule implements SlaveTables {
  readonly input: number[];
  readonly coil: number[];
  readonly register: number[];
  readonly inputRegister: number[];
  /** Every write that it has taken, in order. */
  readonly writes: TableWrite[] = [];
  /** While true it neither acts nor answers. */
  dead = false;
  replyAfterMs = 1;
  /** Replace this to damage, split, repeat or lose replies. */
  reply: (frame: Buffer) => void;

  constructor(port: FakePort, { unit = 1, size = 16, clock = new RealClock() }: FakeModuleOptions = {}) {
    const table = () => Array<number>(size).fill(0);
    [this.input, this.coil, this.register, this.inputRegister] = [table(), table(), table(), table()];
    this.reply = (frame) => port.send(frame);
    const requests = new RtuRequests(unit);
    port.attach({
      received: (bytes) => {
        if (this.dead) return;
        for (const request of requests.push(bytes)) {
          const frame = rtuFrame(serve(this, request.subarray(0, -2)));
          if (request[0] !== BROADCAST) clock.after(this.replyAfterMs, () => this.reply(frame));
        }
      },
    });
  }

  /** Called after each write has been stored in the tables. Replace this to imitate a module's quirk. */
  written(write: TableWrite): void {
    this.writes.push(write);
  }

  /** Drops every relay without telling the host, as a short power cut would. */
  powerCut(): void {
    this.coil.fill(0);
    this.register.fill(0);
  }
}
