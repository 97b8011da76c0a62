import { describe, expect, test } from 'vitest';
import { RealClock } from '../../../src/base/time/clock.js';
import { modbusRtu } from '../../../src/devices/modbus/kinds.js';
import { rtuFrame } from '../../../src/devices/modbus/rtu-frames.js';
import { FakeModbusModule } from '../../../src/world/fakes/modbus-module.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import { until } from '../../support/system.js';
import { listenTo } from '../contract.js';
import { create, fakeBus, specOf } from './support.js';

const IO = { DOOR_CLOSED_1: { input: 0 }, ATC: { coil: 0 } };

async function working(...units) {
  const bus = await fakeBus(...units);
  const seen = bus.open();
  await bus.runUntil(() => seen.every((each) => each.healthy));
  return { bus, seen: seen[0], all: seen, module: bus.modules[0] };
}

/** Passes the module's next reply to `change`, and leaves the rest alone. */
function once(module, change) {
  const { reply } = module;
  module.reply = (frame) => {
    module.reply = reply;
    change(frame, reply);
  };
}

/** Each level that the door was given by a sample stamped after that time. */
function believedAfter({ events }, since) {
  let level = 1;
  const levels = events.flatMap(({ changes, at }) => {
    level = changes?.DOOR_CLOSED_1 ?? level;
    return at > since ? level : [];
  });
  return [...new Set(levels)];
}

describe('Modbus RTU', () => {
  test.each([
    ['with outputs', IO, 250],
    ['with inputs only', { DOOR_CLOSED_1: { input: 0 } }, 250],
    ['with inputs only', { DOOR_CLOSED_1: { input: 0 } }, 450],
    ['with inputs only', { DOOR_CLOSED_1: { input: 0 } }, 1500],
  ])('a reply after its timeout is not taken as the next answer: a unit %s, %#', async (_, signals, lateMs) => {
    const { bus, seen, module } = await working([signals]);
    module.input[0] = 1;
    await bus.runUntil(() => seen.levels.DOOR_CLOSED_1 === 1);
    // The unit stalls on a "door closed", then works through its backlog in order, 30 ms a reply.
    let freeAt = bus.clock.now() + lateMs;
    module.reply = (frame) => {
      freeAt = Math.max(freeAt, bus.clock.now()) + 30;
      bus.clock.after(freeAt - bus.clock.now(), () => bus.port.send(frame));
    };
    await bus.run(240);
    module.input[0] = 0;
    const openedAt = bus.clock.now();
    seen.events.length = 0;
    await bus.runUntil(() => seen.events.filter((event) => event.changes).length > 5);
    expect(believedAfter(seen, openedAt)).toEqual([0]);

    // Nor is it one behind: the first read sent after a change shows it.
    const changedAt = bus.clock.now();
    module.input[0] = 1;
    await bus.runUntil(() => seen.events.at(-1).at > changedAt);
    expect(seen.levels.DOOR_CLOSED_1).toBe(1);
  });

  test.each([900, 905, 1500])('nor is a reply that comes %i ms late, after newer ones', async (lateMs) => {
    const { bus, seen, module } = await working([IO]);
    module.input[0] = 1;
    module.replyAfterMs = 20;
    await bus.runUntil(() => seen.levels.DOOR_CLOSED_1 === 1);
    once(module, (frame, send) => bus.clock.after(lateMs, () => send(frame)));
    await bus.run(240);
    module.input[0] = 0;
    const openedAt = bus.clock.now();
    seen.events.length = 0;
    await bus.run(lateMs);
    expect([seen.healthy, believedAfter(seen, openedAt)]).toEqual([true, [0]]);
    module.input[0] = 1;
    await bus.runUntil(() => seen.levels.DOOR_CLOSED_1 === 1, 200);
  });

  test('two requests at once are queued, and each gets its own data', async () => {
    const { bus, all } = await working([IO], [IO]);
    for (const module of bus.modules) module.replyAfterMs = 20;
    bus.modules[1].input[0] = 1;
    bus.requests.length = 0;
    await bus.settle(Promise.all(all.map((seen) => seen.write({ ATC: 1 }))));
    await bus.run(200);
    expect(all.map((seen) => seen.levels)).toEqual([{ DOOR_CLOSED_1: 0 }, { DOOR_CLOSED_1: 1 }]);
    expect(bus.modules.map((module) => module.coil[0])).toEqual([1, 1]);
    const apart = bus.requests.slice(1).map((request, index) => request.at - bus.requests[index].at);
    expect(Math.min(...apart)).toBeGreaterThan(20);
  });

  test('on an adapter that echoes, a coil write does not succeed with no device attached', async () => {
    const bus = await fakeBus([{ ATC: { coil: 0 } }]);
    bus.echoes = true;
    bus.modules[0].dead = true;
    const [seen] = bus.open();
    await bus.settle(seen.write({ ATC: 1 }));
    expect(seen.losses).toEqual([expect.stringContaining('gave no reply')]);

    bus.modules[0].dead = false;
    await bus.runUntil(() => seen.healthy);
    await bus.settle(seen.write({ ATC: 1 }));
    expect([seen.healthy, bus.modules[0].coil[0]]).toEqual([true, 1]);

    bus.modules[0].dead = true;
    await bus.settle(seen.write({ ATC: 0 }));
    expect(seen.healthy).toBe(false);
  });

  test('an echo that comes a byte at a time is not mistaken for a reply', async () => {
    const bus = await fakeBus([{ ...IO, ZSR: { coil: 1 } }]);
    bus.port.attach({
      received: (bytes) => [...bytes].map((byte, at) => bus.clock.after(at, () => bus.port.send([byte]))),
    });
    bus.modules[0].replyAfterMs = 15;
    const [seen] = bus.open();
    await bus.runUntil(() => seen.samples === 5);
    await bus.settle(seen.write({ ATC: 1 }));
    expect([seen.losses, bus.requests.length]).toEqual([[], 8]);
  });

  test.each([
    ['address', [1, 5, 0, 1, 0xff, 0]],
    ['value', [1, 5, 0, 0, 0, 0]],
  ])('a write acknowledgement with the wrong %s is not accepted', async (_, wrong) => {
    const { bus, seen, module } = await working([IO]);
    module.reply = (frame) => bus.port.send(frame[4] === 0xff ? rtuFrame(Buffer.from(wrong)) : frame);
    await bus.settle(seen.write({ ATC: 1 }));
    expect(seen.losses).toEqual([expect.stringContaining('does not match a write to coil 0')]);
  });

  test('split replies are put together, past noise', async () => {
    const { bus, seen, module } = await working([IO]);
    module.input[0] = 1;
    module.reply = (frame) => [0, 1, ...frame].map((byte, at) => bus.clock.after(16 * at, () => bus.port.send([byte])));
    await bus.runUntil(() => seen.levels.DOOR_CLOSED_1 === 1);
    expect(seen.losses).toEqual([]);
  });

  test('a truncated reply does not spoil the next one', async () => {
    const { bus, seen, module } = await working([IO]);
    once(module, (frame, send) => send(frame.subarray(0, 3)));
    await bus.run(50);
    module.input[0] = 1;
    await bus.runUntil(() => seen.levels.DOOR_CLOSED_1 === 1, 600);
    expect(seen.losses).toEqual([]);
  });

  test('one corrupted reply is asked for again; a second is a loss', async () => {
    const { bus, seen, module } = await working([IO]);
    const corrupt = (frame) => bus.port.send(frame.map((byte, at) => (at === 3 ? byte ^ 1 : byte)));
    once(module, corrupt);
    await bus.run(500);
    expect(seen.losses).toEqual([]);
    module.reply = corrupt;
    await bus.runUntil(() => !seen.healthy);
    expect(seen.events.filter((event) => event.changes?.DOOR_CLOSED_1)).toEqual([]);
  });

  test('bits padded to eight are not read as inputs', async () => {
    const { bus, seen, module } = await working([{ OCC: { input: 3 }, TB: { input: 4 } }]);
    module.reply = () => bus.port.send(rtuFrame(Buffer.of(1, 2, 1, 0b1111_1110)));
    await bus.runUntil(() => seen.levels.TB === 1);
    expect(seen.levels).toEqual({ OCC: 0, TB: 1 });
  });

  test.each([
    [9600, 4.01],
    [115_200, 1.75],
  ])('at %i baud no request follows a reply by less than %f ms', async (baud, gapMs) => {
    const [port, clock, gaps] = [new FakePort(), new RealClock(), []];
    let repliedAt = Number.NEGATIVE_INFINITY;
    port.attach({ received: () => gaps.push(clock.now() - repliedAt) });
    new FakeModbusModule(port).reply = (frame) => {
      repliedAt = clock.now();
      port.send(frame);
    };
    const spec = specOf(modbusRtu, { path: port.path, baud, timeout: '5s' }, IO);
    listenTo((await create(modbusRtu, [spec], clock, FakePort.binding))[0]);
    await until(() => gaps.length > 30);
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(gapMs);
  });

  test('there is a default timeout', async () => {
    const { bus, seen, module } = await working([IO]);
    module.dead = true;
    await bus.run(450);
    expect(seen.healthy).toBe(true);
    await bus.run(60);
    expect(seen.losses).toEqual([expect.stringMatching(/unit 1 on \/dev\/fake\d+ gave no reply within 200ms/)]);
  });

  test('dead units do not slow every other unit on the bus', async () => {
    const dead = 3;
    const { bus, seen, all } = await working(...Array(1 + dead).fill([IO]));
    const samplesIn = async (ms) => {
      const before = seen.samples;
      await bus.run(ms);
      return (seen.samples - before) / ms;
    };
    const sharedRate = await samplesIn(1000);
    for (const module of bus.modules.slice(1)) module.dead = true;
    await bus.run(3000);
    seen.events.length = 0;
    expect(await samplesIn(7000)).toBeGreaterThan(sharedRate * (1 + dead) * 0.8);
    const ages = seen.events.slice(1).map((event, index) => event.at - seen.events[index].at);
    expect(Math.max(...ages)).toBeLessThan(bus.devices[0].staleAfterMs);
    expect(seen.losses).toEqual([]);

    for (const module of bus.modules) module.dead = false;
    await bus.runUntil(() => all.every((each) => each.healthy));
  });

  test('a silent port raises no event, but the polling shows it, and the port is opened afresh', async () => {
    const { bus, seen } = await working([IO]);
    bus.port.silent = true;
    await bus.runUntil(() => !seen.healthy, 510);
    await bus.runUntil(() => bus.port.opens === 2);
    bus.port.silent = false;
    await bus.runUntil(() => seen.healthy);
  });

  test('an unplugged adapter loses every unit, and all come back with it', async () => {
    const { bus, all } = await working([IO], [IO]);
    await bus.settle(all[1].write({ ATC: 1 }));
    bus.port.unplug();
    await bus.run(1000);
    expect(all[1].losses).toEqual([expect.stringContaining('unplugged'), expect.stringContaining('by-id')]);
    bus.port.replug();
    await bus.runUntil(() => all.every((seen) => seen.healthy));
    expect(bus.modules[1].coil[0]).toBe(0);
  });

  test('a line that is never silent is reported, not talked over', async () => {
    const { bus, seen } = await working([IO]);
    const babble = () => {
      bus.port.send('?');
      if (seen.healthy) bus.clock.after(1, babble);
    };
    bus.requests.length = 0;
    babble();
    await bus.runUntil(() => !seen.healthy);
    expect([seen.losses, bus.requests]).toEqual([[expect.stringContaining('never silent')], []]);
  });

  test('the offs and ons that a sample leads to go out before the next read', async () => {
    const bus = await fakeBus([{ ...IO, ODR: { coil: 1 } }], [IO]);
    const [device] = bus.devices;
    const [seen] = bus.open((changes) => {
      if (!changes.DOOR_CLOSED_1) return;
      bus.requests.length = 0;
      device.write({ ODR: 0 }, () => device.write({ ATC: 1 }, () => {}));
    });
    await bus.runUntil(() => seen.healthy);
    await bus.settle(seen.write({ ODR: 1 }));
    bus.modules[0].input[0] = 1;
    await bus.runUntil(() => bus.modules[0].coil[0] === 1);
    expect(bus.requests).toMatchObject([
      { code: 5, address: 1, word: 0 },
      { code: 5, address: 0, word: 0xff00 },
    ]);
  });
});

describe('modules', () => {
  test('after a power cut the relays are off while the host believes them on: repaired, with an alarm', async () => {
    const { bus, seen, module } = await working([IO]);
    await bus.settle(seen.write({ ATC: 1 }));
    module.powerCut();
    await bus.runUntil(() => module.coil[0] === 1, 1100);
    expect(seen.alarms['read-back']).toContain('ATC (coil 0) changed without our order');
    await bus.runUntil(() => seen.alarms['read-back'] === null, 3000);
  });

  test('a relay that someone else turned on is turned off first', async () => {
    const { bus, seen, module } = await working([{ ...IO, ODR: { coil: 1 } }]);
    await bus.settle(seen.write({ ATC: 1 }));
    module.writes.length = 0;
    module.coil.splice(0, 2, 0, 1);
    await bus.runUntil(() => module.coil[0] === 1);
    expect(module.writes).toMatchObject([
      { address: 1, values: [0] },
      { address: 0, values: [1] },
    ]);
  });

  test('outputs are written only when asked, and read back once a second', async () => {
    const { bus, seen } = await working([IO]);
    await bus.settle(seen.write({ ATC: 1 }));
    await bus.run(100);
    bus.requests.length = 0;
    await bus.run(3500);
    expect(bus.requests.map((request) => request.code).filter((code) => code !== 2)).toEqual([1, 1, 1]);
  });

  test('the R421A08 gets its commands, and is read back as 1 and 0', async () => {
    const bus = await fakeBus([{ ATC: { register: 1 }, ZSR: { register: 8 } }, { profile: 'r421a08' }]);
    const [module] = bus.modules;
    const commands = [];
    module.written = ({ address, values: [command] }) => {
      commands.push([address, command]);
      module.register[address] = command === 0x0100 ? 1 : 0;
    };
    const [seen] = bus.open();
    await bus.runUntil(() => seen.healthy);
    await bus.settle(seen.write({ ZSR: 1 }));
    await bus.run(1000);
    expect(commands).toEqual([
      [1, 0x0200],
      [8, 0x0200],
      [8, 0x0100],
    ]);
    expect(Object.values(seen.alarms).filter(Boolean)).toEqual([]);
  });

  test("the ioLogik's watchdog alarm is cleared before its outputs are set", async () => {
    const bus = await fakeBus([IO, { profile: 'moxa-e1214', watchdog: true }]);
    const [module] = bus.modules;
    module.coil[4144] = 0;
    const [seen] = bus.open();
    await bus.runUntil(() => seen.healthy);
    await bus.settle(seen.write({ ATC: 1 }));
    module.powerCut();
    await bus.runUntil(() => module.coil[0] === 1);
    expect(module.writes.map((write) => write.address)).toEqual([4144, 0, 0, 4144, 0]);
  });

  test('a silent ADAM-4055 is suspected of ASCII mode', async () => {
    const bus = await fakeBus([{ OCC: { input: 0 } }, { profile: 'adam-4055' }]);
    bus.modules[0].dead = true;
    const [seen] = bus.open();
    await bus.runUntil(() => seen.losses.length);
    expect(seen.losses[0]).toContain('ASCII mode');
  });
});
