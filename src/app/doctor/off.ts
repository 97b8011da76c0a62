import type { ProbeContext } from '../../devices/device.js';
import type { Rig } from '../rig/rig.js';
import { waitUntilDecided, withProbes } from './probe.js';

export interface OffReport {
  device: string;
  outputs: string[];
  /** This is null if every output was confirmed off. */
  problem: string | null;
  /** The device acknowledged the orders, but cannot read its outputs back. */
  unread: boolean;
}

/**
 * Turns off every output of the rig, by connecting each driver: a driver turns its outputs off as it connects. The
 * drivers are given no inputs, so that a faulty input cannot prevent this.
 */
export function turnOff(rig: Rig, context: ProbeContext): Promise<OffReport[]> {
  const specs = rig.devices
    .map((device) => ({ ...device, wires: device.wires.filter(({ direction }) => direction === 'output') }))
    .filter(({ wires }) => wires.length)
    .map((device) => ({ ...device, settings: device.kind.watchingOutputs?.(device.settings) ?? device.settings }));
  return withProbes(specs, context, async (probes) => {
    await waitUntilDecided(probes, context);
    return probes.map(({ spec, problem, alarms }) => ({
      device: spec.name,
      outputs: spec.wires.map(({ signal }) => signal),
      problem: problem ?? alarms.get('read-back') ?? null,
      unread: alarms.has('no-read-back'),
    }));
  });
}
