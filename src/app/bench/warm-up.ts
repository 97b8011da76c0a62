import { platformOf } from '../../base/platform/settings.js';
import { VirtualClock } from '../../base/time/clock.js';
import { defineRig, type Rig } from '../rig/rig.js';
import { Bench } from './bench.js';

const FEW_STOPS_MS = 600_000;

/**
 * Runs a few simulated stops, so that the code is compiled and the statecharts' steps are cached before the first real
 * train arrives.
 */
export async function warmUp(real: Rig): Promise<void> {
  for (const mode of ['manual', 'auto'] as const) {
    const clock = new VirtualClock();
    const rig = defineRig({ ...platformOf(real), plant: { train: { close: mode } } });
    const bench = await Bench.create(rig, { clock });
    bench.start();
    clock.advance(FEW_STOPS_MS);
    await bench.stop();
  }
}
