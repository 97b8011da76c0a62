import { EventEmitter } from 'node:events';
import { groupsOf } from '../../base/signals/groups.js';
import type { Bit } from '../../base/signals/names.js';
import { AsciiFrames, asciiFrame } from '../../devices/modbus/ascii-frames.js';
import type { Connect } from '../../devices/modbus/connection.js';
import { GATEWAY_BAUD } from '../../devices/modbus/pace.js';
import { levelOf, pointOf } from '../../devices/modbus/points.js';
import { profileOf } from '../../devices/modbus/profiles.js';
import { gapMs, rtuFrame, wireMs } from '../../devices/modbus/rtu-frames.js';
import { lineOf, type ModbusSettings, type ModbusWire, type UnitSpec } from '../../devices/modbus/settings.js';
import { tcpFrame } from '../../devices/modbus/tcp-frames.js';
import { type SlaveTables, serve } from '../fakes/modbus-tables.js';
import type { DeviceFault, Emulation, EmulationHost, FarEnd } from './far-end.js';
import { DelayLine, throughInvert } from './far-end.js';
import { onPorts, PacedPort } from './paced-port.js';

/** The assumed time that a module takes to answer a request, including its network. */
const MODULE_MS = 1;

/** Makes a table in which every Modbus address exists. */
const table = () => new Uint16Array(0x10000) as unknown as number[];

class Module implements FarEnd<ModbusWire> {
  #fault: DeviceFault = 'none';
  readonly #tables = { input: table(), coil: table(), register: table(), inputRegister: table() };
  readonly #served: SlaveTables;

  constructor(
    readonly spec: UnitSpec,
    private readonly host: EmulationHost,
    private readonly plugIn: (plugged: boolean) => void,
  ) {
    const [, on] = profileOf(spec.settings.profile)?.commands ?? [];
    this.#served = {
      ...this.#tables,
      written: ({ address, values: [command] }) => {
        if (on) this.#tables.register[address] = Number(command === on);
        host.moved();
      },
    };
  }

  answer(request: Buffer): Buffer | undefined {
    if (this.#fault === 'silent') return undefined;
    const reply = serve(this.#served, request);
    if (this.#fault !== 'lost-reply') return reply;
    this.#fault = 'none';
    return undefined;
  }

  set(wire: ModbusWire, level: Bit): void {
    this.#put(wire, throughInvert(wire, level));
  }

  get(wire: ModbusWire): Bit {
    const point = pointOf(wire);
    return levelOf(point, this.#tables[point.table][point.address]);
  }

  fail(fault: DeviceFault): boolean {
    if (fault === 'power-cut') {
      for (const wire of this.spec.wires) if (wire.direction === 'output') this.#put(wire, 0);
      this.host.moved();
    } else {
      this.#fault = fault;
      this.plugIn(fault !== 'unplugged');
    }
    return true;
  }

  #put(wire: ModbusWire, level: Bit): void {
    const { table, address, bit = 0 } = pointOf(wire);
    const cells = this.#tables[table];
    cells[address] = ((cells[address] ?? 0) & ~(1 << bit)) | (level << bit);
  }
}

/** Makes a function that answers one request. The driver writes each request whole, so nothing is buffered. */
function answering(modules: readonly Module[], framing: ModbusSettings['framing']) {
  return (bytes: Buffer): Buffer | undefined => {
    const request =
      framing === 'tcp'
        ? bytes.subarray(6)
        : (framing === 'rtu' ? bytes : new AsciiFrames().push(bytes)[0])?.subarray(0, -2);
    const reply = request && modules.find(({ spec }) => spec.settings.unit === request[0])?.answer(request);
    if (!reply) return undefined;
    if (framing === 'tcp') return tcpFrame(bytes.readUInt16BE(0), reply);
    return framing === 'rtu' ? rtuFrame(reply) : asciiFrame(rtuFrame(reply));
  };
}

/** A TCP server in memory. With RTU or ASCII framing it acts as a transparent gateway, with a serial bus's timing. */
class Server {
  #plugged = true;
  #client: EventEmitter | undefined;

  constructor(
    private readonly settings: ModbusSettings,
    private readonly host: EmulationHost,
    private readonly answer: (bytes: Buffer) => Buffer | undefined,
  ) {}

  plugIn(plugged: boolean): void {
    this.#plugged = plugged;
    if (!plugged) this.#fail('ECONNRESET');
  }

  readonly connect: Connect = ({ onread }, connected) => {
    const byteMs = this.settings.framing === 'tcp' ? 0 : wireMs(1, GATEWAY_BAUD);
    const line = () => new DelayLine(this.host.clock, byteMs, MODULE_MS / 2);
    const [there, back] = [line(), line()];
    const client = new EventEmitter();
    const whileOpen = (action: () => void) => () => this.#client === client && action();
    this.#client = client;
    there.carry(
      0,
      whileOpen(() => (this.#plugged ? connected() : this.#fail('EHOSTUNREACH'))),
    );
    return Object.assign(client, {
      write: (bytes: Buffer) =>
        there.carry(bytes.length, () => {
          const reply = this.#plugged && this.answer(bytes);
          if (reply)
            back.carry(
              reply.length,
              whileOpen(() => onread.callback(reply.copy(onread.buffer))),
            );
        }),
      destroy: whileOpen(() => (this.#client = undefined)),
    });
  };

  #fail(code: string): void {
    this.#client?.emit('error', Object.assign(new Error(code), { code }));
  }
}

export function emulate(specs: readonly UnitSpec[], host: EmulationHost): Emulation<ModbusWire> {
  const ports: PacedPort[] = [];
  const servers = new Map<string, Server>();
  const all = groupsOf(specs, ({ settings }) => lineOf(settings)).flatMap((sharing) => {
    const { settings } = sharing[0];
    const modules = sharing.map((spec) => new Module(spec, host, (plugged) => plugIn(plugged)));
    const answer = answering(modules, settings.framing);
    let plugIn: (plugged: boolean) => unknown;
    if (settings.type === 'modbus-tcp') {
      const server = new Server(settings, host, answer);
      servers.set(lineOf(settings), server);
      plugIn = (plugged) => server.plugIn(plugged);
    } else {
      const port = new PacedPort(settings, host.clock, gapMs(settings.baud) + MODULE_MS);
      port.attach({
        received(bytes) {
          const reply = answer(bytes);
          if (reply) port.send(reply);
        },
      });
      ports.push(port);
      plugIn = (plugged) => port.fail(plugged ? 'none' : 'unplugged');
    }
    return modules;
  });
  const emulation = onPorts(
    ports,
    specs.flatMap((spec) => all.filter((module) => module.spec === spec)),
  );
  const tcpBinding: Connect = (options, connected) =>
    (servers.get(`${options.host}:${options.port}`) as Server).connect(options, connected);
  return { ...emulation, context: { ...emulation.context, tcpBinding } };
}
