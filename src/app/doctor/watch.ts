import { factsOf } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import { until } from '../../base/time/until.js';
import type { ProbeContext } from '../../devices/device.js';
import type { Rig } from '../rig/rig.js';
import { readingsOf } from './examine.js';
import { inputsOnly, withProbes } from './probe.js';

/**
 * Reports each change of an input or of a device's health, and writes no output. Resolves to whether every device
 * answers at the end.
 */
export function watch(rig: Rig, forMs: number, context: ProbeContext, tell: (news: string) => void): Promise<boolean> {
  return withProbes(rig.devices.map(inputsOnly), context, async (probes) => {
    for (const [index, probe] of probes.entries()) {
      const device = rig.devices[index] ?? probe.spec;
      probe.onHealth = () => {
        const high = readingsOf(device, probe).flatMap(({ signal, level }) => (level ? signal : []));
        const took = probe.roundTripsMs.at(-1);
        const answers = `answers${took === undefined ? '' : ` in ${took.toFixed(1)} ms`}`;
        const state = probe.isUp
          ? `${answers}. At 1: ${formatSignalRanges(high) || 'nothing'}`
          : `is lost: ${probe.problem}`;
        tell(`${device.name} ${state}`);
      };
      probe.onChange = (signal, level) => {
        const wire = device.wires.find((each) => each.signal === signal);
        if (wire) tell(`${signal} ${level}  ${factsOf(signal).when[level]} (${device.name} ${wire.terminal})`);
      };
      // Report these now: a mock device has answered already, and a device that could not be created never will.
      if (probe.isDecided) probe.onHealth();
    }
    await until(context, () => false, forMs);
    return probes.every((probe) => probe.isUp);
  });
}
