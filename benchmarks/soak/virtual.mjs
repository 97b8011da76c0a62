import { Bench } from '../../dist/app/bench/bench.js';
import { defineRig } from '../../dist/app/rig/rig.js';
import { VirtualClock } from '../../dist/base/time/clock.js';
import { Watch } from './watch.mjs';

const PLATFORMS = [
  { line: 5, close: 'simultaneous' },
  { line: 6, close: 'simultaneous', doors: 8, doorOrders: 'per-door' },
  { line: 7, close: 'sequential', timing: { signalRoomDelay: '2s' } },
  { line: 6, close: 'sequential', plant: { train: { close: 'auto' } } },
  { line: 5, close: 'simultaneous', supervision: 'strict' },
  { line: 6, close: 'matched', doors: 8, supervision: 'strict' },
];
const RECOVER_WITHIN_MS = 600_000;

/** A fault, as the command that brings it and the one that lifts it. */
function anyFault({ between, pick }, doors) {
  const door = between(1, doors);
  const pair = (command, key, on, off) => [on, off].map((value) => ({ ...command, [key]: value }));
  const stuck = (signals) => pair({ action: 'force', signal: pick(signals) }, 'value', between(0, 1) === 1, null);
  return pick([
    () => pair({ action: 'link', link: pick(['twc', 'radio', 'io']) }, 'up', false, true),
    () => pair({ action: 'obstruct', door: pick([door, 'train']) }, 'times', between(1, 6), 0),
    () => pair({ action: 'forceOpen', door }, 'on', true, false),
    () => pair({ action: pick(['hold', 'override', 'gapBypass', 'evacuate']) }, 'on', true, false),
    () =>
      pair(
        { action: 'relay', relay: pick(['ODR', 'ZSR', 'ATC', 'PADC', 'PSD_CLOSE']) },
        'state',
        pick(['welded', 'dead']),
        'sound',
      ),
    () => stuck(['GAP', 'PSD_ALARM', 'LAT', 'CLOSE_REQ', 'LOCAL', 'ADC', 'TB']),
    () => stuck([`DOOR_CLOSED_${door}`, `DOOR_OBSTRUCTED_${door}`, `DOOR_ISOLATED_${door}`]),
  ])();
}

export async function soakVirtual(stops, random) {
  const results = [];
  for (const platform of PLATFORMS) {
    const rig = defineRig(platform);
    const clock = new VirtualClock();
    const bench = await Bench.create(rig, { clock });
    const watch = new Watch(`virtual, Line ${rig.line} ${rig.close}, ${rig.supervision}`, bench);
    const operate = (command) => {
      const refusal = bench.operate(command, 'soak');
      if (refusal) throw refusal;
    };
    bench.start();
    for (let round = 0; watch.stops < stops / PLATFORMS.length && !watch.problems.length; round++) {
      const faults = Array.from({ length: random.between(1, 2) }, () => anyFault(random, rig.doors));
      for (const command of [...faults.map(([bring]) => bring), ...faults.map(([, lift]) => lift)]) {
        clock.advance(random.between(1, 40_000));
        operate(command);
      }
      watch.faults += faults.length;
      clock.advance(10_000);
      operate({ action: 'reset' });
      // A contact that was stuck through a dwell is named only as that dwell ends, so staff reset once more.
      if (rig.supervision === 'strict') {
        clock.advance(60_000);
        operate({ action: 'reset' });
      }
      const flowing = watch.stops + 2;
      const recovered = clock.advanceUntil(() => watch.stops >= flowing, RECOVER_WITHIN_MS);
      if (!recovered || bench.alarms.size) {
        watch.problems.push(
          `no recovery from ${JSON.stringify(faults)} at ${clock.now()} ms: ${[...bench.alarms.values()]}`,
        );
      }
      if (round % 50 === 0) watch.sample();
    }
    watch.sample();
    results.push(watch.result());
    await bench.stop();
  }
  return results;
}
