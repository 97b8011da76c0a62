import { pinName } from '../../devices/firmata/pins.js';
import type { FirmataSpec } from '../../devices/firmata/settings.js';
import type { PinWire } from '../../devices/pin-keys.js';
import { FakeFirmataBoard } from '../fakes/firmata-board.js';
import type { Emulation, EmulationHost, FarEnd } from './far-end.js';
import { throughInvert } from './far-end.js';
import { onPorts, PacedPort } from './paced-port.js';

const BOOT_MS = 2000;

/** Emulates each device as an Arduino with the relay_io sketch. It is an Uno, or a Mega if the rig needs more pins. */
export function emulate(specs: readonly FirmataSpec[], { clock, moved }: EmulationHost): Emulation<PinWire> {
  const ports = specs.map(({ settings }) => new PacedPort(settings, clock));
  const ends = ports.map((port, index): FarEnd<PinWire> => {
    const fitsUno = specs[index]?.wires.every(({ pin = '' }) => /^(1?\d|A[0-5])$/.test(pinName(pin) ?? ''));
    const board = new FakeFirmataBoard({ port, clock, bootMs: BOOT_MS, model: fitsUno ? 'Uno' : 'Mega' });
    board.onDrive = moved;
    return {
      set: (wire, level) => board.apply(wire.pin ?? '', throughInvert(wire, level)),
      // A floating pin does not energise a relay, whether that is active-high or active-low.
      get: (wire) => (board.driven(wire.pin ?? '') === throughInvert(wire, 1) ? 1 : 0),
      fail(fault) {
        if (fault === 'power-cut') board.reset();
        return fault === 'power-cut' || port.fail(fault);
      },
    };
  });
  return onPorts(ports, ends);
}
