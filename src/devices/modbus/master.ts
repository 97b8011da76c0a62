import { EventEmitter } from 'node:events';
import modbus from 'modbus-serial';
import { messageOf } from '../../base/errors.js';
import { modbusFailure } from './causes.js';
import { describeRequest } from './decoder.js';
import type { Link, Unanswered } from './link.js';
import {
  BUSY,
  ILLEGAL_VALUE,
  type Items,
  NO_GATEWAY_PATH,
  NO_SUCH_UNIT,
  type Request,
  STILL_WORKING,
  WRITE_COIL,
  WRITE_COILS,
  WRITE_REGISTER,
} from './protocol.js';

// The package's types describe a default export, but it assigns the class itself.
const Client = modbus as unknown as typeof modbus.default;

export type Outcome = Items | Unanswered;
type Decoded = (error: (Error & { modbusCode?: number }) | null, result?: object) => void;

const ACKNOWLEDGED: Items = [];

/** modbus-serial makes the requests and decodes the replies, which travel over a link of ours. */
export class Master {
  readonly #client: InstanceType<typeof Client>;
  #frame: Buffer = Buffer.alloc(0);
  #error: Parameters<Decoded>[0] = null;
  #result: { data?: Items } | undefined;
  readonly #port = Object.assign(new EventEmitter(), {
    isOpen: true,
    open: (opened: () => void) => opened(),
    write: (frame: Buffer) => {
      this.#frame = frame;
    },
  });

  constructor(private readonly link: Link) {
    this.#client = new Client(this.#port);
    this.#client.open();
  }

  ask(unit: number, request: Request, timeoutMs: number, done: (outcome: Outcome) => void): void {
    this.#encode(unit, request);
    this.link.exchange(this.#frame, timeoutMs, (reply) =>
      done(Buffer.isBuffer(reply) ? this.#decode(unit, request, reply) : reply),
    );
  }

  // This only stores the result. If a callback throws, the library catches the error and calls the callback again.
  readonly #decoded: Decoded = (error, result) => {
    this.#error = error;
    this.#result = result;
  };

  #encode(unit: number, request: Request): void {
    const [client, { address }, next] = [this.#client, request, this.#decoded];
    if ('count' in request) client[READS[request.code]](unit, address, request.count, next);
    else if (request.code === WRITE_COIL) client.writeFC5(unit, address, request.values[0] === 1, next);
    else if (request.code === WRITE_COILS) client.writeFC15(unit, address, request.values.map(Boolean), next);
    else if (request.code === WRITE_REGISTER) client.writeFC6(unit, address, request.values[0] ?? 0, next);
    else client.writeFC16(unit, address, request.values, next);
  }

  #decode(unit: number, request: Request, reply: Buffer): Outcome {
    this.#port.emit('data', reply);
    const error = this.#error;
    if (!error) {
      // The library checks neither a read's byte count nor what a write's acknowledgement says.
      const items = this.#result?.data;
      if (items && reply[2] === reply.length - 5) return items;
      if (!items && reply.readUInt32BE(2) === this.#frame.readUInt32BE(2)) return ACKNOWLEDGED;
    }
    const [who, what] = [`unit ${unit} on ${this.link.name}`, describeRequest(this.#frame)];
    if (error?.modbusCode === undefined) {
      return modbusFailure(
        'garbled',
        `${who} gave a reply that does not match a ${what}${error ? ` (${error.message})` : ''}.`,
      );
    }
    const refused = error.modbusCode <= ILLEGAL_VALUE;
    const mend = refused ? ' Check the address against its manual: ours count from 0.' : '';
    const noUnit = error.modbusCode === NO_GATEWAY_PATH || error.modbusCode === NO_SUCH_UNIT;
    const cause = refused && 'count' in request ? 'wrong-address' : noUnit ? 'wrong-unit' : 'other';
    return {
      refused,
      ...MISSES[error.modbusCode],
      ...modbusFailure(cause, `${who} refused a ${what}. ${messageOf(error)}.${mend}`),
    };
  }
}

const READS = { 1: 'writeFC1', 2: 'writeFC2', 3: 'writeFC3', 4: 'writeFC4' } as const;

const MISSES: Record<number, Pick<Unanswered, 'miss'>> = {
  [STILL_WORKING]: { miss: 'busy' },
  [BUSY]: { miss: 'busy' },
  // A gateway sends this exception when the unit behind it did not reply.
  [NO_SUCH_UNIT]: { miss: 'silent' },
};
