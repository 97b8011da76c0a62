import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { CommandDesk } from '../../src/app/centre/command-desk.js';
import { CentreLink } from '../../src/app/centre/link.js';
import { Roster } from '../../src/app/centre/roster.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { rateLimited } from '../../src/app/sidecar/serve.js';
import { VirtualClock } from '../../src/base/time/clock.js';

const json = (value) => Buffer.from(JSON.stringify(value));

/** A bench and its link in virtual time, with the broker played by the test. */
async function linked({ rig = {}, commands = true } = {}) {
  const clock = new VirtualClock();
  const bench = await Bench.create(defineRig(rig), { clock });
  const sent = { status: [], event: [], ticket: [], answer: [] };
  const world = { up: false, hung: false, session: undefined };
  const remote = {
    rig: bench.header.rig,
    isHung: () => world.hung,
    operate: async (command, by) => (world.hung ? 'hung' : bench.operate(command, by)?.problem),
    refuse: (...refusal) => bench.refuse(...refusal),
    alarm: (id, text) => bench.alarm(id, text),
  };
  const settings = { broker: { host: 'broker', port: 1883 }, platform: 'p1', commands };
  const link = new CentreLink(remote, settings, clock, (session) => {
    world.session = session;
    return {
      async publish(topic, payload) {
        const leaf = topic.split('/')[2];
        if (world.up) sent[leaf].push(leaf === 'ticket' ? payload : JSON.parse(payload));
        return world.up;
      },
    };
  });
  bench.subscribe((record) => link.see([record]));
  bench.start();
  const pass = async (ms = 0) => {
    clock.advance(ms);
    await new Promise(setImmediate);
  };
  const setUp = (up) => {
    world.up = up;
    world.session[up ? 'up' : 'down']('it is away');
    return pass();
  };
  let serial = 0;
  const send = async (fields, retained = false) => {
    world.session.message('', json({ id: `c${++serial}`, ticket: sent.ticket.at(-1), ...fields }), retained);
    await pass();
    return sent.answer.at(-1);
  };
  await setUp(true);
  return { bench, sent, world, pass, setUp, send };
}

const HOLD = { command: 'hold', on: true };

describe('what goes up', () => {
  it.each([5, 6])('tells of each step of a stop on Line %i, once and in order', async (line) => {
    const { sent, pass } = await linked({ rig: { line } });
    await pass(65_000);
    expect(sent.event.map(({ seq, event, train }) => [seq, event, train])).toEqual(
      ['arrival', 'doorsOpened', 'doorsClosed', 'latency', 'departure'].map((event, i) => [i + 1, event, '5001']),
    );
    expect(sent.event[3].closeToAtcMs).toBeCloseTo(3000);
    expect(sent.status.at(-1)).toMatchObject({ version: 1, platform: 'p1', stops: 1, doorsLocked: 64, code: true });
  });

  it('keeps the newest thousand events while the broker is away', async () => {
    const { sent, pass, setUp } = await linked({ rig: { doors: 1 } });
    await setUp(false);
    await pass(4 * 3_600_000);
    await setUp(true);
    expect(sent.event).toHaveLength(1000);
    const first = sent.event[0].seq;
    expect(first).toBeGreaterThan(1);
    expect(sent.event.map(({ seq }) => seq - first)).toEqual([...Array(1000).keys()]);
    expect(sent.event.at(-1)).toMatchObject({ event: 'alarmCleared', id: 'centre:broker' });
  });

  it('reports a platform dead while its loop hangs', async () => {
    const { sent, pass, world } = await linked();
    world.hung = true;
    await pass(2000);
    expect(sent.status.at(-1)).toEqual({ version: 1, platform: 'p1', state: 'dead', name: 'Platform' });
  });
});

describe('what comes down', () => {
  it('is refused unless commands are on', async () => {
    const { bench, send, sent } = await linked({ commands: false });
    expect(await send(HOLD)).toMatchObject({ id: 'c1', accepted: false, refusal: 'disabled' });
    expect([bench.level('HDO'), sent.ticket]).toEqual([false, []]);
  });

  it('is fresh for 30 s from its ticket, and no longer', async () => {
    const { send, sent, pass } = await linked();
    const [ticket] = sent.ticket;
    await pass(30_000);
    expect(await send({ ...HOLD, ticket })).toMatchObject({ accepted: true });
    await pass(1);
    expect(await send({ ...HOLD, ticket })).toMatchObject({ accepted: false, refusal: 'stale' });
  });

  it('cannot hold again by repeating a hold that has been released', async () => {
    const { bench, send } = await linked();
    await send({ ...HOLD, id: 'once' });
    await send({ ...HOLD, on: false });
    expect(await send({ ...HOLD, id: 'once' })).toMatchObject({ id: 'once', refusal: 'repeated' });
    expect(bench.level('HDO')).toBe(false);
  });

  it.each([
    [{ command: 'override', on: true }, 'command'],
    [{ command: 'dwell', ms: 0 }, 'ms'],
    [{ command: 'hold', on: 'yes' }, 'on'],
    [{ ...HOLD, ticket: undefined }, 'ticket topic'],
    [{ ...HOLD, door: 3 }, 'door'],
    [{ ...HOLD, version: 2 }, 'newer'],
    [{ ...HOLD, id: 'x'.repeat(2000) }, '1024 bytes'],
  ])('says what is wrong with command %#', async (command, named) => {
    const { send } = await linked();
    expect(await send(command)).toMatchObject({ refusal: 'malformed', reason: expect.stringContaining(named) });
  });

  it('takes ten commands a second', async () => {
    const { send, pass } = await linked();
    for (let count = 0; count < 10; count++) expect((await send(HOLD)).accepted).toBe(true);
    expect((await send(HOLD)).refusal).toBe('busy');
    await pass(1000);
    expect((await send(HOLD)).accepted).toBe(true);
  });

  it('changes the dwell only between stops', async () => {
    const { send, sent, pass } = await linked();
    await pass(25_000);
    expect(await send({ command: 'dwell', ms: 45_000 })).toMatchObject({ accepted: true });
    expect(sent.status.at(-1)).toMatchObject({ berthed: true, dwellMs: 20_000 });
    await pass(35_000);
    expect(sent.status.at(-1).dwellMs).toBe(45_000);
  });
});

describe("the centre's hold", () => {
  it('raises an alarm when the broker goes, ends 30 s later, and tells the centre afterwards', async () => {
    const { bench, send, sent, setUp, pass } = await linked();
    await send(HOLD);
    await pass(600_000);
    await setUp(false);
    expect(bench.alarms.get('centre:hold')).toContain('ends after 30 s');
    await pass(29_999);
    await setUp(false);
    expect(bench.level('ODR')).toBe(true);
    await pass(1);
    expect(bench.level('ODR')).toBe(false);
    expect(bench.alarms.get('centre:hold')).toContain('was ended');
    await setUp(true);
    expect(sent.event.map(({ text }) => text)).toContainEqual(expect.stringContaining('was ended'));
    expect(bench.alarms.size).toBe(0);
  });

  it("outlasts a broker's restart", async () => {
    const { bench, send, setUp, pass } = await linked();
    await send(HOLD);
    await setUp(false);
    await pass(10_000);
    await setUp(true);
    await pass(60_000);
    expect([bench.level('HDO'), bench.alarms.size]).toEqual([true, 0]);
  });

  it('still ends if the loop was hung when its time came', async () => {
    const { bench, send, setUp, pass, world } = await linked();
    await send(HOLD);
    await setUp(false);
    world.hung = true;
    await pass(30_000);
    world.hung = false;
    await pass(30_000);
    expect(bench.level('HDO')).toBe(false);
  });

  it('never releases a hold from the panel', async () => {
    const { bench, send, setUp, pass } = await linked();
    await send(HOLD);
    bench.operate({ action: 'hold', on: true }, 'panel');
    expect(await send({ ...HOLD, on: false })).toMatchObject({
      refusal: 'declined',
      reason: expect.stringContaining('held from the panel'),
    });
    await setUp(false);
    await pass(60_000);
    expect(bench.level('HDO')).toBe(true);
  });
});

describe('the roster', () => {
  const onlineStatus = async () => (await linked()).sent.status.at(-1);

  it('calls a platform online only while it is heard', async () => {
    const status = json(await onlineStatus());
    const clock = new VirtualClock();
    const roster = new Roster(clock);
    const states = () => roster.list().map(({ state }) => state);
    roster.see('psdctl/p1/status', status, true);
    expect(states()).toEqual(['checking']);
    roster.see('psdctl/p1/status', status, false);
    expect(states()).toEqual(['online']);
    roster.setConnected(false);
    expect(states()).toEqual(['unknown']);
    roster.setConnected(true);
    expect(states()).toEqual(['checking']);
    clock.advance(8001);
    expect(states()).toEqual(['silent']);
    roster.see('psdctl/p1/status', Buffer.alloc(0), false);
    expect(states()).toEqual([]);
  });

  it('survives damaged statuses, and lets no control character out', async () => {
    const status = await onlineStatus();
    const nasty = fc.string({ unit: fc.constantFrom('a', '\x1b', '\x9b', '\n', '\u202e') });
    const changed = fc.tuple(fc.constantFrom(...Object.keys(status)), fc.oneof(nasty, fc.jsonValue()));
    const payload = fc.oneof(
      changed.map(([key, value]) => json({ ...status, [key]: value })),
      nasty.map((text) => Buffer.from(`{${text}`)),
    );
    const property = fc.property(nasty, payload, (id, bytes) => {
      const roster = new Roster(new VirtualClock());
      roster.see(`psdctl/${id}/status`, bytes, false);
      expect(Object.values(roster.list()[0]).join()).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

it('takes no damaged command for another', () => {
  const property = fc.property(fc.nat(), fc.uint8Array({ maxLength: 4 }), fc.nat(4), (at, put, cut) => {
    const desk = new CommandDesk(new VirtualClock(), true);
    const whole = json({ id: 'a', ticket: desk.issueTicket(), ...HOLD });
    const place = at % whole.length;
    const verdict = desk.judge(Buffer.concat([whole.subarray(0, place), put, whole.subarray(place + cut)]), false);
    if ('command' in verdict) expect(verdict.command).toEqual({ action: 'hold', on: true });
    else expect(verdict.reason).not.toBe('');
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

it('records a command that is refused before it reaches the bench', async () => {
  const { bench, send } = await linked();
  bench.operate({ action: 'hold', on: true }, 'panel');
  const recorded = [];
  bench.subscribe((record) => record.kind === 'control' && recorded.push([record.by, record.control, record.refused]));
  const answers = [await send({ ...HOLD, ticket: 'old' }), await send({ ...HOLD, on: false })];
  expect(recorded).toEqual([
    ['centre', 'command', answers[0].reason],
    ['centre', 'hold', answers[1].reason],
  ]);
  expect(bench.level('HDO')).toBe(true);
});

it('records a flood of refusals as ten and a count', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const reasons = [];
  const refuse = rateLimited((_, __, reason) => reasons.push(reason));
  for (let n = 0; n < 500; n++) refuse('command', 'centre', 'bad');
  vi.advanceTimersByTime(1000);
  refuse('command', 'centre', 'later');
  expect(reasons).toEqual([...Array(10).fill('bad'), '490 more in one second', 'later']);
});
