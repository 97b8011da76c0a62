import type { DeviceSpec } from '../../devices/device.js';
import type { TwcSettings } from '../../devices/twc-link/settings.js';
import { FakeTwc } from '../fakes/twc.js';
import type { Emulation, EmulationHost, FarEnd } from './far-end.js';
import { onPorts, PacedPort } from './paced-port.js';

export function emulate(specs: readonly DeviceSpec<TwcSettings>[], { clock, train }: EmulationHost): Emulation {
  const ports = specs.map(({ settings }) => new PacedPort(settings, clock));
  const ends = ports.map((port): FarEnd => {
    const twc = new FakeTwc({ port });
    return {
      set: ({ signal }, level) => twc.set({ [signal]: level, train }),
      get: () => 0,
      fail: (fault) => port.fail(fault),
    };
  });
  return onPorts(ports, ends);
}
