import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { StopMeter } from '../../src/judges/latency/measure.js';

/** A started bench in virtual time. `wired` are the signals on a mock device, and the plant gives the rest. */
export async function plantBench(definition = {}, wired = [], inputs = {}) {
  const wiring = wired.length && {
    devices: { io: { type: 'mock' } },
    signals: Object.fromEntries(wired.map((signal) => [signal, { device: 'io' }])),
    simulate: ['all'],
  };
  const clock = new VirtualClock();
  const bench = await Bench.create(defineRig({ doors: 2, ...definition, ...wiring }), { clock });
  const records = [];
  const stops = [];
  bench.subscribe((record) => {
    // A loop that takes no time would otherwise hang the test.
    if (records.push(record) > 100_000) throw new Error(`runaway: ${JSON.stringify(records.slice(-8))}`);
  });
  bench.subscribe(new StopMeter(bench.header, (stop) => stops.push(stop)).listener);
  const io = bench.devices.find(({ name }) => name === 'io');
  io?.set(inputs);
  bench.start();
  return {
    bench,
    clock,
    io,
    records,
    stops,
    train: bench.plant.train,
    on: (signal) => bench.level(signal),
    notes: () => records.filter(({ kind }) => kind === 'note').map(({ text }) => text),
    act: (command) => bench.operate(command, 'test')?.problem,
    until(done, withinMs = 120_000) {
      if (!clock.advanceUntil(done, withinMs)) throw new Error(`never came: ${done}`);
      clock.advance(0);
    },
  };
}
