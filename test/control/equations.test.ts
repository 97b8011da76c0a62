import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { HEALTH_INPUTS, INPUTS } from '../../src/base/signals/catalogue.js';
import { conditionsOf, go, statechart } from '../../src/core/charts/notation.js';
import { CHARTS, OUTPUTS, SCAN } from '../../src/core/equations/book.js';
import { partsOf } from '../../src/core/equations/terms.js';
import { readerOf, scan } from '../../src/core/scan/scan.js';
import { Situations } from '../../src/core/scan/situation.js';
import { EQUATIONS, equationsText } from '../../src/views/diagrams/equations-text.js';
import { randomRun, watch } from '../support/random-run.js';

const within = (term) => [term, ...partsOf(term).flatMap(within)];
const wired = Object.values(SCAN)
  .flat()
  .flatMap(({ chart, termFor }) =>
    [5, 6].flatMap((line) =>
      conditionsOf(chart.machineFor({ line, closeTries: 3 })).map((name) => ({ chart, name, term: termFor(name) })),
    ),
  );
const used = new Set([...wired.map(({ term }) => term), ...Object.values(OUTPUTS)].flatMap(within));

test('every input is read, and every equation is used and has a name of its own', () => {
  const inputs = Object.entries(INPUTS).map(([name, { perDoor }]) => (perDoor ? `${name}_n` : name));
  expect([...used].filter((term) => typeof term === 'string').sort()).toEqual([...inputs, ...HEALTH_INPUTS].sort());
  expect(new Set(EQUATIONS)).toEqual(new Set([...used].filter(({ kind }) => kind === 'equation')));
  expect(new Set(EQUATIONS.map(({ name }) => name)).size).toBe(EQUATIONS.length);
});

test('each word on an arrow is a signal, or the name of its equation', () => {
  const misnamed = wired.filter(
    ({ chart, name, term }) => ![name, `${chart.name}.${name}`].includes(term.name ?? term),
  );
  expect(misnamed).toEqual([]);
});

test('a chart reads itself and later charts only as they were', () => {
  const early = wired.flatMap(({ chart, name, term }) =>
    within(term)
      .filter((part) => part.kind === 'tag' && !part.before && CHARTS.indexOf(part.chart) >= CHARTS.indexOf(chart))
      .map((part) => `${name} of ${chart.name} reads ${part.chart.name}`),
  );
  expect(early).toEqual([]);
});

test.each([
  [{ always: go('a', 'berthed', '#nosuch') }, /nosuch/],
  [{ after: { 500: 'a' } }, /500 .* not in delays.ts/],
])('a chart with %j is refused as it is made', (b, message) => {
  expect(() => statechart({ id: 'faulty', initial: 'a', states: { a: {}, b } })).toThrow(message);
});

/** Works the printed text out as a reader would, with nothing from the equations themselves. */
function printedAs(controller) {
  const { logic, input } = controller;
  const tag = (chart, name, door) =>
    controller.situation.state[
      logic.chart(
        CHARTS.find((each) => each.name === chart),
        door,
      ).index
    ].tags.has(name);
  const ownDoors = (door) => (logic.platform.doorOrders === 'per-door' ? [door] : logic.doors);
  const value = (name, door) =>
    PRINTED.has(name)
      ? PRINTED.get(name)(door, { value, tag, ownDoors, doors: logic.doors, rig: logic.platform })
      : input(name.replace('_n', `_${door}`));
  return value;
}

const WORDS = {
  and: '&&',
  or: '||',
  not: '!',
  'anyDoor(': '$.doors.some((n) =>',
  'anyOwnDoor(': '$.ownDoors(n).some((n) =>',
};
const PRINTED = new Map(
  [...equationsText().matchAll(/^(\S+) = (.*) {2}\{/gm)].map(([, name, text]) => {
    const code = text.replace(
      /the rig has "(\w+): (\w+)"|(?:was )?(\w+)\[(\w+)\]|\w+\(?/g,
      (word, key, set, chart, tag) => {
        if (key) return `$.rig.${key} === '${set}'`;
        return chart ? `$.tag('${chart}', '${tag}', n)` : (WORDS[word] ?? `$.value('${word}', n)`);
      },
    );
    return [name, new Function('n', '$', `return ${code}`)];
  }),
);

test('the printed equations give the outputs that the controller gives', () => {
  const seenOn = new Set();
  fc.assert(
    fc.property(randomRun, (run) =>
      watch(run, (controller) => {
        const value = printedAs(controller);
        const names = [...controller.logic.outputs.keys()];
        const on = names.filter((name) => value(name.replace(/\d+/, 'n'), Number(/\d+/.exec(name))));
        expect(on.sort()).toEqual([...controller.on].sort());
        for (const name of on) seenOn.add(name.replace(/\d+/, 'n'));
      }),
    ),
    { seed: 20, numRuns: 30 },
  );
  expect([...seenOn].sort()).toEqual(Object.keys(OUTPUTS).sort());
});

test('a remembered scan is the scan that `verify` searches', () => {
  const { move } = Situations.prototype;
  let remembered = 0;
  const spy = vi.spyOn(Situations.prototype, 'move').mockImplementation(function (from, key, due) {
    const { size } = from.moves;
    const made = move.call(this, from, key, due);
    if (from.moves.size === size) remembered++;
    const { state, started } = scan(this.logic.charts, from.state, this.input, due);
    const isSame = (a, b) => a.length === b.length && a.every((each, index) => each === b[index]);
    const wanted = this.logic.wanted(readerOf(this.input, state));
    expect(isSame(made.to.state, state) && isSame(made.started, started) && isSame([...made.to.wanted], wanted)).toBe(
      true,
    );
    return made;
  });
  try {
    fc.assert(
      fc.property(randomRun, (run) => watch(run, () => {})),
      { seed: 21, numRuns: 30 },
    );
  } finally {
    spy.mockRestore();
  }
  expect(remembered).toBeGreaterThan(1000);
});
