import { createSecretKey } from 'node:crypto';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { VirtualClock } from '../../src/base/time/clock.js';
import { refusalOf } from '../../src/devices/door-link/acceptance.js';
import { frameLine, readFrame } from '../../src/devices/door-link/frames.js';
import { loadKey } from '../../src/devices/door-link/key.js';
import { doorLink } from '../../src/devices/door-link/kind.js';
import { FakeTrainRadio } from '../../src/world/fakes/train-radio.js';
import { scratch } from '../support/system.js';
import { alarmsOf, berthed, input, openDoorLink, output, pass } from './links-support.js';

const key = '000102030405060708090a0b0c0d0e0f';
const PULSE = ['CLOSE_REQ=1', 'CLOSE_REQ=0'];

async function platform({ clock = new VirtualClock(), number = '5001', ...settings } = {}) {
  const radio = new FakeTrainRadio({ key, train: number, clock });
  const connect = { clock, port: radio.port, key, facts: berthed(number), ...settings };
  const host = await openDoorLink(connect);
  await pass(clock, 100);
  const wait = (ms) => pass(clock, ms);
  /** Puts a line on the air, and lets any pulse end. */
  const deliver = (line) => {
    radio.transmit(line);
    return wait(250);
  };
  const lastNote = () => host.notes.at(-1)?.text;
  return { clock, radio, host, connect, wait, deliver, lastNote };
}

test('each close gives a rise of its own, and a reopen drops it', async () => {
  const { radio, host, wait } = await platform();
  for (const button of ['close', 'close', 'reopen']) {
    radio.press(button);
    await wait(50);
  }
  expect(host.levels).toEqual({ CLOSE_REQ: 0, REOPEN_REQ: 1 });
  radio.press('close');
  await wait(250);
  expect(host.edges).toEqual([...PULSE, ...PULSE, 'REOPEN_REQ=1', 'REOPEN_REQ=0', ...PULSE]);
});

test('the train is told of the PSDs as they change', async () => {
  const { radio, host, wait } = await platform();
  expect(radio.doors).toBe('open');
  host.facts.PSD_OPEN = 0;
  await wait(60);
  expect(radio.doors).toBe('moving');
  host.facts.PADC = 1;
  await wait(60);
  expect(radio.doors).toBe('closed');
});

describe('the threats of EN 50159', () => {
  test('repetition: a frame acts once', async () => {
    const { radio, host, deliver, lastNote } = await platform();
    const close = radio.frame('close');
    await deliver(close + close);
    await deliver(close);
    expect(host.edges).toEqual(PULSE);
    expect(lastNote()).toMatch(/a later one/);
    expect(host.notes[0].text).toMatch(/received already/);
  });

  test('repetition: a frame fails after the controller restarts, though its stamp and number would pass', async () => {
    const { radio, host, connect, wait, deliver } = await platform();
    const close = radio.frame('close', { sequence: 1000 });
    await host.device.close();
    const restarted = await openDoorLink(connect);
    await wait(100);
    await deliver(close);
    expect([restarted.edges, restarted.notes[0].text]).toEqual([[], expect.stringMatching(/an earlier stop/)]);
  });

  test("repetition: a frame fails at the same train's next stop", async () => {
    const { radio, host, wait, deliver } = await platform();
    const close = radio.frame('close', { sequence: 1000 });
    for (const TB of [0, 1]) {
      host.facts.TB = TB;
      await wait(100);
    }
    await deliver(close);
    expect(host.edges).toEqual([]);
  });

  test('deletion: a train that is not heard is an alarm, until it is heard or leaves', async () => {
    const { radio, host, wait } = await platform();
    await wait(6000);
    expect(alarmsOf(host)).toEqual([]);
    for (const mend of [() => Object.assign(radio, { inRange: true }), () => Object.assign(host.facts, { TB: 0 })]) {
      radio.inRange = false;
      await wait(4100);
      expect(host.alarms.train).toMatch(/Train 5001 is not heard, so the PSDs will close on ADC/);
      mend();
      await wait(1200);
      expect(alarmsOf(host)).toEqual([]);
    }
    expect(host.losses).toEqual([]);
  });

  test("insertion: the opposite platform's train cannot close our doors, though it has the key", async () => {
    const ours = await platform();
    const opposite = await platform({ clock: ours.clock, platform: 2, number: '5002' });
    const close = opposite.radio.frame('close');
    await ours.deliver(close);
    expect(ours.lastNote()).toMatch(/for another platform/);
    await ours.deliver(opposite.radio.frame('close', { platform: 1 }));
    expect(ours.lastNote()).toMatch(/not from the berthed train/);
    await opposite.deliver(close);
    expect([ours.host.edges, opposite.host.edges]).toEqual([[], PULSE]);
  });

  test('insertion: nor can it when both platforms and both trains were given the same numbers', async () => {
    const ours = await platform();
    const opposite = await platform({ clock: ours.clock });
    await ours.deliver(opposite.radio.frame('close', { sequence: 1000 }));
    expect(ours.host.edges).toEqual([]);
  });

  test('insertion: nothing is obeyed from the moment that the train is no longer berthed', async () => {
    const { radio, host, deliver, lastNote } = await platform();
    host.facts.TB = 0;
    await deliver(radio.frame('close'));
    expect([host.edges, lastNote()]).toEqual([[], expect.stringMatching(/no known train/)]);
  });

  test('resequencing: a close that was overtaken by its reopen is ignored', async () => {
    const { radio, host, deliver } = await platform();
    const close = radio.frame('close');
    await deliver(radio.frame('reopen') + close);
    expect(host.edges).toEqual(['REOPEN_REQ=1', 'REOPEN_REQ=0']);
  });

  test('corruption: no frame with one bit changed is obeyed', async () => {
    const { radio, host, deliver } = await platform();
    const close = radio.frame('close');
    const flips = Array.from({ length: (close.length - 1) * 8 }, (_, bit) => {
      const bytes = Buffer.from(close);
      bytes[bit >> 3] ^= 1 << (bit & 7);
      return bytes;
    });
    await deliver(Buffer.concat(flips));
    expect(host.edges).toEqual([]);
    expect(host.notes.length).toBeLessThan(8);
    await deliver(close);
    expect(host.edges).toEqual(PULSE);
  });

  test.for([
    [1490, PULSE],
    [1510, []],
  ])('delay: a frame held back for %i ms gives %j', async ([ms, edges]) => {
    const { radio, host, wait, deliver } = await platform();
    const close = radio.frame('close');
    radio.inRange = false;
    await wait(ms);
    radio.inRange = true;
    await deliver(close);
    expect(host.edges).toEqual(edges);
  });

  test('masquerade: a frame that is right in all but its key is ignored, and uses up no number', async () => {
    const { radio, host, wait, deliver, lastNote } = await platform();
    let overheard = '';
    radio.port.attach({ received: (bytes) => (overheard = bytes.toString().trim()) });
    await wait(1100);
    const { frame } = readFrame(overheard);
    const forge = (guess, sequence) =>
      frameLine({ ...frame, kind: 'close', sequence }, createSecretKey(Buffer.from(guess, 'hex')), frame.session);
    await deliver(forge('f'.repeat(32), 2 ** 32 - 1));
    expect([host.edges, lastNote()]).toEqual([[], expect.stringMatching(/without the key/)]);
    await deliver(`${overheard}\n${forge(key, 1000)}`);
    expect(host.edges).toEqual(PULSE);
  });
});

test('a request stamped in the future is refused', () => {
  const berth = { platform: 1, train: '5001', ageMs: 1000, sequence: 4 };
  const request = (stampMs) => ({ kind: 'close', platform: 1, train: '5001', stampMs, sequence: 5 });
  expect([1100, 1110].map((stampMs) => refusalOf(request(stampMs), true, berth))).toEqual([undefined, 'early']);
});

test('the frame in the manual stays as it is, and another version is named as such', async () => {
  const request = { kind: 'close', platform: 1, train: '5001', stampMs: 12_340, sequence: 7 };
  const line = frameLine(request, createSecretKey(Buffer.from(key, 'hex')), Buffer.from('a1b2c3d4e5f6', 'hex'));
  expect(line).toBe('EgABAATSAAAABzUwMDG7fKajui5LWg\n');
  const { deliver, lastNote } = await platform();
  await deliver(`I${line.slice(1)}`);
  expect(lastNote()).toMatch(/another protocol version/);
});

test('no damaged line is read as an authentic frame, or throws', () => {
  const secret = createSecretKey(Buffer.from(key, 'hex'));
  const session = Buffer.alloc(6, 9);
  const head = { platform: 1, train: '5001', stampMs: 10, sequence: 1 };
  const frames = [
    { kind: 'close', ...head },
    { kind: 'beacon', ...head, session, doors: 'open' },
  ];
  const lines = fc.constantFrom(...frames.map((frame) => frameLine(frame, secret, session).trim()));
  const letters = fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.stringMatching(/^[\w-]{0,4}$/));
  fc.assert(
    fc.property(lines, fc.nat(40), fc.nat(40), letters, (line, at, cut, added) => {
      const damaged = line.slice(0, at) + added + line.slice(at + cut);
      expect(readFrame(damaged).isAuthentic?.(secret, session) ?? false).toBe(damaged === line);
    }),
    { seed: 50_159, numRuns: 3000 },
  );
});

describe('a berthed train with no number', () => {
  test('is not obeyed, and an alarm says why', async () => {
    const { radio, host } = await platform({ facts: berthed(null) });
    expect(radio.doors).toBeUndefined();
    expect(host.alarms.train).toMatch(/has no number.*twc-link, or set "train"/);
  });

  test('takes the "train" setting, which a number from the TWC link overrules', async () => {
    const { radio, host, deliver } = await platform({ facts: berthed(null), train: '5001' });
    await deliver(radio.frame('close'));
    host.facts.train = '5003';
    await deliver(radio.frame('close'));
    expect(host.edges).toEqual(PULSE);
  });
});

test('a silent port raises no event: the missing heartbeat shows it, and the link comes back unaided', async () => {
  const { radio, host, wait, deliver } = await platform();
  radio.port.silent = true;
  await wait(1600);
  expect([host.healthy, host.losses[0]]).toEqual([false, expect.stringMatching(/No receiver is heard/)]);
  radio.port.silent = false;
  await wait(800);
  await deliver(radio.frame('close'));
  expect(host.edges).toEqual(PULSE);
});

describe('the key', () => {
  test('is read from the environment or a file, however the file was saved', () => {
    vi.stubEnv('PSDCTL_LINK_KEY', key);
    onTestFinished(() => vi.unstubAllEnvs());
    const { dir, write } = scratch();
    write('link.key', Buffer.from(`\uFEFF${key.toUpperCase()} \r\n`, 'utf16le'));
    for (const file of [undefined, 'link.key']) expect(loadKey(file, dir).export().toString('hex')).toBe(key);
  });

  test('is in no message, and not in the device when that is logged', async () => {
    vi.stubEnv('PSDCTL_LINK_KEY', undefined);
    onTestFinished(() => vi.unstubAllEnvs());
    const { dir, write } = scratch();
    expect(() => loadKey(undefined, dir)).toThrow(/has no key.*\n.*openssl rand/);
    expect(() => loadKey('absent.key', dir)).toThrow(/absent.key: .*does not exist\n.*openssl rand/);
    const mistyped = write('link.key', `${key}0`);
    expect(() => loadKey(mistyped, dir)).toThrow(/not 32 hexadecimal digits/);
    expect(() => loadKey(mistyped, dir)).not.toThrow(key.slice(0, 12));
    const pasted = doorLink.settings.safeParse({ type: 'door-link', path: 'x', platform: 1, keyFile: key });
    expect(pasted.error.issues[0].message).toBe('this looks like the key itself');
    const { host } = await platform();
    expect(inspect([host, loadKey(write('good.key', key), dir)], { depth: 9, showHidden: true })).not.toMatch(
      /0a ?0b ?0c/,
    );
  });
});

test('no frame can grant a speed code: the link carries two requests and an order, as they are, and is not vital', () => {
  const terminal = (wire) => () => doorLink.terminal({}, wire);
  for (const wire of [input('ADC'), input('OVERRIDE'), input('DOOR_CLOSED_1'), output('ATC')]) {
    expect(terminal(wire)).toThrow(/carries only CLOSE_REQ, REOPEN_REQ and TRAIN_CLOSE/);
  }
  expect(terminal(input('CLOSE_REQ', { invert: true }))).toThrow(/has no "invert"/);
  expect(terminal(input('CLOSE_REQ', { input: 0 }))).toThrow(/has no "input"/);
  expect([terminal(input('CLOSE_REQ'))(), doorLink.vital]).toEqual(['CLOSE_REQ message', false]);
});
