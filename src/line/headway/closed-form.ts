import { safeDistance } from '../braking.js';
import { type Line, lengthOf, levelled } from '../track.js';

/**
 * Textbook figures for level track at top speed, in metres and seconds. They are a check on the simulation, which never
 * uses them.
 */
export function closedForm({ track, vehicle, blocks, steps }: Line) {
  const { length, maxSpeed, acceleration, braking } = vehicle;
  const safe = safeDistance(levelled(track), vehicle, 0, maxSpeed);
  const block = Math.max(...blocks.map(lengthOf));
  const restricted = steps.filter((step) => step.speed < maxSpeed).length * block;

  // The trains are closest when the follower starts to brake for the platform. The train ahead must have run this far
  // from the platform by then.
  const clearing = length + safe - maxSpeed ** 2 / (2 * braking);
  const accelerating = Math.min(clearing, maxSpeed ** 2 / (2 * acceleration));
  const leaving = Math.sqrt((2 * accelerating) / acceleration) + (clearing - accelerating) / maxSpeed;
  const dwell = Math.max(...track.stations.map((station) => station.dwell));
  return {
    safeDistanceM: safe,
    openLineFixedS: (Math.max(restricted, safe) + block + length) / maxSpeed,
    openLineMovingS: (safe + length) / maxSpeed,
    stationMovingS: maxSpeed / braking + dwell + leaving,
  };
}
