import { join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { terminalsOf } from '../../src/app/wiring/plan.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { FakeFirmataBoard } from '../../src/world/fakes/firmata-board.js';
import { FakeGpioChip } from '../../src/world/fakes/gpio-chip.js';
import { FakeModbusModule } from '../../src/world/fakes/modbus-module.js';
import { serveModbus } from '../../src/world/fakes/modbus-slave.js';
import { FakePort } from '../../src/world/fakes/port.js';
import { FakeTrainRadio } from '../../src/world/fakes/train-radio.js';
import { FakeTwc } from '../../src/world/fakes/twc.js';
import { ROOT, scratch } from '../support/system.js';

export const WIRING = join(ROOT, 'wiring');
const KEY = '00112233445566778899aabbccddeeff';

/**
 * Builds a rig from fakes as a person would from its diagram: `set` makes or breaks the contact that the diagram shows,
 * `fed` says whether a load has power, and back contacts follow their relays. Nothing here reads `invert`.
 */
export async function wireUp(rig, boardOptions = {}) {
  const clock = new VirtualClock();
  const folder = scratch();
  rig.folder = folder.dir;
  folder.write('link.key', KEY);
  const ports = new Map();
  const fakes = {};
  const chip = new FakeGpioChip({ clock });
  const contacts = new Map();
  const loads = new Map();
  const stuck = new Map();
  const present = {};

  for (const device of rig.devices) {
    const { type, path, unit } = device.settings;
    if (path && !ports.has(path)) ports.set(path, new FakePort(path));
    const port = ports.get(path);
    // Loads the driver now, while virtual time stands still.
    await device.kind.create([], { clock });
    const fake = await {
      firmata: () => new FakeFirmataBoard({ port, clock, ...boardOptions }),
      gpio: () => chip,
      'modbus-rtu': () => new FakeModbusModule(port, { unit, clock }),
      'modbus-tcp': () => loopbackModule(device.settings),
      'door-link': () => new FakeTrainRadio({ key: KEY, port, clock }),
      'twc-link': () => new FakeTwc({ port }),
    }[type]();
    fakes[device.name] = fake;
    for (const drawn of terminalsOf(device)) {
      const { pin, input, coil } = device.wires.find(({ signal }) => signal === drawn.signal);
      if (drawn.circuit === 'switch') {
        const open = drawn.resistor === 'pull-down' ? 0 : undefined;
        const make = (made) => {
          if (pin === undefined) fake.input[input] = Number(made);
          else fake.apply(pin, made ? Number(drawn.common !== 'GND') : open);
        };
        contacts.set(drawn.signal, (level) => make(level === drawn.madeAt));
      } else if (drawn.circuit === 'relay') {
        const picked = () =>
          (pin === undefined ? fake.coil[coil] : fake.driven(pin)) === Number(drawn.trigger !== 'low');
        loads.set(drawn.signal, () => picked() === (drawn.contact === 'NO'));
      }
    }
  }

  const fed = (output) => loads.get(output)();
  const set = (levels) => {
    for (const [signal, level] of Object.entries(levels)) {
      if (present[signal] !== level) contacts.get(signal)?.(level);
      present[signal] = level;
    }
  };
  const followRelays = () => {
    for (const relay of rig.feedback.keys()) set({ [`${relay}_BACK`]: Number(!(stuck.get(relay) ?? fed(relay))) });
  };
  set(Object.fromEntries([...contacts.keys()].map((signal) => [signal, Number(/^(LAT|DOOR_CLOSED)/.test(signal))])));
  followRelays();

  /** The fakes work by promises and sockets, so they get a turn after each step of the clock. */
  async function runUntil(condition, ms = 60_000) {
    for (const end = clock.now() + ms; !condition(); await turn()) {
      if (clock.now() > end) throw new Error(`not so after ${ms} ms: ${condition}`);
      clock.advance(2);
      followRelays();
    }
  }
  const runFor = (ms, end = clock.now() + ms) => runUntil(() => clock.now() >= end, 2 * ms);
  async function finish(work) {
    let done = false;
    work.finally(() => (done = true)).catch(() => {});
    await runUntil(() => done, 300_000);
    return work;
  }
  const fedNow = () => [...loads.keys()].filter(fed).sort();
  const context = { clock, folder: folder.dir, serialBinding: FakePort.binding, gpioBinding: chip.binding };
  onTestFinished(() => {
    for (const port of ports.values()) port.unplug();
  });
  return { context, fakes, ports, stuck, set, fed, fedNow, runUntil, runFor, finish };
}

/** Serves a module on a free port of this machine, and points `settings` at it. */
export async function loopbackModule(settings, size = 160) {
  const writes = [];
  const tables = {
    input: Array(size).fill(0),
    coil: Array(size).fill(0),
    writes,
    written: (write) => writes.push(write),
  };
  const slave = await serveModbus({ port: 0, unit: 1 }, tables);
  onTestFinished(() => slave.close());
  Object.assign(settings, { host: '127.0.0.1', port: slave.port });
  return Object.assign(tables, { slave });
}
