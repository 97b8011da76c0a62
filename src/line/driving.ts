import { accelerationOn, brakingDistance, brakingOn, highest, patternLength, safeDistance } from './braking.js';
import { gradientAt, type Track, topSpeedOver, type Vehicle } from './track.js';

export interface Motion {
  head: number;
  speed: number;
}

/** What a train must obey beside the track's own limits. */
export interface Orders {
  /** The limit of authority: a tail, an occupied block, a signal. The train keeps its safe distance from it. */
  authority?: number | undefined;
  /** A stopping mark. It is known in advance, so the train stops exactly on it, with no reaction time or allowance. */
  stopAt?: number | undefined;
  /** A cab signal's speed. A train that is above it brakes at once. */
  code?: number | undefined;
}

/**
 * Below this speed, in m/s, a train that is nearing its authority stops. Otherwise it would creep forward for ever,
 * because its reaction distance shrinks as it slows.
 */
const CREEP = 0.02;
const MILLIMETRE = 0.001;

/** Whether a train at this position and speed obeys every limit and braking curve. Speed codes are not checked. */
export function isUnderCurves(track: Track, vehicle: Vehicle, { head, speed }: Motion, orders: Orders): boolean {
  const { authority, stopAt } = orders;
  if (authority !== undefined && head + safeDistance(track, vehicle, head, speed) > authority) return false;
  if (stopAt !== undefined && head + brakingDistance(track, vehicle, head, speed) > stopAt) return false;
  for (const limit of track.limits) {
    if (speed <= limit.speed || head - vehicle.length >= limit.to) continue;
    if (head + patternLength(track, vehicle, head, speed, limit.speed) > limit.from) return false;
  }
  return true;
}

/**
 * Moves a train on by `seconds` (half a second at most), as fast as its orders let it, towards growing positions.
 * It has arrived when it stands with `head === stopAt`. If its authority is cut back inside its safe distance, it
 * brakes at the service rate and no harder.
 */
export function drive(track: Track, vehicle: Vehicle, motion: Motion, orders: Orders, seconds: number): Motion {
  const { head, speed } = motion;
  const endingAt = (next: number): Motion => ({ head: head + ((speed + next) / 2) * seconds, speed: next });
  const holds = (next: number) => isUnderCurves(track, vehicle, endingAt(next), orders);

  const slowest = Math.max(0, speed - bestBraking(track, vehicle, head, head + speed * seconds) * seconds);
  const wanted = Math.min(
    speed + accelerationOn(vehicle, gradientAt(track, head).permille) * seconds,
    topSpeedOver(track, vehicle, { from: head - vehicle.length, to: head }),
    orders.code ?? Number.POSITIVE_INFINITY,
  );
  const next = highest(slowest, Math.max(slowest, wanted), holds);
  const { authority = Number.POSITIVE_INFINITY, stopAt = Number.POSITIVE_INFINITY } = orders;
  const creeping = slowest === 0 && next < Math.min(CREEP, wanted) && authority - vehicle.margin < stopAt;
  if (next > 0 && !creeping) return endingAt(next);

  const rest = head + brakingDistance(track, vehicle, head, speed);
  return { head: Math.abs(rest - stopAt) < MILLIMETRE ? stopAt : rest, speed: 0 };
}

/**
 * The strongest braking rate between two positions. A step may cross a change of gradient, and the train must be able
 * to follow its braking curve there too.
 */
function bestBraking(track: Track, vehicle: Vehicle, from: number, to: number): number {
  const { permille, until } = gradientAt(track, from);
  return Math.max(brakingOn(vehicle, permille), until < to ? bestBraking(track, vehicle, until, to) : 0);
}
