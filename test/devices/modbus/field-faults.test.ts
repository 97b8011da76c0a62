import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Bench } from '../../../src/app/bench/bench.js';
import { examine } from '../../../src/app/doctor/examine.js';
import { turnOff } from '../../../src/app/doctor/off.js';
import { defineRig, warningsFor } from '../../../src/app/rig/rig.js';
import { planFor } from '../../../src/app/wiring/plan.js';
import { VirtualClock } from '../../../src/base/time/clock.js';
import { refusal } from '../../../src/world/fakes/modbus-tables.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import '../../../src/devices/modbus/recognise.js';
import { gateway, oddModule, serialBus } from './odd-modules.js';

const INPUTS = ['OCC', 'TB', 'ADC', 'LAT', 'DOOR_CLOSED_1'];
const onIo = (places) =>
  Object.fromEntries(Object.entries(places).map(([name, at]) => [name, { device: 'io', ...at }]));
const SIGNALS = onIo({
  ...Object.fromEntries(INPUTS.map((name, input) => [name, { input }])),
  ...{ ZSR: { coil: 0 }, PADC: { coil: 1 }, ATC: { coil: 2 } },
});
const BUS = { type: 'modbus-rtu', path: '/dev/bus' };
const host = (port) => ({ type: 'modbus-tcp', host: '127.0.0.1', port });

/** A module at an empty platform, where a working rig sends the code. */
function atRest(options?) {
  const module = oddModule(options);
  module.input.splice(3, 2, 1, 1);
  return module;
}

/** In virtual time, with turns of the event loop for the ports and sockets. */
function rigged(devices, signals = SIGNALS, clock = new VirtualClock()) {
  const rig = defineRig({ doors: 1, devices, signals });
  const context = { clock, folder: '.', serialBinding: FakePort.binding };
  const runUntil = async (done, ms = 5000) => {
    for (const end = clock.now() + ms; !done(); clock.advance(2)) {
      if (clock.now() > end) throw new Error(`not within ${ms} ms: ${done}`);
      await turn();
    }
  };
  const run = (ms, end = clock.now() + ms) => runUntil(() => clock.now() >= end, 2 * ms);
  const finish = async (work) => {
    let done = false;
    work.finally(() => (done = true)).catch(() => {});
    await runUntil(() => done, 60_000);
    return work;
  };
  const said = [];
  return {
    ...{ rig, clock, context, run, runUntil, finish, said },
    async start() {
      const bench = await Bench.create(rig, context);
      bench.subscribe(({ kind, text }) => text && said.push(`${kind}: ${text}`));
      bench.start();
      onTestFinished(() => finish(bench.stop()));
      return bench;
    },
    async doctor() {
      const [{ problem, warnings }] = await finish(examine(rig, [], context));
      return [problem?.cause, problem?.reason, ...(problem?.advice ?? []), ...warnings].join('\n');
    },
  };
}

function onBus(module, settings = {}, line = {}, signals = SIGNALS) {
  const bench = rigged({ io: { ...BUS, ...settings } }, signals);
  return { ...bench, port: serialBus(bench.clock, [module], line) };
}
const overTcp = async (module, settings = {}, line = {}) =>
  rigged({ io: { ...host(await gateway([module], line)), ...settings } });

/** The code comes, drops when a door opens, and comes again, with no alarm about the device. */
async function works({ start, runUntil, said }, module, code = () => module.coil[2]) {
  await start();
  for (const closed of [1, 0, 1]) {
    module.input[4] = closed;
    await runUntil(() => code() === closed);
  }
  expect(said.filter((text) => /lost|without our order/.test(text))).toEqual([]);
}
const hasWritten = (module) => module.requests.some(([, code]) => code > 4);

describe.for([
  ['RTU', onBus],
  ['TCP', overTcp],
])('Any Modbus device, on %s', ([, connect]) => {
  const MISSES = {
    'one lost request': () => undefined,
    'one lost reply': (request, served) => void served(request),
    'exception 05': (request) => refusal(request, 5),
    'exception 06': (request) => refusal(request, 6),
  };
  const missOnce = (module, when, miss) => {
    module.quirk = (request, served) => {
      if (!when(request[1])) return served(request);
      module.quirk = (next, serve) => serve(next);
      return miss(request, served);
    };
  };

  test.for(Object.keys(MISSES))('%s moves no relay, whichever request it is', async (name) => {
    const module = atRest();
    const { start, run, runUntil, said } = await connect(module);
    await start();
    await runUntil(() => module.coil[2]);
    for (const read of [2, 1]) {
      missOnce(module, (code) => code === read, MISSES[name]);
      await run(1600);
    }
    expect(module.moves).toHaveLength(1);
    for (const closed of [0, 1]) {
      missOnce(module, (code) => code > 4, MISSES[name]);
      module.input[4] = closed;
      await runUntil(() => module.coil[2] === closed);
      await run(600);
    }
    expect([module.moves.length, said.filter((text) => text.includes('is lost'))]).toEqual([3, []]);
  });

  test('an on whose request was lost is not sent again after a door has opened', async () => {
    const module = atRest();
    module.input[4] = 0;
    const { start, run } = await connect(module);
    await start();
    await run(300);
    missOnce(
      module,
      (code) => code > 4,
      () => void module.input.fill(0, 4),
    );
    module.input[4] = 1;
    await run(1500);
    expect([module.input[4], module.moves.filter((coils) => coils[2] === '1')]).toEqual([0, []]);
  });

  test.for([
    ['is always busy', () => true, MISSES['exception 06']],
    ['is busy only for writes', (code) => code > 4, MISSES['exception 06']],
    ['never answers a write', (code) => code > 4, MISSES['one lost request']],
    ['never answers a read-back', (code) => code === 1, MISSES['one lost request']],
  ])('a module that %s is lost', async ([, when, miss]) => {
    const module = atRest();
    const { start, runUntil } = await connect(module);
    const bench = await start();
    await runUntil(() => module.coil[2]);
    module.quirk = (request, served) => (when(request[1]) ? miss(request) : served(request));
    module.input[4] = 0;
    await runUntil(() => bench.alarms.has('link:io'), 800);
  });
});

describe('Waveshare Relay (D): relays that follow inputs', () => {
  function linked(locked = false) {
    const module = atRest();
    const modes = Object.fromEntries([...Array(8).keys()].map((channel) => [0x1000 + channel, 1]));
    module.register = Object.assign([], modes);
    module.quirk = (request, served) => {
      const reply = served(request);
      if (locked) Object.assign(module.register, modes);
      for (let relay = 0; relay < 8; relay++)
        if (module.register[0x1000 + relay]) module.coil[relay] = module.input[relay];
      return reply;
    };
    return module;
  }
  const profile = { profile: 'waveshare-relay-d' };

  test('ATC does not follow ADC: our relays, and no others, are set to normal before the first sample', async () => {
    const module = linked();
    module.input.splice(0, 5, 1, 1, 1, 1, 0);
    const { start, run, said } = onBus(module, profile);
    await start();
    await run(1500);
    expect([module.coil[2], module.register.slice(0x1000).join('')]).toEqual([0, '00011111']);
    expect(said).toContainEqual(expect.stringContaining('ATC (coil 2) followed an input'));
  });

  test('a module that ignores the question is used, with an alarm', async () => {
    const module = atRest({ quirk: (request, served) => (request[1] === 3 ? undefined : served(request)) });
    const { start, runUntil } = onBus(module, profile);
    const bench = await start();
    await runUntil(() => module.coil[2]);
    expect([...bench.alarms.keys()]).toEqual(['io:modes']);
  });

  test('a module that will not leave the mode is not used', async () => {
    const { start, run } = onBus(linked(true), profile);
    const bench = await start();
    await run(1500);
    expect([bench.level('STALE'), bench.alarms.get('link:io')]).toEqual([
      true,
      expect.stringContaining('FOLLOWS AN INPUT'),
    ]);
  });

  test('doctor names the profile without writing, and off sets the mode', async () => {
    const module = linked();
    expect(await onBus(module).doctor()).toContain('"profile: waveshare-relay-d"');
    const { doctor, finish, rig, context } = onBus(module, profile);
    expect([await doctor(), hasWritten(module)]).toEqual([expect.stringMatching(/^wrong-mode/), false]);
    await finish(turnOff(rig, context));
    expect(await doctor()).not.toContain('follows');
  });
});

describe.for(['adam-6060', 'adam-6050'])('%s: an open input reads 1', (profile) => {
  const wired = (safely) =>
    onIo({
      ...Object.fromEntries(INPUTS.map((name, coil) => [name, { coil, invert: safely && name !== 'OCC' }])),
      ATC: { coil: 16 },
    });
  const cautions = ({ rig }) => planFor(rig).cautions.filter(({ kind }) => kind === 'broken-wire');
  const unwired = () =>
    Object.assign(oddModule(), { coil: [...Array(16).fill(1), 0], register: Object.assign([], { 210: 0x6060 }) });

  test.for([false, true])('a rig with every wire off gets no ATC (wired safely: %s)', async (safely) => {
    const module = unwired();
    const bench = onBus(module, { profile }, {}, wired(safely));
    await bench.start();
    await bench.run(1000);
    expect(module.moves).toEqual([]);
    expect([cautions(bench).length, warningsFor(bench.rig).join().includes('"invert"')]).toEqual(
      safely ? [0, false] : [4, true],
    );
    expect(bench.said.join().includes('as if its wire were off')).toBe(!safely);
  });

  test('doctor names the profile', async () => {
    expect(await onBus(unwired(), {}, {}, wired(false)).doctor()).toContain('"profile: adam-6060"');
  });
});

describe('TCP gateways', () => {
  test('one connection only, with several units behind it', async () => {
    const [first, second] = [atRest(), oddModule({ unit: 2 })];
    const at = host(await gateway([first, second]));
    const bench = rigged({ io: at, relays: { ...at, unit: 2 } }, { ...SIGNALS, ATC: { device: 'relays', coil: 2 } });
    await works(bench, first, () => second.coil[2]);
  });

  test('RTU frames passed straight over TCP', async () => {
    const module = atRest();
    expect(await (await overTcp(module, {}, { framing: 'rtu' })).doctor()).toContain('It answers with "framing: rtu"');
    await works(await overTcp(module, { framing: 'rtu' }, { framing: 'rtu' }), module);
  });

  test.for([
    ['tcp', 'end'],
    ['tcp', 'reset'],
    ['rtu', 'end'],
  ])('the connection is closed after each reply (%s, %s)', async ([framing, hangUp]) => {
    const module = atRest();
    await works(await overTcp(module, { framing }, { framing, hangUp }), module);
  });

  test("hanging up on a lamp's unit moves no relay of another", async () => {
    const [first, lamps] = [atRest(), oddModule({ unit: 2, quirk: () => 'hang up' })];
    const at = host(await gateway([first, lamps]));
    const bench = rigged(
      { io: at, lamps: { ...at, unit: 2 } },
      { ...SIGNALS, DWELL_LAMP: { device: 'lamps', coil: 0 } },
    );
    await bench.start();
    await bench.run(4500);
    expect([first.moves.length, lamps.requests.length > 1]).toEqual([1, true]);
  });

  test('a server that answers with something else, and hangs up, is given up on', async () => {
    const module = atRest({ quirk: () => Buffer.from('HTTP/1.1 400') });
    const bench = await overTcp(module, { framing: 'rtu' }, { framing: 'rtu', hangUp: 'end' });
    expect(await bench.finish(turnOff(bench.rig, bench.context))).toMatchObject([
      { problem: expect.stringContaining('closed') },
    ]);
  });

  test('replies come as unit 0', async () => {
    const module = atRest({ quirk: (request, served) => served(request).fill(0, 0, 1) });
    await works(await overTcp(module), module);
  });
});

describe('RS-485 adapters and cheap modules', () => {
  test.for([
    [7, '10ms'],
    [25, '30ms'],
  ])('deaf for %i ms after a reply', async ([deafMs, gap]) => {
    const module = atRest();
    expect(await onBus(module, {}, { deafMs }).doctor()).toContain(`every time with "gap: ${gap}"`);
    await works(onBus(module, { gap }, { deafMs }), module);
  });

  test.for(['refuses', 'ignores'])('function 16 but no 6, which it %s', async (way) => {
    const without6 = (request) => (way === 'refuses' ? refusal(request, 1) : undefined);
    const module = atRest({ quirk: (request, served) => (request[1] === 6 ? without6(request) : served(request)) });
    const bench = onBus(module, {}, {}, { ...SIGNALS, ...onIo({ ATC: { register: 3 } }) });
    // Silence is a loss, but only the first time.
    await works({ ...bench, said: way === 'refuses' ? bench.said : [] }, module, () => module.register[3]);
  });

  test.for([254, 255])('unit %i from the factory', async (unit) => {
    const module = atRest({ unit });
    expect(await onBus(module).doctor()).toContain(`"unit: ${unit}"`);
    await works(onBus(module, { unit }), module);
  });

  test('Modbus ASCII', async () => {
    const module = atRest();
    expect(await onBus(module, {}, { framing: 'ascii' }).doctor()).toContain('It answers with "framing: ascii"');
    expect(hasWritten(module)).toBe(false);
    await works(onBus(module, { framing: 'ascii' }, { framing: 'ascii' }), module);
  });

  test("an ADAM-4055 in Advantech's own ASCII mode is named", async () => {
    const { port, doctor } = onBus(atRest({ unit: 9 }));
    port.attach({ received: (bytes) => String(bytes).includes('$01M\r') && port.send('!014055\r') });
    expect(await doctor()).toContain('It is an ADAM-4055');
  });
});

describe('Waveshare boards of over 8 relays: coil bytes are read back in the wrong order', () => {
  const signals = { ...SIGNALS, ...onIo({ ATC: { coil: 11 }, ODR: { coil: 30 } }) };
  const backwards = () =>
    atRest({
      quirk(request, served) {
        const reply = served(request);
        if (request[1] === 1) reply.subarray(3).reverse();
        return reply;
      },
    });

  test.for([{}, { coilsPerRequest: 8 }])('no alarm with %j, and a true power cut is still found', async (settings) => {
    const module = backwards();
    const bench = onBus(module, settings, {}, signals);
    await works(bench, module, () => module.coil[11]);
    await bench.run(2500);
    expect(bench.said.join()).not.toContain('without our order');
    module.coil.fill(0);
    await bench.runUntil(() => module.coil[11] && bench.said.join().includes('without our order'));
  });

  test('off finds a coil that is stuck on, though its bit would land on an unused address', async () => {
    const module = backwards();
    Object.defineProperty(module.coil, 11, { get: () => 1, set() {} });
    const { finish, rig, context } = onBus(module, {}, {}, signals);
    expect(await finish(turnOff(rig, context))).toMatchObject([{ problem: expect.stringContaining('ATC (coil 11)') }]);
  });

  test('doctor names the key', async () => {
    const module = backwards();
    module.coil[11] = 1;
    expect(await onBus(module, {}, {}, signals).doctor()).toContain('"coilsPerRequest: 8"');
  });

  test('with the profile, no request spans two bytes', async () => {
    const module = backwards();
    const relays = onIo(
      Object.fromEntries(
        'ZSR ODR ODL DLFR DWELL_LAMP PSD_OPEN PSD_CLOSE PADC ATC'.split(' ').map((name, coil) => [name, { coil }]),
      ),
    );
    const rig = defineRig({
      devices: { io: { ...BUS, profile: 'waveshare-relay-16ch' } },
      signals: relays,
      simulate: ['all'],
    });
    const { finish, context } = onBus(module);
    await finish(turnOff(rig, context));
    expect(Math.max(...module.requests.map((request) => request.readUInt16BE(4)))).toBe(8);
  });
});
