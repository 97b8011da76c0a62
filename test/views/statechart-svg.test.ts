import { expect, test } from 'vitest';
import { markup } from '../../src/base/files/markup.js';
import { machines } from '../../src/charts.js';
import { outlineOf } from '../../src/views/diagrams/outline.js';
import { statechartSvgs } from '../../src/views/diagrams/statechart-svg.js';

const everyState = (state) => [state, ...state.children.flatMap(everyState)];
const arrow = (to, label) => ({ to, toName: to, label });
const state = (id, more) => ({
  id,
  name: id,
  tags: [],
  initial: false,
  parallel: false,
  children: [],
  arrows: [],
  ...more,
});

const tries = Array.from({ length: 20 }, (_, n) =>
  state(`try${n}`, {
    tags: [`tag${n}`],
    arrows: [
      arrow(`try${(n + 1) % 20}`, `aConditionWithLongName, not anotherOfSomeLength${n}`),
      arrow('idle', `a < ${n}`),
    ],
  }),
);
const chain = state('chain', {
  tags: ['everywhere'],
  children: [
    state('idle', {
      arrows: [arrow('try7', 'skip'), arrow('idle', 'again'), arrow('resting', 'inward')],
      children: [state('resting', { arrows: [arrow('idle', 'outward'), arrow('resting', 'loop')] })],
    }),
    state('busy', { tags: ['working'], children: tries }),
  ],
});

test.each([...Object.values(machines).map(outlineOf), chain])(
  'the pictures of $id fit a laptop and leave nothing out',
  async (chart) => {
    const pictures = await statechartSvgs(chart);
    const names = pictures.map(({ name }) => name);
    expect(names[0]).toBe(chart.id);
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
    for (const { name, svg } of pictures) {
      const [, width, height] = svg.match(/width="(\d+)" height="(\d+)"/).map(Number);
      expect(width, name).toBeLessThanOrEqual(1280);
      expect(height, name).toBeLessThanOrEqual(720);
      for (const [, part] of svg.matchAll(/▸ see ([\w-]+)/g)) expect(names).toContain(part);
    }

    // A stub repeats a state's name, so it must not count as that state.
    const boxes = pictures.flatMap(({ svg }) => svg.split('<rect ')).filter((box) => !box.startsWith('class="stub"'));
    const wordsOf = (kind) =>
      boxes
        .filter((box) => kind.test(box))
        .map((box) =>
          box
            .replace(/^.*|<.*?>|●/g, '')
            .trim()
            .replace(/\s+/g, ' '),
        );
    const drawn = wordsOf(/^class="(state|group|region)/).map((words) => words.split(' '));
    const states = everyState(chart).slice(1);
    expect(drawn.map(([name]) => name).sort()).toEqual(states.map(({ name }) => name).sort());
    for (const { name, tags } of states) {
      expect(drawn.filter(([first]) => first === name)).toContainEqual(
        expect.arrayContaining(tags.map((tag) => `[${tag}]`)),
      );
    }
    for (const { svg } of pictures) for (const tag of chart.tags) expect(svg).toContain(`[${tag}]`);

    const labels = wordsOf(/^class="plate"/)
      .flatMap((words) => words.replace(/(^| or )from .*/, '').split(/ or (?=\d+: )/))
      .map((label) => label.replace(/ → .*/, ''));
    const expected = states.flatMap(({ arrows }) =>
      arrows.map(({ label }, index) => markup`${arrows.length > 1 && `${index + 1}: `}${label}`.text),
    );
    expect(labels.filter(Boolean).sort()).toEqual(expected.sort());
  },
);

test('a chain is cut into sheets, which show what they inherit and are the same each time', async () => {
  const pictures = await statechartSvgs(chain);
  const [top, ...sheets] = pictures;
  expect(top.svg).toContain('skip → try7');
  expect(sheets.map(({ name }) => name).slice(0, 2)).toEqual(['chain-busy', 'chain-busy-sheet2']);
  for (const { svg } of sheets) expect(svg).toContain('[everywhere] [working]');
  expect(await statechartSvgs(chain)).toEqual(pictures);
});
