import type { Outline } from './outline.js';

/** What one picture shows of a chart. */
export interface Part {
  name: string;
  /** The state whose inside is shown. */
  whole: Outline;
  /** All of its children, or one run of them if they are too many. */
  states: Outline[];
  /** States that are one box here, and have a part of their own. */
  folded: Outline[];
}

/** More states than this side by side are a chain, which folding would not shorten. */
const CHAIN = 7;
/** A run folds only the states that hold more than this many. */
const SMALL = 4;

export const inside = (state: Outline): Outline[] => state.children.flatMap((child) => [child, ...inside(child)]);
export const holds = (outer: Outline, id: string) => outer.id === id || inside(outer).some((state) => state.id === id);

/** The states from the chart's root down to the one with this id. */
export function pathTo(state: Outline, id: string): Outline[] {
  const next = state.children.find((child) => holds(child, id));
  return next ? [state, ...pathTo(next, id)] : [state];
}

/** The name of the part that starts with this state. Of namesakes, the largest has the plain name. */
export function partName(chart: Outline, state: Outline): string {
  if (state === chart) return chart.id;
  const safe = ({ name }: Outline) => name.replace(/\W/g, '_');
  const namesakes = inside(chart).filter((other) => safe(other).toLowerCase() === safe(state).toLowerCase());
  const rank = largestFirst(namesakes).indexOf(state);
  return `${chart.id}-${safe(state)}${rank ? `-${rank + 1}` : ''}`;
}

/** The ways to draw the inside of a state, from the fewest pictures to the most. */
export function waysToSplit(chart: Outline, whole: Outline): Part[][] {
  const { children } = whole;
  const name = partName(chart, whole);
  const groups = (states: Outline[]) => largestFirst(states.filter((state) => state.children.length));
  // Folding a state within a region comes before folding the region, so that the regions stay together.
  const choices = [...(whole.parallel ? [children.flatMap((region) => region.children)] : []), children].map(groups);
  const folds = choices.flatMap((states) => states.map((_, index) => states.slice(0, index + 1)));
  const single = [[], ...(children.length > CHAIN ? [] : folds.sort((a, b) => a.length - b.length))];
  const runs = (count: number) =>
    Array.from({ length: count }, (_, run): Part => {
      const states = children.filter((_, index) => Math.floor((index * count) / children.length) === run);
      const folded = states.filter((state) => inside(state).length > SMALL);
      const number = run ? `-sheet${run + 1}` : '';
      return { name: `${name}${number}`, whole, states, folded };
    });
  return [
    ...single.map((folded) => [{ name, whole, states: children, folded }]),
    ...children.slice(1).map((_, index) => runs(index + 2)),
  ];
}

const largestFirst = (states: Outline[]) => states.toSorted((a, b) => inside(b).length - inside(a).length);
