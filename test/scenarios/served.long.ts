import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ModbusRTU from 'modbus-serial';
import { expect, onTestFinished, test } from 'vitest';
import { serveModbus } from '../../src/world/fakes/modbus-slave.js';
import { launch, launchPsdctl, needs, psdctl, ROOT, scratch, until } from '../support/system.js';
import { QUICK_PLANT, scenarioText, WHOLE_STOP } from './support.js';

// Wide, since these run in real time on machines that stall.
const REACTION = ['--reaction', '2s'];

async function servePlant(args, where = ['--port', '0']) {
  const rig = scratch().write('plant.yaml', `version: 1\ndoors: 2\n${QUICK_PLANT}`);
  const plant = launchPsdctl(['plant', '--rig', rig, '--json', ...where, ...args]);
  const [, port] = await until(() => /Serving Modbus \w+ on (?:127\.0\.0\.1:(\d+)|\/.*)\n/.exec(plant.stderr));
  const report = async () => ({ status: await plant.exited, ...JSON.parse(plant.stdout) });
  return { plant, port, report };
}

function runOurController(where) {
  const { stdout } = psdctl(['plant', '--print-rig', '--doors', '2', ...where]);
  const rig = scratch().write('rig.yaml', stdout.replace('unit: 1', 'unit: 1, poll: 5ms, timeout: 5s'));
  return launchPsdctl(['run', '--rig', rig]);
}

/** A few rungs of ladder logic, with no ODL, ZSR or lamp. `rungs` may replace some. */
async function runPlc(port, rungs = () => ({})) {
  const client = new ModbusRTU();
  await client.connectTCP('127.0.0.1', { port: Number(port) });
  client.setTimeout(5000);
  let running = true;
  onTestFinished(() => {
    running = false;
    client.destroy(() => {});
  });
  let [opened, served] = [false, false];
  const scan = async () => {
    const { data } = await client.readDiscreteInputs(0, 103);
    const [OCC, TB, ADC] = data;
    const closed = data[101] && data[102];
    opened = OCC && (opened || (TB && !ADC && !closed));
    served = OCC && (served || (opened && ADC));
    const ODR = OCC && TB && !served;
    const PADC = closed && !ODR;
    const out = { ODR, PADC, ATC: PADC, ...rungs({ ODR, PADC }) };
    await client.writeCoils(0, [false, out.ODR, false, false, false, ODR, !ODR, out.PADC, out.ATC]);
    await new Promise((resolve) => setTimeout(resolve, 5));
  };
  (async () => {
    while (running) await scan();
  })().catch(() => {});
}
const LACKING = ['--without', 'ODL,ZSR,DLFR,DWELL_LAMP'];

test('the manual gives the address map as it is served', () => {
  const { map } = JSON.parse(
    psdctl([
      'plant',
      '--print-map',
      '--json',
      '--rig',
      scratch().write('r.yaml', 'version: 1\nclose: matched\ndoorOrders: per-door'),
    ]).stdout,
  );
  const manual = readFileSync(join(ROOT, 'docs/own-controller.md'), 'utf8');
  expect(map).toHaveLength(31);
  for (const { name, table, address, signals } of map) {
    const [at, signal] = signals.length > 1 ? [`${address - 1} \\+ n`, `${name}_n`] : [address, name];
    expect(manual).toMatch(new RegExp(`^\\|${at}\\|${table === 'coil' ? '[^|]*\\|' : ''}\`${signal}\`[^|]*\\|`, 'm'));
  }
});

test('psdctl run in a second process passes a scenario, and what cannot be judged is an ERROR', async () => {
  const { write } = scratch();
  const head = `${QUICK_PLANT.replace('nextTrain: 100ms', 'nextTrain: never')}\nmeasurements: [{ of: closeToAtc, unit: s, min: 0.25, max: 5 }]`;
  const files = [
    write('a.yaml', scenarioText(WHOLE_STOP, head)),
    write('b.yaml', scenarioText(['expect: { alarm: none }'])),
    write('c.yaml', scenarioText(['expect: { ATC: 1 }'], 'timing: { dwell: 30s }')),
    write('d.yaml', scenarioText(['set: { LOCAL: 1 }', 'expect: { ATC: 1 }'])),
  ];
  const { port, report } = await servePlant([...files, '--reaction', '1500ms', '--without', 'LOCAL']);
  runOurController(['--port', port]);
  const { status, runs } = await report();
  expect(runs.map(({ result, problem }) => [result, problem?.message])).toEqual([
    ['PASS', undefined],
    ['ERROR', "not judged: the controller's alarms cannot be seen"],
    ['ERROR', 'not judged: it needs "dwell: 30s", and the controller has "dwell: 20s"'],
    ['ERROR', 'not judged: the controller has no LOCAL'],
  ]);
  expect(runs[0].invariants).toContainEqual({ id: 'I7', result: 'not judged', tested: 0 });
  expect(status).toBe(1);
});

test('psdctl run passes over RTU, and the recording gives the same latency', async (context) => {
  needs(context, 'socat');
  const { path } = scratch();
  launch(
    'socat',
    ['a', 'b'].map((end) => `pty,raw,echo=0,link=${path(end)}`),
  );
  await until(() => existsSync(path('a')) && existsSync(path('b')));
  const serial = (end) => ['--serial', path(end), '--baud', '115200'];
  const { report } = await servePlant([...REACTION, '--stops', '1', '--record', path('run.jsonl')], serial('a'));
  runOurController(serial('b'));
  const { status, problems, latency } = await report();
  expect([status, problems]).toEqual([0, []]);
  expect(latency.closeToAtcMs.min).toBeGreaterThan(250);
  const measured = JSON.parse(psdctl(['latency', '--trace', path('run.jsonl'), '--json']).stdout);
  expect(JSON.stringify(measured)).toContain(`"max":${latency.closeToAtcMs.max}`);
});

test('a sound PLC with few signals fails only on a latency limit that it cannot meet', async () => {
  const { port, report } = await servePlant([...REACTION, ...LACKING, '--stops', '1', '--latency-limit', '100ms']);
  await runPlc(port);
  const { status, problems, invariants } = await report();
  expect([status, problems]).toEqual([1, [expect.stringMatching(/^Close-to-ATC was over 100 ms/)]]);
  expect(invariants.filter(({ result }) => result !== 'held').map(({ id }) => id)).toEqual(['I2', 'I7']);
});

test('a PLC that sends the code with the PSDs open fails, running free and under a scenario', async () => {
  const file = scratch().write('a.yaml', scenarioText(['set: { DOOR_CLOSED_2: 0 }', 'expect: { LAT: 1 }, for: 5s']));
  const both = await Promise.all(
    [[file], ['--for', '4s']].map((args) => servePlant([...args, ...LACKING, '--reaction', '600ms'])),
  );
  for (const { port } of both) await runPlc(port, () => ({ ATC: true }));
  const [scenario, free] = await Promise.all(both.map(({ report }) => report()));
  expect([scenario.status, scenario.result, free.status, free.result]).toEqual([1, 'FAIL', 1, 'FAIL']);
  expect(scenario.runs[0].problem.message).toContain('ATC broke I1');
  expect(free.problems).toContain('I1 was broken: ATC only with PADC or OVERRIDE');
});

test('mbpoll reads the platform, and a PSD_OPEN that it writes with no train breaks I4', async (context) => {
  needs(context, 'mbpoll');
  const { plant, port, report } = await servePlant(['--reaction', '100ms']);
  const mbpoll = async (...args) => {
    const run = launch('mbpoll', ['-0', '-1', '-o', '10', '-p', port, ...args]);
    expect(await run.exited).toBe(0);
    return [...run.stdout.matchAll(/^\[\d+\]:\s+(\d)/gm)].map(([, bit]) => bit).join('');
  };
  expect(await mbpoll('-t', '1', '-r', '0', '-c', '4', '127.0.0.1')).toBe('0001');
  expect(await mbpoll('-t', '1', '-r', '100', '-c', '4', '127.0.0.1')).toBe('0110');
  await mbpoll('-t', '0', '-r', '5', '127.0.0.1', '1');
  await until(() => plant.stderr.includes('DOOR_CLOSED_1..2=0'));
  expect(await mbpoll('-t', '1', '-r', '101', '-c', '2', '127.0.0.1')).toBe('00');
  plant.child.kill('SIGINT');
  expect(await report()).toMatchObject({ status: 1, result: 'FAIL', violations: [{ id: 'I4' }] });
});

test('no controller at all is an ERROR', async () => {
  const file = scratch().write('a.yaml', scenarioText(['never: { PSD_OPEN: 1 }, for: 10ms']));
  const both = await Promise.all([[file], []].map((args) => servePlant([...args, '--wait', '100ms'])));
  for (const { plant, report } of both) {
    expect(await report()).toMatchObject({ status: 1, result: 'ERROR' });
    expect(plant.stdout).toContain('no controller is sending requests');
  }
});

test('test --rig runs in real time on a Modbus module, and SIGINT leaves every coil off', async () => {
  const tables = { coil: [0, 0, 0] };
  const module = await serveModbus({ port: 0 }, tables);
  onTestFinished(() => module.close());
  const { write } = scratch();
  const rig = write(
    'rig.yaml',
    `version: 1\ndoors: 2\nsimulate: [all]
devices: { io: { type: modbus-tcp, host: 127.0.0.1, port: ${module.port}, poll: 10ms, timeout: 5s } }
signals: { ATC: { device: io, coil: 0 }, PSD_OPEN: { device: io, coil: 1 }, ZSR: { device: io, coil: 2 } }`,
  );
  const files = [
    write('a.yaml', scenarioText(WHOLE_STOP, QUICK_PLANT)),
    write('b.yaml', scenarioText(['expect: { ATC: 1 }, for: 5min'])),
  ];
  const run = launchPsdctl(['test', ...files, '--rig', rig, ...REACTION]);
  await until(() => /^\w+ +Case/.test(run.stdout) && tables.coil[0] === 1, 60_000);
  run.child.kill('SIGINT');
  expect(await run.exited).toBe(1);
  expect(run.stdout).toMatch(/^PASS.*\nERROR.*\n.*\n +interrupted/);
  expect(tables.coil).toEqual([0, 0, 0]);
});
