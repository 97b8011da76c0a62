import { fromKmh, gradientAt, type Track, type Vehicle } from './track.js';

/** Every 31‰ of climb slows a train by 1 km/h/s: gravity, less the share that goes into turning the wheels. */
const slowingOn = (permille: number): number => fromKmh(permille / 31);

export const brakingOn = (vehicle: Vehicle, permille: number): number => vehicle.braking + slowingOn(permille);

export const accelerationOn = (vehicle: Vehicle, permille: number): number =>
  vehicle.acceleration - slowingOn(permille);

/** The distance that a train needs to slow to `target` on the service brake, over the gradients ahead of `head`. */
export function brakingDistance(track: Track, vehicle: Vehicle, head: number, speed: number, target = 0): number {
  let energy = (speed * speed - target * target) / 2;
  let position = head;
  while (energy > 0) {
    const { permille, until } = gradientAt(track, position);
    const rate = brakingOn(vehicle, permille);
    if (position + energy / rate <= until) return position - head + energy / rate;
    energy -= rate * (until - position);
    position = until;
  }
  return position - head;
}

/** The length of a protected braking pattern that starts at `head`: reaction, braking and the allowance on both. */
export function patternLength(track: Track, vehicle: Vehicle, head: number, speed: number, target = 0): number {
  if (speed <= target) return 0;
  return (speed * vehicle.reaction + brakingDistance(track, vehicle, head, speed, target)) * (1 + vehicle.allowance);
}

/** LX: the clear track that a train needs ahead of it. */
export function safeDistance(track: Track, vehicle: Vehicle, head: number, speed: number): number {
  return patternLength(track, vehicle, head, speed) + vehicle.margin;
}

/**
 * Finds by bisection the highest value from `least` to `most` for which `holds` is true. `holds` must be true below
 * some value, and false above it.
 */
export function highest(least: number, most: number, holds: (value: number) => boolean): number {
  if (holds(most)) return most;
  let [low, high] = [least, most];
  // A train that is on its braking curve stays on it, so the answer is often `least`. That case is tried early.
  if (!holds(low + 1e-9)) return low;
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}
