import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulator } from '../../src/app/scenarios/own-testbeds.js';
import { plansFor } from '../../src/app/scenarios/plan.js';
import { run } from '../../src/app/scenarios/run.js';
import { BUNDLED_SUITE, loadScenarios } from '../../src/app/scenarios/scenario.js';

// The accidents' scenarios check signals only, so that they can judge any controller. This checks what ours tells staff.
// Each entry is an alarm's kind or "withheld", and then any words that it must have.
test.each([
  ['h1-brief-reopening', ['gap']],
  ['h1-gap-bypass', ['gap', 'bypass']],
  ['h1-gap-in-the-closing-stroke', ['jammed gap was not clear']],
  ['h1-obstacle-at-a-locked-door', ['gap Door 2']],
  ['h1-override-with-someone-in-the-gap', ['gap', 'withheld Inspect the gap']],
  ['h3-tb-lost-before-a-blocked-line', ['withheld line ahead']],
  ['h4-tb-lost-before-any-door-moves', ['withheld has not had its dwell']],
  ['h5-evacuate', ['evacuation', 'withheld inspect the track']],
  ['h5-jammed-door-isolated', ['track Door 1']],
  ['h5-override-with-an-open-order', ['withheld ordered open', 'track']],
  ['h7-closed-after-the-next-train', ['forced']],
  ['h7-worker-on-the-track-side', ['forced Door 1', 'withheld track side']],
  ['h8-adc-bridged', ['stuck ADC']],
  ['h8-door-contact-bridged', ['stuck Door 2']],
  ['h9-gap-bypass-left-on', ['lapsed GAP_BYPASS', 'gap']],
  ['h9-override-left-on', ['lapsed OVERRIDE']],
])('%s tells staff %j', async (name, wanted) => {
  const [plan] = plansFor(loadScenarios([join(BUNDLED_SUITE, `${name}.yaml`)])[0], simulator, false);
  const { trace } = await run(plan, simulator, { interrupt: new AbortController().signal });
  const told = trace.records.flatMap(({ kind, id, text, reasons, advice }) =>
    kind === 'withheld' ? `withheld ${reasons} ${advice}` : kind === 'alarm' && text ? `${id} ${text}` : [],
  );
  for (const entry of wanted) expect(told).toContainEqual(expect.stringMatching(`^${entry.replace(' ', '.*')}`));
});
