import type { Outline } from './outline.js';
import { holds, inside, type Part, partName } from './parts.js';

export interface Line {
  kind: 'name' | 'tags' | 'note' | 'label';
  text: string;
}

export interface Box {
  id: string;
  kind: `${'state' | 'group' | 'region'}${'' | ' folded'}` | 'stub' | 'sheet';
  lines: Line[];
  children: Box[];
}

export interface Arrow {
  from: string;
  to: string;
  lines: Line[];
}

/** Boxes and arrows that are laid out together, with their words but as yet no places. */
export interface Figure {
  frame: Box;
  arrows: Arrow[];
}

/** The name of the part in which to look for each state, by its id. */
export type Homes = ReadonlyMap<string, string>;

export const everyBox = (box: Box): Box[] => [box, ...box.children.flatMap(everyBox)];
export const bracketed = (tags: string[]) => tags.map((tag) => `[${tag}]`);

/** Each region of a parallel state is a figure of its own, so that it can have its own direction. */
export function figuresOf(chart: Outline, part: Part, homes: Homes, columns: number): Figure[] {
  const { whole, states, folded } = part;
  const shown = (state: Outline): Outline[] => [
    state,
    ...(folded.includes(state) ? [] : state.children.flatMap(shown)),
  ];
  const lines = (kind: Line['kind'], words: string[], indent = '') =>
    wrap(words, columns, indent).map((text): Line => ({ kind, text }));
  const note = (start: string, names: string[]) =>
    names.length ? lines('note', terms(`${start} ${[...new Set(names)].join(', ')}`), '  ') : [];
  const elsewhere = inside(chart).filter(({ id }) => !states.some((state) => holds(state, id)));

  function boxOf(state: Outline, isRegion: boolean): Box {
    const isFolded = folded.includes(state);
    const children = isFolded ? [] : state.children.map((child) => boxOf(child, state.parallel));
    const sources = elsewhere.filter(({ arrows }) => arrows.some(({ to }) => to === state.id)).map(({ name }) => name);
    const words = [
      ...lines('name', [
        `${state.initial ? '● ' : ''}${state.name}`,
        ...(isFolded ? [`▸ see ${partName(chart, state)}`] : []),
      ]),
      ...lines('tags', bracketed(state.tags)),
      // Without this, a state that is entered only from another picture would look unreachable.
      ...note('can be entered from', sources),
    ];
    const kind = isRegion ? 'region' : children.length ? 'group' : 'state';
    return { id: state.id, kind: isFolded ? `${kind} folded` : kind, lines: words, children };
  }

  function labelOf(state: Outline, end: string, endOf: (id: string) => string): Line[] {
    const own = state.arrows.flatMap(({ to, toName, label }, index) => {
      const priority = state.arrows.length > 1 ? `${index + 1}: ` : '';
      return endOf(to) === end ? [[...terms(priority + label), ...(to === end ? [] : [`→ ${toName}`])]] : [];
    });
    const hidden = folded.includes(state) && end !== state.id ? inside(state) : [];
    const inner = hidden.flatMap(({ name, arrows }) =>
      arrows.filter(({ to }) => endOf(to) === end).map(({ to, toName }) => (to === end ? name : `${name} → ${toName}`)),
    );
    return [
      ...own.flatMap(([first, ...rest], index) => lines('label', [`${index ? 'or ' : ''}${first}`, ...rest], '   ')),
      ...note(own.length ? 'or from' : 'from', inner),
    ];
  }

  function figureOf(frame: Box, tops: Outline[]): Figure {
    const visible = tops.flatMap(shown);
    const endOf = (id: string) => visible.find((state) => folded.includes(state) && holds(state, id))?.id ?? id;
    const stubs: Box[] = [];
    const arrows = visible.flatMap((state) => {
      const fromInside = folded.includes(state) ? inside(state).flatMap(({ arrows }) => arrows) : [];
      const all = [...state.arrows, ...fromInside.filter(({ to }) => !holds(state, to))];
      return [...new Set(all.map(({ to }) => endOf(to)))].map((end): Arrow => {
        const arrow = { from: state.id, to: end, lines: labelOf(state, end, endOf) };
        const target = visible.find(({ id }) => id === end);
        // ELK cannot stretch a box that has a loop, so an arrow within one state ends at a stub too.
        if (target && !holds(state, end) && !holds(target, state.id)) return arrow;
        // Each such arrow has a stub of its own, so that it stays short.
        const name = target?.name ?? all.find(({ to }) => to === end)?.toName ?? end;
        const words = [
          ...lines('name', [name]),
          ...note('▸', [target ? 'this picture' : (homes.get(end) ?? chart.id)]),
        ];
        const id = `${state.id} to ${end}`;
        stubs.push({ id, kind: 'stub', lines: words, children: [] });
        return { ...arrow, to: id };
      });
    });
    return { frame: { ...frame, children: [...frame.children, ...stubs] }, arrows };
  }

  const sheet = (children: Box[]): Box => ({ id: '', kind: 'sheet', lines: [], children });
  if (!whole.parallel) return [figureOf(sheet(states.map((state) => boxOf(state, false))), states)];
  return states.map((region) => {
    const box = boxOf(region, true);
    const isFrame = box.children.length && !region.arrows.length;
    return isFrame ? figureOf(box, region.children) : figureOf(sheet([box]), [region]);
  });
}

const terms = (label: string) => label.split(/(?<=,) /);

/** Fills lines with whole words. A term counts as one word, so that "not" stays with its condition. */
function wrap(words: string[], columns: number, indent: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last && last.length + word.length < columns) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last ? indent + word : word);
  }
  return lines;
}
