import fc from 'fast-check';
import { expect, test } from 'vitest';
import { advance, readerOf } from '../../src/core/scan/stage.js';
import { Model } from '../../src/judges/verify/model.js';
import { platformsToSearch, proveAll } from '../../src/judges/verify/platforms.js';
import { Search } from '../../src/judges/verify/search.js';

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
  const model = new Model({ line: 6, close: 'simultaneous', doors: 2, doorOrders: 'common', supervision: 'strict' });
  const { bdds, charts, logic } = model;
  const outputs = ['ATC', 'ODR', 'PADC', 'PSD_OPEN', 'PSD_CLOSE'];
  const search = new Search(model, charts, outputs.map(model.signal));
  const setOf = (state) => bdds.and(...charts.map(({ states, stage }) => states.is(state[stage.index], false)));
  const names = [...model.inputs.keys()];
  const usual = ['OCC', 'TB', 'LAT', 'DOOR_CLOSED_1'];
  const step = fc.tuple(fc.subarray(names, { maxLength: 3 }), fc.nat(6));
  fc.assert(
    fc.property(fc.array(step, { minLength: 20 }), (steps) => {
      let state = logic.initial;
      for (const [flipped, choice] of steps) {
        const on = new Set(names.filter((name) => usual.includes(name) !== flipped.includes(name)));
        const running = logic.stages.flatMap((stage) => state[stage.index].timers.map((timer) => stage.timer(timer)));
        const dues = charts.flatMap(({ dueOf }) =>
          [...dueOf].map(([timer, due]) =>
            timer === running[choice] ? bdds.variable(due) : bdds.not(bdds.variable(due)),
          ),
        );
        const [from, under] = [setOf(state), bdds.and(model.under(on), ...dues)];
        state = advance(logic.stages, state, (name) => on.has(name), running.slice(choice, choice + 1)).state;
        expect(search.after(from, under)).toBe(setOf(state));
        const read = readerOf((name) => on.has(name), state);
        expect(outputs.filter((name) => search.canStep(from, bdds.and(under, model.signal(name))))).toEqual(
          outputs.filter((name) => logic.feeds.some(([output, feed]) => output === name && read(feed))),
        );
      }
    }),
    { seed: 6, numRuns: 5 },
  );
});
