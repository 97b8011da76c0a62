import { onTestFinished } from 'vitest';
import { isOutput } from '../../../src/base/signals/names.js';
import { RealClock, VirtualClock } from '../../../src/base/time/clock.js';
import { modbusRtu, modbusTcp } from '../../../src/devices/modbus/kinds.js';
import { FakeModbusModule } from '../../../src/world/fakes/modbus-module.js';
import { serveModbus } from '../../../src/world/fakes/modbus-slave.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import { listenTo } from '../contract.js';

export const zeros = (count) => Array(count).fill(0);

export const wiresOf = (signals) =>
  Object.entries(signals).map(([signal, place]) => ({
    signal,
    direction: isOutput(signal) ? 'output' : 'input',
    invert: false,
    ...place,
  }));

export const specOf = (kind, settings, signals, name = 'io') => ({
  name,
  settings: kind.settings.parse({ type: kind.settings.shape.type.value, ...settings }),
  wires: wiresOf(signals),
});

export const create = (kind, specs, clock, serialBinding?) =>
  kind.create(specs, { clock, folder: '/', platform: {}, serialBinding });

/** The timeout is one that a stalled machine will not reach. */
export async function tcpDevice(port, signals, settings = {}, clock = new RealClock()) {
  const spec = specOf(modbusTcp, { host: '127.0.0.1', port, timeout: '5s', ...settings }, signals);
  return (await create(modbusTcp, [spec], clock))[0];
}

export async function served(tables, where = { port: 0 }) {
  const slave = await serveModbus(where, tables);
  onTestFinished(() => slave.close());
  return slave;
}

/** A fake RS-485 bus in virtual time, with a module for each of `units`: `[signals, settings]`, numbered from 1. */
export async function fakeBus(...units) {
  const clock = new VirtualClock();
  const port = new FakePort();
  const requests = [];
  const bus = { echoes: false };
  port.attach({
    received(bytes) {
      const [unit, code] = bytes;
      requests.push({ unit, code, address: bytes.readUInt16BE(2), word: bytes.readUInt16BE(4), at: clock.now() });
      if (bus.echoes) port.send(bytes);
    },
  });
  const modules = units.map((_, index) => new FakeModbusModule(port, { unit: index + 1, clock }));
  const specs = units.map(([signals, settings], index) =>
    specOf(modbusRtu, { path: port.path, unit: index + 1, ...settings }, signals, `io${index + 1}`),
  );
  const devices = await create(modbusRtu, specs, clock, FakePort.binding);

  /** The mock binding works by promises, so they get a turn after each step of the clock. */
  const runUntil = async (done, withinMs = 20_000) => {
    const end = clock.now() + withinMs;
    while (!done()) {
      if (clock.now() >= end) throw new Error(`not within ${withinMs} ms: ${done}`);
      await new Promise(setImmediate);
      if (!done()) clock.advance(1);
    }
  };
  const run = (ms) => {
    const end = clock.now() + ms;
    return runUntil(() => clock.now() >= end, ms + 1);
  };
  const settle = async (promise) => {
    let settled = false;
    promise.finally(() => (settled = true));
    await runUntil(() => settled);
  };
  const open = (onSample?) => {
    const seen = devices.map((device) => listenTo(device, onSample));
    onTestFinished(() => settle(Promise.all(devices.map((device) => device.close()))));
    return seen;
  };
  return Object.assign(bus, { clock, port, requests, modules, devices, open, run, runUntil, settle });
}
