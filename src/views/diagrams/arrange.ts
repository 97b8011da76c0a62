import { everyBox, type Figure } from './figure.js';
import { type Area, type Layout, layOut } from './layout.js';

const GAP = 12;
/** Labels are long where the arrows run down, and are wrapped short if that is too wide or they run across. */
const COLUMNS = { long: 40, short: 22 };
/** A figure of more boxes than this is too crowded for one screen, and slow to lay out. */
const CROWD = 20;

/** Places a part's figures in the room. If they do not fit, this gives nothing, or if forced lets them spill over. */
export async function arrange(
  figuresAt: (columns: number) => Figure[],
  width: number,
  height: number,
  forced: boolean,
): Promise<Layout[] | undefined> {
  const [long, short] = [figuresAt(COLUMNS.long), figuresAt(COLUMNS.short)];
  if (!forced && long.some(({ frame }) => everyBox(frame).length > CROWD)) return undefined;
  const choices: Layout[][] = [];
  for (const [index, figure] of long.entries()) {
    const wrapped = short[index] ?? figure;
    const down = await layOut(figure, 'DOWN');
    const layouts = [down, await layOut(wrapped, 'RIGHT')];
    const mayNeedNarrowing = down.height <= height && down.width > width / long.length;
    choices.push(mayNeedNarrowing ? [...layouts, await layOut(wrapped, 'DOWN')] : layouts);
  }
  return pack(choices, width, height) ?? (forced ? pack(choices, Infinity, Infinity) : undefined);
}

/** Picks one layout of each figure, so that together they fit the room and have the shortest arrows. */
function pack(choices: Layout[][], width: number, height: number): Layout[] | undefined {
  let packings: Layout[][] = [[]];
  for (const layouts of choices) {
    packings = packings.flatMap((placed) =>
      layouts.flatMap((layout) => {
        const xs = [0, ...placed.map((other) => other.x + other.width + GAP)];
        const ys = [0, ...placed.map((other) => other.y + other.height + GAP)];
        return ys
          .flatMap((y) => xs.map((x) => ({ ...layout, x, y })))
          .filter((spot) => spot.x + spot.width <= width && spot.y + spot.height <= height)
          .filter((spot) => !placed.some((other) => overlap(spot, other)))
          .map((spot) => [...placed, spot]);
      }),
    );
    // Only the best are kept, as their number multiplies with each figure.
    packings = packings.sort((a, b) => effort(a) - effort(b)).slice(0, 50);
  }
  return packings[0];
}

const overlap = (a: Area, b: Area) =>
  a.x < b.x + b.width + GAP && b.x < a.x + a.width + GAP && a.y < b.y + b.height + GAP && b.y < a.y + a.height + GAP;

/** How far the eye travels along the arrows, where a bend counts as a short way. */
function effort(layouts: Layout[]): number {
  const steps = layouts
    .flatMap(({ arrows }) => arrows)
    .flatMap(({ points }) =>
      points.map(({ x, y }, at) => 30 + Math.hypot(x - (points[at - 1]?.x ?? x), y - (points[at - 1]?.y ?? y))),
    );
  return steps.reduce((sum, step) => sum + step, 0) + 2 * Math.max(...layouts.map(({ y, height }) => y + height));
}
