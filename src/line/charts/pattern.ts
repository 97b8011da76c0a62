// The pattern chart shows the allowed speeds and braking patterns under moving block, for each position of a train.

import { highest, patternLength } from '../braking.js';
import { type Table, tenths } from '../present.js';
import { type Line, type Span, toKmh, topSpeedOver } from '../track.js';
import { refuseOversize } from './common.js';

/** A stretch at one speed, or a braking pattern if the two speeds differ. Positions are those of the train's head. */
export interface Piece {
  fromM: number;
  toM: number;
  fromKmh: number;
  toKmh: number;
  reason: string;
}

export interface PatternChart {
  changePointsM: number[];
  rows: { train: { fromM: number; toM: number }; pieces: Piece[] }[];
}

interface Target {
  at: number;
  speed: number;
  reason: string;
}

export const isPattern = (piece: Piece): boolean => piece.fromKmh !== piece.toKmh;
export const labelOf = (piece: Piece): string =>
  isPattern(piece) ? `P ${piece.fromKmh}→${piece.toKmh}` : String(piece.fromKmh);
export const metresOf = (piece: Piece): number => Math.round(piece.toM - piece.fromM);

const ascending = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

/** The speeds allowed along the whole line, with a train in each stretch between change points in turn. */
export function patternChart(line: Line): PatternChart {
  const { track, vehicle } = line;
  const ends = [track, ...track.gradients, ...track.limits, ...track.stations].flatMap(({ from, to }) => [from, to]);
  const points = ascending(ends.filter((point) => point >= track.from));
  refuseOversize(points.length - 1, 'stretches between change points');
  const rows = points.slice(1).map((to, index) => {
    const train = { from: points[index] ?? to, to };
    const obstacles = [
      { ...train, reason: 'train ahead' },
      ...line.unsetRoutes.map(({ name, at }) => ({ from: at, to: at, reason: `route ${name} not set` })),
      { from: track.to, to: track.to, reason: 'end of the line' },
    ].sort((a, b) => a.from - b.from);
    let from = track.from;
    const pieces = obstacles.flatMap((obstacle) => {
      const clear = piecesTo(line, from, { at: obstacle.from - vehicle.margin, speed: 0, reason: obstacle.reason });
      from = Math.max(from, obstacle.to);
      return clear;
    });
    return { train: { fromM: tenths(train.from), toM: tenths(train.to) }, pieces };
  });
  return { changePointsM: points.map(tenths), rows };
}

function piecesTo({ track, vehicle }: Line, start: number, stop: Target): Piece[] {
  const targets = [...track.limits.map(({ from, speed }) => ({ at: from, speed, reason: 'speed limit ahead' })), stop];
  // A limit is released when the tail has left it.
  const changes = ascending([...track.limits.flatMap(({ from, to }) => [from, to + vehicle.length]), stop.at]);
  const meets = (target: Target, head: number, speed: number) =>
    head + patternLength(track, vehicle, head, speed, target.speed) <= target.at;

  // A train reaches a limit's speed one reaction time before the limit. From there, the pattern for a lower speed may
  // take over.
  const endOf = ({ at, speed }: Target, from: number) =>
    targets
      .filter((lower) => lower.at > from && lower.speed < speed)
      .reduce((end, lower) => highest(from, end, (head) => meets(lower, head, speed)), at);

  const pieces: Piece[] = [];
  const add = ({ from, to }: Span, speed: number, endSpeed: number, reason: string) => {
    const piece = { fromM: tenths(from), toM: tenths(to), fromKmh: kmh(speed), toKmh: kmh(endSpeed), reason };
    const last = pieces.at(-1);
    if (last && !isPattern(last) && labelOf(last) === labelOf(piece)) last.toM = piece.toM;
    else if (piece.toM > piece.fromM) pieces.push(piece);
  };
  for (let from = start; from < stop.at; ) {
    const until = changes.find((change) => change > from) ?? stop.at;
    const middle = (from + until) / 2;
    const top = topSpeedOver(track, vehicle, { from: middle - vehicle.length, to: middle });
    const reason = top < vehicle.maxSpeed ? 'speed limit' : 'top speed';
    // Several targets may need braking in this stretch. The pattern that starts first is chosen, and then the lowest.
    const [first] = targets
      .filter((target) => target.at > from && target.at <= stop.at && target.speed < top && !meets(target, until, top))
      .map((target) => ({
        target,
        starts: highest(from, until, (head) => meets(target, head, top)),
        ends: endOf(target, from),
        speed: highest(target.speed, top, (speed) => meets(target, from, speed)),
      }))
      .filter(({ starts, ends }) => ends > starts)
      .sort((a, b) => a.starts - b.starts || a.speed - b.speed);
    add({ from, to: first?.starts ?? until }, top, top, reason);
    if (first) add({ from: first.starts, to: first.ends }, first.speed, first.target.speed, first.target.reason);
    from = first?.ends ?? until;
  }
  return pieces;
}

const kmh = (speed: number) => tenths(toKmh(speed));

export function patternTable({ rows }: PatternChart): Table {
  const lines = rows.flatMap(({ train, pieces }) => {
    const cells = pieces.map((piece) => ({ ...piece, cells: [labelOf(piece), piece.reason] }));
    return [...cells, { ...train, cells: ['', 'the train'] }]
      .sort((a, b) => a.fromM - b.fromM)
      .map(({ fromM, toM, cells }, index) => [
        index ? '' : `${train.fromM} to ${train.toM} m`,
        ...[fromM, toM, toM - fromM].map((metres) => String(Math.round(metres))),
        ...cells,
      ]);
  });
  return {
    title: 'Pattern chart, moving block: one group for each stretch that a train may be in.',
    rows: [['Train in', 'From (m)', 'To (m)', 'Length (m)', 'Speed (km/h)', 'Why'], ...lines],
    notes: [],
  };
}
