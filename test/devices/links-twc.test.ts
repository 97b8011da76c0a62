import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VirtualClock } from '../../src/base/time/clock.js';
import { Lines } from '../../src/devices/serial/lines.js';
import { twcLink } from '../../src/devices/twc-link/kind.js';
import { pollLine, readPoll, readStatus, statusLine } from '../../src/devices/twc-link/protocol.js';
import { FakePort } from '../../src/world/fakes/port.js';
import { FakeTwc } from '../../src/world/fakes/twc.js';
import { input, openDevice, pass, samplesOf } from './links-support.js';

const POLL = 'TWC1 POLL 17*F44B';
const STATUS = 'TWC1 STATUS 17 1 0 5001*2982';

async function open(port) {
  const clock = new VirtualClock();
  const polls = [];
  port.attach({ received: (bytes) => polls.push(readPoll(bytes.toString().trim())) });
  const host = await openDevice(twcLink, { path: port.path }, [input('TB'), input('ADC')], { clock });
  await pass(clock);
  const status = (poll, ADC = 1) => statusLine({ poll, TB: 1, ADC, train: '5001' });
  return { host, polls, status, wait: (ms) => pass(clock, ms) };
}

test("the lines in the manual stay as they are, with the checks that Python's binascii gives", () => {
  expect(pollLine(17)).toBe(`${POLL}\n`);
  expect(readStatus(STATUS)).toEqual({ poll: 17, TB: 1, ADC: 0, train: '5001' });
});

test('TB, ADC and the train number arrive as they change, and the number goes with the link', async () => {
  const twc = new FakeTwc();
  const { host, wait } = await open(twc.port);
  expect(samplesOf(host)[0].changes).toEqual({ TB: 0, ADC: 0 });
  twc.set({ train: '5001' });
  await wait(0);
  expect(host.notes).toEqual([{ train: null }]);
  twc.set({ TB: 1, ADC: 1 });
  twc.set({ ADC: 0 });
  await wait(0);
  expect(host.edges).toEqual(['TB=1', 'ADC=1', 'ADC=0']);
  twc.port.unplug();
  await wait(0);
  expect(host.notes).toEqual([{ train: null }, { train: '5001' }, { train: null }]);
});

test('a silent port raises no event: unanswered polls show it, and the link comes back unaided', async () => {
  const twc = new FakeTwc();
  const { host, wait } = await open(twc.port);
  twc.port.silent = true;
  await wait(590);
  expect(host.healthy).toBe(true);
  await wait(10);
  expect(host.losses).toEqual([expect.stringMatching(/did not answer a poll in 500ms/)]);
  await wait(6000);
  twc.port.silent = false;
  await wait(100);
  expect([host.healthy, samplesOf(host).at(-1).changes, twc.port.opens]).toEqual([true, { TB: 0, ADC: 0 }, 2]);
});

test('opening the port resets an Arduino: a far end that is deaf for 2 s is waited for', async () => {
  const twc = new FakeTwc();
  twc.port.silent = true;
  const { host, wait } = await open(twc.port);
  await wait(2000);
  twc.port.silent = false;
  await wait(100);
  expect([host.healthy, twc.port.opens]).toEqual([true, 1]);
});

test('a status that is late, overtaken or stuck on one poll does not pass as fresh', async () => {
  const port = new FakePort();
  const { host, polls, status, wait } = await open(port);
  await wait(510);
  port.send(status(polls[0]) + status(polls[3], 0) + status(polls[2]));
  await wait(0);
  expect(samplesOf(host)).toEqual([{ changes: { TB: 1, ADC: 0 }, at: 300, first: true }]);
  for (let repeats = 0; repeats < 8; repeats++) {
    port.send(status(polls[3], 0));
    await wait(50);
  }
  expect(host.losses).toEqual([expect.stringMatching(/no valid, fresh TWC1 status/)]);
});

test('DelimiterParser keeps half a line: none is carried across a reconnection', async () => {
  const port = new FakePort();
  const { host, polls, status, wait } = await open(port);
  port.send('TWC1 STA');
  await wait(0);
  port.unplug();
  port.replug();
  await wait(300);
  port.send(status(polls.at(-1)));
  await wait(0);
  expect(host.levels).toEqual({ TB: 1, ADC: 1 });
});

test('DelimiterParser buffers without bound: an endless line is dropped, tail and all', () => {
  const lines = new Lines();
  for (let chunks = 0; chunks < 1000; chunks++) lines.take(Buffer.alloc(4096, 'x'));
  expect(lines.held).toBeLessThanOrEqual(80);
  expect(lines.take(Buffer.from(`${POLL}\n${STATUS}\r\n`))).toEqual([STATUS]);
});

test('any bytes give the same lines however they are split', () => {
  const chunk = fc.string({ unit: fc.constantFrom('\n', '\xff', 'a', 'b'.repeat(39)), maxLength: 90, size: 'max' });
  fc.assert(
    fc.property(fc.array(chunk), (chunks) => {
      const lines = new Lines();
      const whole = chunks.join('').split('\n').slice(0, -1);
      expect(chunks.flatMap((text) => lines.take(Buffer.from(text, 'latin1')))).toEqual(
        whole.filter((line) => line && line.length <= 80),
      );
    }),
    { seed: 13, numRuns: 300 },
  );
});

test('a damaged status is never read as another one', () => {
  fc.assert(
    fc.property(fc.nat(28), fc.nat(3), fc.string({ unit: 'binary-ascii', maxLength: 3 }), (at, cut, added) => {
      const read = readStatus(STATUS.slice(0, at) + added + STATUS.slice(at + cut));
      expect([undefined, readStatus(STATUS)]).toContainEqual(read);
    }),
    { seed: 1021, numRuns: 3000 },
  );
});

test('it carries TB and ADC only, and a platform has one', () => {
  expect(() => twcLink.terminal({}, input('OCC'))).toThrow(/carries only TB and ADC/);
  expect(() => twcLink.check({ name: 'b' }, [{ name: 'a' }])).toThrow(/second twc-link/);
});
