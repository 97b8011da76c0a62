import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ModelTerminals } from '../../src/app/scenarios/served/model-terminals.js';
import { builtWith, NO_GATE, SEEDED_FAULTS } from '../support/seeded-faults.js';
import { runOn, SLOW_PLC } from './their-controller.js';

const STRICT = { close: 'simultaneous', supervision: 'strict' };

describe.each([{}, { ...STRICT, doors: 64 }, { line: 6, doors: 64 }])(
  'a correct but slow controller with %j',
  (rig) => {
    test('passes every scenario that it is given', async () => {
      const { faults, runs } = await runOn(rig);
      expect(faults).toEqual([]);
      expect(runs.length).toBeGreaterThan(90);
    });

    test('is through the quick set in under 10 minutes', async () => {
      const clocks = [];

      const { result } = await runOn(rig, { quick: true }, async (controller) => {
        const terminals = await ModelTerminals.start(controller, SLOW_PLC);
        clocks.push(terminals.stopwatch());
        return terminals;
      });
      expect(result).toBe('PASS');
      expect(clocks[0].now()).toBeLessThan(600_000);
    });
  },
);

test.each(SEEDED_FAULTS)('the quick set catches a breach of %s: %s', async (_, __, ...change) => {
  const faulty = await import(join(builtWith(change, NO_GATE), 'dist/app/scenarios/served/model-terminals.js'));
  const start = (controller) => faulty.ModelTerminals.start(controller, SLOW_PLC);
  expect((await runOn(STRICT, { quick: true, bail: true }, start)).result).toBe('FAIL');
});
