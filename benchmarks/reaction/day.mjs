// Runs whole stops at 64 doors in virtual time, 25 an hour, measuring each, and prints how long that took.
import { Bench } from '../../dist/app/bench/bench.js';
import { defineRig } from '../../dist/app/rig/rig.js';
import { VirtualClock } from '../../dist/base/time/clock.js';
import { StopMeter } from '../../dist/judges/latency/measure.js';

const HEADWAY_MS = 144_000;
const wanted = Number(process.argv[2]);

const startedAt = performance.now();
const clock = new VirtualClock();
const rig = defineRig({ close: 'simultaneous', doors: 64, plant: { firstTrain: 'never', nextTrain: 'never' } });
const bench = await Bench.create(rig, { clock });
let stops = 0;
bench.subscribe(new StopMeter(bench.header, () => stops++).listener);
bench.start();
for (let train = 0; train < wanted; train++) {
  const refusal = bench.operate({ action: 'sendTrain' }, 'benchmark');
  if (refusal) throw refusal;
  clock.advance(HEADWAY_MS);
}
await bench.stop();
if (stops !== wanted) throw new Error(`${wanted} trains made ${stops} stops.`);
console.log(JSON.stringify({ stops, hours: clock.now() / 3_600_000, seconds: (performance.now() - startedAt) / 1000 }));
// The benchmark ends each process that it starts.
setInterval(() => {}, 60_000);
