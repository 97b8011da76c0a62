// Each row yields its figures as { name, figure, most, unit, detail }. One with no `most` has no target.

import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gapMs, wireMs } from '../../dist/devices/modbus/rtu-frames.js';
import { summarise } from '../../dist/judges/latency/summary.js';
import { inGuest, isPrepared } from '../../scripts/machines/guest.mjs';
import { Module, onPacedRtu, onTcp } from './module.mjs';
import { coreEach, onGpioSim } from './pins.mjs';
import { folder, start, startController, startFloor, startGpioFloor, usageOf } from './subjects.mjs';
import { adcReturns, doorOpens, dwellEnds } from './trials.mjs';

const ms = (value) => `${value.toFixed(3)} ms`;
const ratio = (name, ours, base, baseName, most) => ({
  name,
  figure: ours / base,
  most,
  unit: '×',
  detail: `${ms(ours)}; ${baseName} ${ms(base)}`,
});

/** Runs `use` with a subject that has connected and raised ATC, and clears up after it. */
async function withSubject({ trial, doors = 1, connect, launch, attach }, use) {
  const module = new Module(doors);
  module.set(trial.from);
  const line = await connect(module);
  const subject = await launch(line.device, doors);
  let attached;
  try {
    await module.react({}, { ATC: 1 });
    attached = await attach?.(subject);
    return await use(module, subject, line);
  } finally {
    await attached?.stop();
    await subject.stop();
    await line.close();
  }
}

/** The subjects take turns, so that a change in the machine's load falls on all of them. */
async function compare(subjects, { samples, rounds, warmUp }) {
  const results = subjects.map(() => ({ rise: [], drop: [], shortestGapMs: Number.POSITIVE_INFINITY }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, subject] of subjects.entries()) {
      const result = results[index];
      await withSubject(subject, async (module, _, line) => {
        for (let count = -warmUp; count < samples / rounds; count++) {
          const timed = await subject.trial.run(module);
          if (count >= 0) for (const [edge, time] of Object.entries(timed)) result[edge].push(time);
        }
        result.shortestGapMs = Math.min(result.shortestGapMs, line.shortestGapMs);
      });
    }
  }
  return results.map((result) => ({ ...result, rise: summarise(result.rise), drop: summarise(result.drop) }));
}

const tcp = (poll) => (module) => onTcp(module, poll);

const againstFloor = (title, poll, returns, ends) =>
  async function* (options) {
    const connect = tcp(poll);
    const [floor, single, twoWrites, dwell] = await compare(
      [
        { trial: adcReturns, connect, launch: startFloor },
        { trial: adcReturns, connect, launch: startController },
        { trial: adcReturns, connect, launch: (device, doors) => startFloor(device, doors, true) },
        { trial: dwellEnds, connect, launch: startController },
      ],
      options,
    );
    for (const [name, ours, base, baseName, targets] of [
      ['ADC returns', single, floor, 'floor', returns],
      ['dwell ends', dwell, twoWrites, 'two-write floor', ends],
    ]) {
      for (const p of ['p50', 'p99'])
        yield ratio(`${title}, ${name}, ${p}`, ours.rise[p], base.rise[p], baseName, targets[p]);
    }
  };

async function* panel(options) {
  const plain = { trial: dwellEnds, doors: 64, connect: tcp('1ms'), launch: startController };
  let [port, runs] = [0, 0];
  const launch = async (device, doors) => {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    port = probe.address().port;
    await once(probe.close(), 'close');
    return startController(device, doors, ['--panel', String(port), '--record', join(folder, `${++runs}.trace`)]);
  };
  const attach = async () => {
    const viewers = start('viewers.mjs', [String(port)], 'pipe');
    await once(viewers.child.stdout, 'data');
    return viewers;
  };
  const [bare, loaded] = await compare([plain, { ...plain, launch, attach }], options);
  yield ratio('64 doors, recording, 5 clients, p50', loaded.rise.p50, bare.rise.p50, 'with neither');
  yield ratio('64 doors, recording, 5 clients, p99', loaded.rise.p99, bare.rise.p99, 'with neither', 1.5);
}

async function* rtu(options) {
  for (const baud of [9600, 115_200]) {
    const frame = (bytes) => wireMs(bytes, baud) + gapMs(baud);
    // A read is 8 bytes and its reply 6. A change waits half a scan on average, then for the reply and the write of
    // nine coils, which is 11. A dwell's offs go first: 10 bytes, and 8 back.
    const scanMs = frame(8) + frame(6);
    const oneWriteMs = scanMs / 2 + gapMs(baud) + frame(6) + wireMs(11, baud);
    const connect = (module) => onPacedRtu(Object.assign(module, { windowMs: 4 * scanMs }), baud);
    for (const [name, trial, idealMs, scans] of [
      ['ADC returns', adcReturns, oneWriteMs, 2],
      ['dwell ends', dwellEnds, oneWriteMs + frame(10) + frame(8), 4],
    ]) {
      // A trial takes several scans, so there are fewer.
      const samples = Math.ceil(options.samples / scans / (baud === 9600 ? 4 : 1));
      const subject = { trial, connect, launch: startController };
      const [{ rise, shortestGapMs }] = await compare([subject], { samples, rounds: 1, warmUp: 5 });
      const row = ratio(`RTU ${baud} baud, ${name}, p50`, rise.p50, idealMs, 'frames and gaps', 1.15);
      yield { ...row, detail: `${row.detail}; shortest gap ${ms(shortestGapMs)} for ${ms(gapMs(baud))}` };
    }
  }
}

async function* drop(options) {
  const [times] = await compare([{ trial: doorOpens, connect: tcp('1ms'), launch: startController }], options);
  yield ratio('Door opens to ATC down, p50', times.drop.p50, times.rise.p50, 'the rise', 1.1);
}

const percent = ({ share }) => `${(100 * share).toFixed(1)}%`;

async function idleUsage(subjects, { rounds, idleMs }) {
  const usage = subjects.map(() => ({ share: 0, peakMb: 0 }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, each] of usage.entries()) {
      await withSubject({ trial: adcReturns, ...subjects[index] }, async (_, subject) => {
        await sleep(idleMs);
        const before = usageOf(subject);
        await sleep(idleMs);
        const after = usageOf(subject);
        each.share += (after.cpuMs - before.cpuMs) / idleMs / rounds;
        each.peakMb = Math.max(each.peakMb, after.peakMb);
      });
    }
  }
  return usage;
}

async function* idle(options) {
  const subjects = [startFloor, startController].map((launch) => ({ launch, doors: 64, connect: tcp('1ms') }));
  const [floor, ours] = await idleUsage(subjects, options);
  yield {
    name: 'Wired run, peak resident',
    figure: ours.peakMb,
    most: 100,
    unit: ' MB',
    detail: `floor ${floor.peakMb.toFixed(1)} MB`,
  };
  yield {
    name: 'Wired run, idle CPU',
    figure: ours.share / floor.share,
    most: 1.25,
    unit: '×',
    detail: `${percent(ours)} of a core; floor ${percent(floor)}`,
  };
}

/** Needs gpio-sim, so anywhere else it boots the guest that has it, and runs itself there. */
async function* gpio(options) {
  if (!existsSync('/sys/bus/platform/drivers/gpio-sim')) {
    if (!isPrepared()) throw new Error('The gpio row needs its kernel. Run scripts/machines/prepare.sh once.');
    const lines = [];
    // On an emulated processor, V8 is still compiling 15 s after the start.
    const flags = `--only gpio --json --samples ${options.samples} --idle-ms ${6 * options.idleMs}`;
    await inGuest(`node benchmarks/reaction.mjs ${flags}`, (line) => lines.push(line));
    const document = /^{$.*^}$/ms.exec(lines.join('\n'))?.[0];
    if (!document) throw new Error(lines.join('\n'));
    yield* JSON.parse(document).figures;
    return;
  }
  const once = { ...options, rounds: 1 };
  const onChip = (launch) => ({ trial: adcReturns, connect: onGpioSim, launch });
  const [floor, ours] = await compare(
    [startGpioFloor, startController].map((launch) => ({ ...onChip(launch), attach: coreEach })),
    once,
  );
  yield ratio('GPIO, emulated, ADC returns, p50', ours.rise.p50, floor.rise.p50, 'floor', 1.5);
  const [edges, polling] = await idleUsage(
    [onChip(startController), { launch: startController, connect: tcp('1ms') }],
    once,
  );
  const detail = `${percent(edges)} of a core; 1 ms Modbus poll ${percent(polling)}`;
  yield { name: 'GPIO, emulated, idle CPU', figure: edges.share / polling.share, most: 0.2, unit: '×', detail };
}

async function* virtual() {
  const timeOf = async (stops) => {
    const day = start('day.mjs', [String(stops)], 'pipe');
    const [text] = await once(day.child.stdout, 'data');
    await day.stop();
    return JSON.parse(text);
  };
  const [one, ten] = [await timeOf(500), await timeOf(5000)];
  const detail = ({ stops, hours, seconds }) => `${stops} stops in ${hours.toFixed(1)} h took ${seconds.toFixed(2)} s`;
  yield { name: 'Virtual day, 64 doors', figure: one.seconds, most: 5, unit: ' s', detail: detail(one) };
  yield {
    name: 'Virtual, ten times the stops',
    figure: ten.seconds / one.seconds,
    most: 11,
    unit: '×',
    detail: detail(ten),
  };
}

export const ROWS = {
  poll: againstFloor('TCP 1 ms poll', '1ms', { p50: 1.25, p99: 2 }, { p50: 1.15, p99: 2 }),
  'back-to-back': againstFloor('TCP back to back', '0ms', { p50: 2 }, { p50: 1.5 }),
  panel,
  rtu,
  drop,
  idle,
  gpio,
  virtual,
};
