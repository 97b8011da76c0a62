import { setImmediate as turn } from 'node:timers/promises';
import { doorLink } from '../../src/devices/door-link/kind.js';
import { FakePort } from '../../src/world/fakes/port.js';
import { scratch } from '../support/system.js';
import { listenTo } from './contract.js';

export const input = (signal, more = {}) => ({ signal, direction: 'input', invert: false, ...more });
export const output = (signal, more = {}) => ({ signal, direction: 'output', invert: false, ...more });

/** On the fake ports, unless `context` says otherwise. */
export async function createDevice(kind, settings, wires, context) {
  const spec = {
    name: 'it',
    settings: kind.settings.parse({ type: kind.settings.shape.type.value, ...settings }),
    wires,
  };
  const [device] = await kind.create([spec], { folder: '.', serialBinding: FakePort.binding, ...context });
  return device;
}

/** Opens a device and listens to it. `edges` lists its inputs' changes, such as `TB=1`. */
export async function openDevice(...description) {
  const device = await createDevice(...description);
  const edges = [];
  const levels = {};
  const seen = listenTo(device, (changes) => {
    for (const [signal, value] of Object.entries(changes)) {
      if (value !== (levels[signal] ?? 0)) edges.push(`${signal}=${value}`);
      levels[signal] = value;
    }
  });
  await turn();
  return Object.assign(seen, { device, edges });
}

export const samplesOf = (seen) => seen.events.filter((event) => event.changes);
export const alarmsOf = (seen) => Object.values(seen.alarms).filter((text) => text !== null);

/** A door link at platform 1, with train 5001 berthed and the PSDs open unless `facts` is changed. */
export async function openDoorLink({ clock, port, key, facts = berthed(), orders = [], ...settings }) {
  const keyFile = scratch().write('link.key', `${key}\n`);
  const platform = { train: () => facts.train, level: (signal) => Boolean(facts[signal]) };
  const wires = [input('CLOSE_REQ'), input('REOPEN_REQ'), ...orders.map((signal) => output(signal))];
  const seen = await openDevice(doorLink, { path: port.path, platform: 1, keyFile, ...settings }, wires, {
    clock,
    platform,
  });
  return Object.assign(seen, { facts });
}

export const berthed = (train = '5001') => ({ train, TB: 1, OCC: 1, PSD_OPEN: 1, PADC: 0 });

/** Moves a virtual clock on in small steps, letting the mock binding's bytes through after each. */
export async function pass(clock, ms = 0) {
  for (let left = ms; left >= 0; left -= 10) {
    clock.advance(Math.min(left, 10));
    await turn();
  }
}
