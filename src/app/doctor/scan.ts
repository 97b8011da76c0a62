import type { ProbeContext } from '../../devices/device.js';
import type { Rig } from '../rig/rig.js';
import type { DeviceReport } from './examine.js';

/**
 * A scan tries other settings. That can help if the replies are missing or wrong, but not if the port will not open.
 */
export const isWorthScanning = ({ devices }: Rig, { name, problem }: DeviceReport): boolean =>
  devices.some((device) => device.name === name && device.kind.search) &&
  ['no-reply', 'garbled', 'wrong-firmware'].includes(problem?.cause ?? '');

export async function scan({ devices }: Rig, name: string, context: ProbeContext): Promise<object | undefined> {
  const device = devices.find((each) => each.name === name);
  const ofKind = devices.flatMap(({ kind, settings }) => (kind === device?.kind ? settings : []));
  return device?.kind.search?.(device.settings, ofKind, context);
}
