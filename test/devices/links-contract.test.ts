import { RealClock } from '../../src/base/time/clock.js';
import { doorLink } from '../../src/devices/door-link/kind.js';
import { twcLink } from '../../src/devices/twc-link/kind.js';
import { FakeTrainRadio } from '../../src/world/fakes/train-radio.js';
import { FakeTwc } from '../../src/world/fakes/twc.js';
import { scratch } from '../support/system.js';
import { deviceContract, hardwarePort } from './contract.js';
import { createDevice, input } from './links-support.js';

const key = '000102030405060708090a0b0c0d0e0f';
const platform = { train: () => '5001', level: () => true };

const LINKS = [
  {
    kind: twcLink,
    inputs: ['TB', 'ADC'],
    settings: () => ({ timeout: '10s' }),
    farEnd() {
      const twc = new FakeTwc();
      return { port: twc.port, setInput: (signal, level) => twc.set({ [signal]: level }) };
    },
  },
  {
    kind: doorLink,
    inputs: ['CLOSE_REQ', 'REOPEN_REQ'],
    pulses: true,
    settings: () => ({ platform: 1, keyFile: scratch().write('link.key', key) }),
    farEnd: () => ({ port: new FakeTrainRadio({ key }).port }),
  },
];

for (const { kind, inputs, pulses, settings, farEnd } of LINKS) {
  const fixture = async (path, more = {}) => {
    const context = { clock: new RealClock(), platform, ...more };
    const wires = inputs.map((signal) => input(signal));
    return { ...context, device: await createDevice(kind, { path, ...settings() }, wires, context) };
  };

  deviceContract(`A fake ${kind.settings.shape.type.value}`, {
    inputs,
    outputs: [],
    // The far end cannot hold a pulse at a level. links-door.test.ts has the cuts and the changes.
    hardware: pulses,
    async start() {
      const { port, setInput } = farEnd();
      return { ...(await fixture(port.path)), setInput, cut: () => port.unplug(), restore: () => port.replug() };
    },
  });

  const path = hardwarePort(kind.settings.shape.type.value);
  const start = () => fixture(path, { serialBinding: undefined });
  if (path)
    deviceContract(`The ${kind.settings.shape.type.value} on ${path}`, { inputs, outputs: [], hardware: true, start });
}
