import { expect, test } from 'vitest';
import { textDiagram } from '../../src/base/waves/diagram-text.js';
import { wavesOf } from '../../src/base/waves/scope.js';
import { gatherRun } from '../../src/views/report/gather.js';
import { reportPage } from '../../src/views/report/report.js';
import { headerWith, LEGACY_STOP, script } from './script.js';

const runOf = (file, header, batches) => gatherRun({ file, format: 'psdctl-trace', header, batches, warnings: [] }, 0);
const STOP = script(LEGACY_STOP);

/** Stop `n`, with its code `lateMs` later than five seconds. */
const stop = (n, lateMs) =>
  STOP.map((each) => ({ ...each, t: n * 30_000 + each.t + (each.t === 15_000 ? lateMs : 0) }));

test('two runs stand side by side, with what the second saved', async () => {
  const before = await runOf('before', headerWith({ signalRoomDelay: 2000 }), [STOP]);
  const after = await runOf('after', headerWith(), [stop(0, -1990)]);
  expect(reportPage([before, after])).toContain('1.99 s sooner than before');
});

test('a run that breaks an invariant gets no credit for its saving', async () => {
  const before = await runOf('before', headerWith(), [STOP]);
  const after = await runOf('after', headerWith(), [stop(0, -1990), script('25000 !PADC')]);
  expect(reportPage([before, after])).toContain('Breaks an invariant');
  expect(reportPage([before, after])).not.toContain('sooner');
});

test('a run that was switched between settings is compared with itself', async () => {
  const { close, timing } = headerWith().rig;
  const batches = [STOP, [{ t: 25_000, kind: 'settings', close, timing }], stop(1, -2000)];
  const run = await runOf('run', headerWith({ signalRoomDelay: 2000 }), batches);
  expect(reportPage([run])).toContain('2.00 s sooner than before');
  expect(run.latency.summary()).toMatchObject({ count: 2, breakdownMs: { signalRoom: 1000, controller: 0 } });
});

test("users' text stays text", async () => {
  const name = '<b>역</b>';
  const devices = [{ name, type: name, endpoint: name, signals: [name] }];
  const records = [
    { t: 0, kind: 'train', number: name },
    { t: 0, kind: 'alarm', id: name, text: name },
    { t: 0, kind: 'link', name, up: false, reason: name },
    { t: 0, kind: 'control', by: name, control: name, refused: name },
  ];
  const page = reportPage([await runOf('<b>.jsonl', headerWith({ name, devices }), [records, STOP])]);
  expect(page).toContain('<h1>Close-to-ATC: &lt;b&gt;역&lt;/b&gt;</h1>');
  expect(page).not.toContain('<b>');
});

test('alarms are counted and timed, and a broken invariant is at the top', async () => {
  const alarm = (t, text) => ({ t, kind: 'alarm', id: 'gap', text });
  const records = [alarm(21_000, 'Gap'), alarm(22_000, null), alarm(23_000, 'Gap'), ...script('25000 !PADC')];
  const run = await runOf('run', headerWith(), [STOP, records]);
  expect(run.events.kinds()).toMatchObject([{ text: 'Gap', count: 2, firstAt: 21_000, totalMs: 3000, standing: true }]);
  expect(reportPage([run])).toContain('An invariant is broken in run');
});

test('a long run with ever new alarms makes a small page that still has its slowest stop', async () => {
  function* batches() {
    for (let n = 0; n < 5000; n++) {
      yield [
        ...stop(n, n === 4321 ? 1500 : n % 97),
        { t: n * 30_000 + 25_000, kind: 'alarm', id: `${n}`, text: `No. ${n}` },
      ];
    }
  }
  const page = reportPage([await runOf('run', headerWith(), batches())]);
  expect(page).toContain('Stop 4322, with ADC rising at 0');
  expect(page.length).toBeLessThan(80_000);
});

test('a terminal diagram shows a pulse that is shorter than a column', () => {
  const waves = wavesOf(script('0 !ADC | 250 ADC | 251 !ADC | 500 ADC'), 0, 1000);
  expect(textDiagram(waves, { columns: 34, axis: false })).toBe('  ADC         ▁▁▁▁▁▒▁▁▁▁▆▆▆▆▆▆▆▆▆▆');
});
