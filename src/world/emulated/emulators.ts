// Emulation runs a rig's real drivers against fake devices that have the wire's timing, so that a rig file can be tried
// with no hardware. This file picks the emulator for each type of device.

import type { DeviceSpec } from '../../devices/device.js';
import type { DeviceType } from '../../devices/kinds.js';
import type { Emulation, EmulationHost } from './far-end.js';

/** Makes fakes for all of a rig's devices of one type, with the wire's timing. */
interface Emulator {
  emulate(specs: readonly DeviceSpec[], host: EmulationHost): Emulation;
}

/** Each emulator is loaded only when a rig needs it. The mock has no terminals, so there is nothing to emulate. */
const EMULATORS: Partial<Record<string, () => Promise<Emulator>>> = {
  'modbus-tcp': () => import('./modbus.js'),
  'modbus-rtu': () => import('./modbus.js'),
  firmata: () => import('./firmata.js'),
  gpio: () => import('./gpio.js'),
  'twc-link': () => import('./twc-link.js'),
  'door-link': () => import('./door-link.js'),
} satisfies Record<Exclude<DeviceType, 'mock'>, unknown>;

export const canEmulate = ({ settings }: DeviceSpec): boolean => settings.type in EMULATORS;

/** `specs` are all of one type. */
export async function emulate(specs: readonly DeviceSpec[], host: EmulationHost): Promise<Emulation | undefined> {
  const emulator = await EMULATORS[specs[0]?.settings.type ?? '']?.();
  return emulator?.emulate(specs, host);
}
