import { afterEach, expect, test, vi } from 'vitest';
import { gate } from '../../src/core/gate.js';
import { invariantsFor } from '../../src/core/invariants.js';
import { Situations } from '../../src/core/scan/situation.js';
import { mockBench } from '../../src/index.js';

const CLOSED = 'DOOR_CLOSED_1 DOOR_CLOSED_2';

test.each([
  ['I1', CLOSED, 'ZSR ATC', 'ZSR'],
  ['I2', CLOSED, 'PADC ATC', 'PADC'],
  ['I2', `${CLOSED} TB OCC ADC LAT`, 'ZSR ODR ODL PADC ATC', 'PADC'],
  ['I2', 'TB OCC', 'ODL', ''],
  ['I3', `${CLOSED} TB OCC LAT`, 'ZSR PADC ATC', 'ZSR PADC'],
  ['I3', `${CLOSED} TB OCC ADC`, 'ZSR PADC ATC', 'ZSR PADC'],
  ['I4', 'OCC', 'ODR ODL PSD_OPEN DOOR_OPEN_2', ''],
  ['I5', 'DOOR_CLOSED_1', 'ZSR PADC ATC', 'ZSR'],
  ['I5', `${CLOSED} PSD_ALARM`, 'PADC', ''],
  ['I5', `${CLOSED} GAP OCC`, 'PADC', ''],
  ['I5', `${CLOSED} TB OCC`, 'PADC DOOR_OPEN_1', 'DOOR_OPEN_1'],
  ['I6', 'TB OCC', 'PSD_OPEN PSD_CLOSE DOOR_OPEN_1 DOOR_OPEN_2 DOOR_CLOSE_2', 'DOOR_OPEN_1'],
  ['I7', `${CLOSED} STALE`, 'ZSR PADC ATC PSD_CLOSE DWELL_LAMP', 'DWELL_LAMP'],
])('the gate enforces %s: with %s it cuts %s down to "%s"', (id, inputs, wanted, allowed) => {
  const { allowed: outputs, vetoes } = gate(
    invariantsFor(2, 2),
    (name) => inputs.split(' ').includes(name),
    new Set(wanted.split(' ')),
  );
  expect(vetoes[0].invariant.id).toBe(id);
  expect([...outputs].join(' ')).toBe(allowed);
});

afterEach(() => vi.restoreAllMocks());

test('the gate runs on every turn, so it stops a scan that was remembered wrongly', async () => {
  const moves = vi.spyOn(Situations.prototype, 'move');
  const withheld = [];
  const bench = await mockBench({ doors: 1 }, { onRecord: (each) => each.kind === 'withheld' && withheld.push(each) });
  expect([bench.level('ATC'), bench.alarms()]).toEqual([1, []]);

  moves.mockReturnValue(moves.mock.results.at(-1).value);
  bench.set({ DOOR_CLOSED_1: 0 });
  expect([bench.level('PADC'), bench.level('ATC')]).toEqual([0, 0]);
  expect(bench.alarms()).toContainEqual(expect.stringMatching(/^The gate refused ATC/));
  expect(withheld.at(-1).reasons).toEqual(['the gate has refused it']);
});
