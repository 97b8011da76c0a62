import type { ProbeContext } from '../../devices/device.js';
import type { Rig } from '../rig/rig.js';
import { decided, withProbes } from './probe.js';

export interface OffReport {
  device: string;
  outputs: string[];
  /** Null if every output was confirmed off. */
  problem: string | null;
  /** The device took the orders, but cannot show its outputs. */
  unread: boolean;
}

/** A driver turns its outputs off as it connects. It is given no input, so that no fault of one can stop that. */
export function turnOff(rig: Rig, context: ProbeContext): Promise<OffReport[]> {
  const specs = rig.devices
    .map((device) => ({ ...device, wires: device.wires.filter(({ direction }) => direction === 'output') }))
    .filter(({ wires }) => wires.length)
    .map((device) => ({ ...device, settings: device.kind.watchingOutputs?.(device.settings) ?? device.settings }));
  return withProbes(specs, context, async (probes) => {
    await decided(probes, context);
    return probes.map(({ spec, problem, alarms }) => ({
      device: spec.name,
      outputs: spec.wires.map(({ signal }) => signal),
      problem: problem ?? alarms.get('read-back') ?? null,
      unread: alarms.has('no-read-back'),
    }));
  });
}
