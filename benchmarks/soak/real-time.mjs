// Every driver at once, in this process: Modbus TCP on loopback, and the serial ones on mocked ports.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Bench } from '../../dist/app/bench/bench.js';
import { defineRig } from '../../dist/app/rig/rig.js';
import { RealClock } from '../../dist/base/time/clock.js';
import { Recorder } from '../../dist/base/trace/recorder.js';
import { FakeFirmataBoard, FakeModbusModule, FakePort, FakeTrainRadio } from '../../dist/testing.js';
import { serveModbus } from '../../dist/world/fakes/modbus-slave.js';
import { Watch } from './watch.mjs';

const RECOVER_WITHIN_MS = 60_000;

export async function soakRealTime(minutes, random) {
  const tables = { input: [1], coil: [0, 0, 0], register: [], inputRegister: [] };
  let slave = await serveModbus({ port: 0 }, tables);
  const { port } = slave;
  const bus = new FakePort();
  const module = new FakeModbusModule(bus);
  const board = new FakeFirmataBoard();
  process.env.PSDCTL_LINK_KEY = randomBytes(16).toString('hex');
  const radio = new FakeTrainRadio({ key: process.env.PSDCTL_LINK_KEY });

  const rig = defineRig({
    close: 'simultaneous',
    // The count goes on through an interruption of up to 2 s, so a shorter dwell could end with no door opened.
    timing: { dwell: '3s' },
    devices: {
      tcp: { type: 'modbus-tcp', host: '127.0.0.1', port },
      rtu: { type: 'modbus-rtu', path: bus.path, baud: 115_200, poll: '10ms' },
      uno: { type: 'firmata', path: board.port.path },
      radio: { type: 'door-link', path: radio.port.path, platform: 1 },
    },
    signals: {
      LAT: { device: 'tcp', input: 0 },
      ZSR: { device: 'tcp', coil: 0 },
      PADC: { device: 'tcp', coil: 1 },
      ATC: { device: 'tcp', coil: 2 },
      GAP: { device: 'rtu', input: 0 },
      PSD_OPEN: { device: 'rtu', coil: 0 },
      PSD_CLOSE: { device: 'rtu', coil: 1 },
      ODR: { device: 'uno', pin: 8 },
      CLOSE_REQ: { device: 'radio' },
    },
    simulate: ['train', 'doors'],
    plant: {
      train: { runIn: '400ms', runOut: '400ms', stroke: '300ms' },
      psd: { stroke: '300ms' },
      driver: { reaction: '100ms', leavesAfter: '100ms' },
      nextTrain: '100ms',
    },
  });
  const bench = await Bench.create(rig, { clock: new RealClock(), serialBinding: FakePort.binding });
  const watch = new Watch(`real time, ${minutes} min`, bench);
  const folder = mkdtempSync(join(tmpdir(), 'psdctl-soak-'));
  const recorder = new Recorder(join(folder, 'trace.jsonl'), bench.header, (fault) => watch.problems.push(fault));
  bench.subscribe(recorder.listener);
  bench.subscribe(
    ({ kind }) => kind === 'dwell' && setTimeout(() => radio.doors === 'open' && radio.press('close'), 900),
  );

  const silence = (link) => [
    () => Object.assign(link(), { silent: true }),
    () => Object.assign(link(), { silent: false }),
  ];
  const faults = {
    'TCP silent': silence(() => slave),
    'TCP restarted': [
      () => slave.close(),
      async () => {
        tables.coil.fill(0);
        slave = await serveModbus({ port }, tables);
      },
    ],
    'RTU power cut': [() => module.powerCut(), () => {}],
  };
  for (const [name, serial] of Object.entries({ RTU: bus, Arduino: board.port, radio: radio.port })) {
    faults[`${name} silent`] = silence(() => serial);
    faults[`${name} unplugged`] = [() => serial.unplug(), () => serial.replug()];
  }

  // If ODR's board is lost as the PSDs open, the dwell counts with no door code. The driver would wait two minutes.
  let unserved = 0;
  let opened = false;
  bench.subscribe(({ kind, set }) => {
    if (kind === 'inputs') opened = set.DOOR_CLOSED_1 === 0 || (opened && set.OCC !== 0);
  });
  const sendOnUnservedTrain = () => {
    const { train } = bench.plant;
    if (!opened || !bench.level('TB') || !bench.level('ATC') || train.phase !== 'standing' || train.served) return;
    if (!bench.operate({ action: 'press', button: 'start' }, 'soak')) unserved++;
  };
  const recovered = async (after) => {
    const [flowing, deadline] = [watch.stops + 2, performance.now() + RECOVER_WITHIN_MS];
    const well = () => watch.stops >= flowing && bench.alarms.size === 0 && tables.coil[2] === 1;
    while (!well() && performance.now() < deadline) {
      await sleep(20);
      sendOnUnservedTrain();
    }
    if (!well())
      watch.problems.push(`no recovery from ${after}: ${[...bench.alarms.values()]}; train ${bench.plant.train.phase}`);
    module.writes.length = 0;
    watch.sample();
  };
  bench.start();
  await recovered('the start');
  for (
    const end = performance.now() + minutes * 60_000;
    performance.now() < end && !watch.problems.length;
    watch.faults++
  ) {
    const [name, [cut, restore]] = random.pick(Object.entries(faults));
    await sleep(random.between(0, 3000));
    await cut();
    await sleep(random.between(50, 4000));
    await restore();
    await recovered(name);
  }
  await bench.stop();
  if (tables.coil.includes(1) || module.coil.includes(1) || board.driven(8))
    watch.problems.push('an output was left on');
  await Promise.all([recorder.close(), slave.close()]);
  if (watch.problems.length) console.error(`The trace is kept in ${folder}`);
  else rmSync(folder, { recursive: true });
  return { ...watch.result(), unserved };
}
