import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readerOf, scan } from '../../src/core/scan/scan.js';
import { Model } from '../../src/judges/verify/model.js';
import { platformsToSearch, proveAll } from '../../src/judges/verify/platforms.js';
import { Search } from '../../src/judges/verify/search.js';
import { psdctl, scratch } from '../support/system.js';

// `psdctl verify` searches every platform, and CI runs it. One is enough to show here that the search ends.
test('XState: with no counter in context the search ends, and proves every property', () => {
  const lists = platformsToSearch(1);
  const common = lists.flat().filter(({ doorOrders }) => doorOrders === 'common');
  expect(new Set(common.map(({ line, supervision }) => `${line} ${supervision}`)).size).toBe(4);
  const [{ results }] = proveAll(lists.at(-1));
  expect(results.filter(({ breach }) => breach)).toEqual([]);
  expect(results.map(({ id }) => id)).toEqual(expect.arrayContaining(['H1', 'H6', 'I8', 'rest', 'departs', 'stop']));
});

test('the search takes exactly the step that the controller takes, and gives its outputs', () => {
  const model = new Model({
    line: 6,
    close: 'simultaneous',
    doors: 2,
    doorOrders: 'common',
    supervision: 'strict',
    closeTries: 3,
  });
  const { bdds, charts, logic } = model;
  const outputs = ['ATC', 'ODR', 'PADC', 'PSD_OPEN', 'PSD_CLOSE'];
  const search = new Search(model, charts, outputs.map(model.signal));
  const setOf = (state) => bdds.and(...charts.map(({ states, chart }) => states.is(state[chart.index], false)));
  const names = [...model.inputs.keys()];
  const usual = ['OCC', 'TB', 'LAT', 'DOOR_CLOSED_1'];
  const step = fc.tuple(fc.subarray(names, { maxLength: 3 }), fc.nat(6));
  fc.assert(
    fc.property(fc.array(step, { minLength: 20 }), (steps) => {
      let state = logic.initial;
      for (const [flipped, choice] of steps) {
        const on = new Set(names.filter((name) => usual.includes(name) !== flipped.includes(name)));
        const running = logic.charts.flatMap((chart) => state[chart.index].timers.map((timer) => chart.timer(timer)));
        const dues = charts.flatMap(({ dueOf }) =>
          [...dueOf.values()].map((due) =>
            due === dueOf.get(running[choice]) ? bdds.variable(due) : bdds.not(bdds.variable(due)),
          ),
        );
        const [from, under] = [setOf(state), bdds.and(model.under(on), ...dues)];
        state = scan(logic.charts, state, (name) => on.has(name), running.slice(choice, choice + 1)).state;
        expect(search.after(from, under)).toBe(setOf(state));
        const read = readerOf((name) => on.has(name), state);
        expect(outputs.filter((name) => search.canStep(from, bdds.and(under, model.signal(name))))).toEqual(
          outputs.filter((name) => read(logic.outputs.get(name))),
        );
      }
    }),
    { seed: 6, numRuns: 5 },
  );
});

test.each([1, 10])("verify --rig proves the rig's own %i tries", (closeTries) => {
  const rig = scratch().write(
    'rig.yaml',
    `version: 1\ndoors: 2\ncloseTries: ${closeTries}\ntiming: { lampWarning: 4s }\n`,
  );
  const { status, stdout } = psdctl(['verify', '--rig', rig, '--json']);
  const { platforms, violations, proved } = JSON.parse(stdout);
  expect([status, violations, platforms]).toMatchObject([0, [], [{ doors: 2, closeTries }]]);
  expect(proved.map(({ id }) => id)).toContain('tries');
});
