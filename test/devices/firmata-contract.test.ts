import { RealClock, VirtualClock } from '../../src/base/time/clock.js';
import { firmata } from '../../src/devices/firmata/kind.js';
import { FakeFirmataBoard } from '../../src/world/fakes/firmata-board.js';
import { deviceContract, hardwarePort } from './contract.js';
import { createDevice, input, output } from './links-support.js';

const WIRES = {
  OCC: input('OCC', { pin: 2 }),
  TB: input('TB', { pin: 'A0', pullup: true, invert: true }),
  ZSR: output('ZSR', { pin: 7 }),
  ATC: output('ATC', { pin: 8, invert: true }),
  PADC: output('PADC', { pin: 9, invert: true }),
};
const signals = { inputs: ['OCC', 'TB'], outputs: ['ZSR', 'ATC', 'PADC'] };
const electrical = (signal, level) => level ^ Number(WIRES[signal].invert);

for (const sketch of ['relay_io', 'StandardFirmata']) {
  deviceContract(`A fake Arduino with ${sketch}`, {
    ...signals,
    async start() {
      const clock = new RealClock();
      // The board's clock stands still, so a stalled machine does not look to it like a dead host.
      const board = new FakeFirmataBoard({ sketch, clock: new VirtualClock() });
      return {
        clock,
        device: await createDevice(firmata, { path: board.port.path, timeout: '10s' }, Object.values(WIRES), { clock }),
        setInput: (signal, level) => board.apply(WIRES[signal].pin, electrical(signal, level)),
        output: (signal) => Number(board.driven(WIRES[signal].pin) === electrical(signal, 1)),
        cut: () => board.port.unplug(),
        restore: () => board.port.replug(),
      };
    },
  });
}

const path = hardwarePort('firmata');
if (path) {
  deviceContract(`The Arduino on ${path}`, {
    ...signals,
    hardware: true,
    async start() {
      const context = { clock: new RealClock(), serialBinding: undefined };
      return { ...context, device: await createDevice(firmata, { path }, Object.values(WIRES), context) };
    },
  });
}
