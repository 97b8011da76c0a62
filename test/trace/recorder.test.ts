import { existsSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { Recorder } from '../../src/base/trace/recorder.js';
import { scratch, until } from '../support/system.js';
import { headerWith, LEGACY_STOP, script } from './script.js';

afterEach(() => vi.useRealTimers());

const parsed = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** A recorder on a disk that has `room` bytes left. */
function onDisk(room) {
  vi.useFakeTimers();
  const disk = { room, text: '', syncs: 0, faults: [] };
  const file = {
    write: async (bytes) => {
      if (!disk.room) throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
      const taken = Math.min(disk.room, bytes.length);
      disk.room -= taken;
      disk.text += bytes.toString('utf8', 0, taken);
      return taken;
    },
    sync: async () => void disk.syncs++,
    close: async () => {},
  };
  return { disk, file, recorder: new Recorder(file, headerWith(), (text) => disk.faults.push(text)) };
}

test('close drains the header and every record to the file', async () => {
  const file = scratch().path('run.jsonl');
  const recorder = new Recorder(file, headerWith(), expect.unreachable);
  script(LEGACY_STOP).forEach(recorder.listener);
  await recorder.close();
  expect(parsed(readFileSync(file, 'utf8'))).toEqual([headerWith(), ...script(LEGACY_STOP)]);
});

test('an existing file is never overwritten', () => {
  const file = scratch().write('run.jsonl', 'precious');
  expect(() => new Recorder(file, headerWith(), () => {})).toThrow(/never overwritten/);
  expect(readFileSync(file, 'utf8')).toBe('precious');
});

test('a record is written within 100 ms and synced within a second, and then the recorder rests', async () => {
  const { disk, recorder } = onDisk(1e9);
  await vi.advanceTimersByTimeAsync(5000);
  disk.syncs = 0;
  recorder.listener({ t: 1, kind: 'note', text: 'hello' });
  expect(disk.text).not.toContain('hello');
  await vi.advanceTimersByTimeAsync(100);
  expect(disk.text).toContain('hello');
  await vi.advanceTimersByTimeAsync(1000);
  expect([disk.syncs, vi.getTimerCount()]).toEqual([1, 0]);
});

test('a disk that fills in mid-line is one fault, and nothing is lost once it has room', async () => {
  const { disk, recorder } = onDisk(500);
  script(LEGACY_STOP).forEach(recorder.listener);
  await vi.advanceTimersByTimeAsync(3000);
  disk.room = 1e9;
  await vi.advanceTimersByTimeAsync(100);
  expect(disk.faults).toEqual([expect.stringContaining('the disk is full'), null]);
  expect(parsed(disk.text)).toEqual([headerWith(), ...script(LEGACY_STOP)]);
});

test('a disk that stays full loses records, says how many, and catches the levels up', async () => {
  const { disk, recorder } = onDisk(0);
  for (let t = 0; t < 60_000; t++) recorder.listener({ t, kind: 'inputs', set: { OCC: t % 2 } });
  await vi.advanceTimersByTimeAsync(100);
  disk.room = 1e9;
  await recorder.close();
  expect(parsed(disk.text).slice(-4, -2)).toMatchObject([
    { kind: 'alarm', text: expect.stringMatching(/^10000 records/) },
    { t: 59_999, set: { OCC: 1 } },
  ]);
});

test('a hung disk does not hang close', async () => {
  const { disk, file, recorder } = onDisk(1e9);
  file.write = () => new Promise(() => {});
  await Promise.all([recorder.close(), vi.advanceTimersByTimeAsync(5000)]);
  expect(disk.faults).toEqual([expect.stringContaining('does not answer')]);
});

test("the system's own full device raises the fault", async (context) => {
  if (!existsSync('/dev/full')) context.skip('needs /dev/full');
  const faults = [];
  const recorder = new Recorder('/dev/full', headerWith(), (text) => faults.push(text));
  await until(() => faults.length);
  await recorder.close();
  expect(faults).toEqual([expect.stringContaining('the disk is full')]);
});
