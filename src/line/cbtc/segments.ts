import type { Lie } from '../interlocking/notation.js';
import { endOf, type Section } from '../interlocking/plan.js';
import { gradientAt, overlaps, type Span } from '../track.js';
import type { Layout } from './layout.js';
import type { Piece } from './wayside.js';

type Cut = 'signal' | 'gradient' | 'points' | 'antenna' | 'speed limit' | 'section';

/** The unit of track that supervision shows. A virtual section is a set of these. */
export interface Segment extends Span {
  number: number;
  section: Section;
  /** Beyond the toe of points, two segments lie side by side. This says which road the segment is on. */
  lie: Lie | undefined;
  /** The reasons why a new segment begins here. */
  cuts: Cut[];
}

export function segmentsOf({ line, sections, routes, antennas }: Layout): Segment[] {
  const { gradients, limits } = line.track;
  const isChange = (at: number) =>
    (gradients.find(({ to }) => to === at)?.permille ?? 0) !== gradientAt(line.track, at).permille;
  const everywhere: [Cut, number[]][] = [
    ['gradient', gradients.flatMap(({ from, to }) => [from, to]).filter(isChange)],
    ['antenna', antennas],
    ['speed limit', limits.flatMap(({ from, to }) => [from, to])],
  ];
  const signals = routes.map(({ leaving, direction }) => endOf(leaving, direction));
  const inOrder = sections.toSorted((a, b) => a.from - b.from || a.road - b.road);
  const segments = inOrder.flatMap((section) => {
    const { points } = section;
    const cuts: [Cut, number[]][] = [['signal', signals], ['points', points ? [points.at] : []], ...everywhere];
    const inside = cuts.flatMap(([, positions]) => positions).filter((at) => section.from < at && at < section.to);
    const starts = [...new Set([section.from, ...inside])].sort((a, b) => a - b);
    return starts.flatMap((from, index) => {
      const to = starts[index + 1] ?? section.to;
      const why = cuts.filter(([, positions]) => positions.includes(from)).map(([cut]) => cut);
      const parted = points && points.facing * ((from + to) / 2 - points.at) > 0;
      const lies = parted ? (['normal', 'reverse'] as const) : [undefined];
      return lies.map((lie) => ({ section, from, to, lie, cuts: why.length ? why : ['section' as const] }));
    });
  });
  return segments.map((segment, index) => ({ number: index + 1, ...segment }));
}

export function segmentsUnder(segments: readonly Segment[], run: readonly Piece[]): Segment[] {
  return segments.filter((segment) =>
    run.some(
      (piece) =>
        piece.section === segment.section && overlaps(piece, segment) && (!segment.lie || segment.lie === piece.lie),
    ),
  );
}
