import { RealClock } from '../../src/base/time/clock.js';
import { MockDevice } from '../../src/devices/mock/kind.js';
import { deviceContract } from './contract.js';

const [inputs, outputs] = [
  ['OCC', 'TB'],
  ['ZSR', 'ATC'],
];

deviceContract('The mock', {
  inputs,
  outputs,
  start() {
    const clock = new RealClock();
    const wires = [
      ...inputs.map((signal) => ({ signal, direction: 'input', invert: false })),
      ...outputs.map((signal) => ({ signal, direction: 'output', invert: false })),
    ];
    const device = new MockDevice({ name: 'mock', wires }, clock);
    return {
      device,
      clock,
      setInput: (signal, level) => device.set({ [signal]: level }),
      output: (signal) => device.outputs[signal],
      cut: () => device.disconnect(),
      restore: () => device.reconnect(),
    };
  },
});
