import { randomBytes } from 'node:crypto';
import type { DeviceSpec } from '../../devices/device.js';
import { type DoorLinkSettings, RECEIVER_BAUD } from '../../devices/door-link/settings.js';
import { FakeTrainRadio } from '../fakes/train-radio.js';
import type { Emulation, EmulationHost, FarEnd } from './far-end.js';
import { onPorts, PacedPort } from './paced-port.js';

/**
 * Emulates the door link. Both ends share a new random key, so the rig's key need not exist yet. The radio adds no
 * delay here, because the plant's `radioDelay` covers that.
 */
export function emulate(
  specs: readonly DeviceSpec<DoorLinkSettings>[],
  { clock, train, moved }: EmulationHost,
): Emulation {
  const key = randomBytes(16).toString('hex');
  const ports = specs.map(({ settings: { path } }) => new PacedPort({ path, baud: RECEIVER_BAUD }, clock));
  const ends = ports.map((port): FarEnd => {
    const radio = new FakeTrainRadio({ key, train, clock, port });
    radio.onBeacon = moved;
    return {
      set: ({ signal }, level) => level && radio.doors && radio.press(signal === 'CLOSE_REQ' ? 'close' : 'reopen'),
      get: () => (radio.doors === 'close-now' ? 1 : 0),
      fail: (fault) => port.fail(fault),
    };
  });
  const emulation = onPorts(ports, ends);
  return { ...emulation, context: { ...emulation.context, linkKey: key } };
}
