import { brakeToStand, type Leg, stateAfter, timesToReach } from './motion.js';
import type { Marker, TrainSettings } from './settings.js';

/** Positions in metres past the stopping point. All are assumed, because the published study gives none. */
export const APPROACH_FROM = -200;
export const PSM4_AT = -3.5;
const STATION_MARKERS: [Marker, number][] = [
  ['PSM1', -190],
  ['PSM2', -108],
  ['PSM3', -21],
  ['PSM4', PSM4_AT],
];
const TURNBACK_MARKERS: [Marker, number][] = [['PSM6', -21]];
const LAST_STATION_AT = -1000;
const CRAWL = 3 / 3.6;

/** Returns the braking rates in m/s². Full service braking is stronger than normal in the ratio 3.5 to 3.0 km/h/s. */
export function brakingOf({ runIn }: TrainSettings): { normal: number; full: number } {
  const normal = (-2 * APPROACH_FROM) / (runIn / 1000) ** 2;
  return { normal, full: (normal * 3.5) / 3 };
}

export interface Approach {
  legs: Leg[];
  /** False if the train is driven by hand, or if a missed marker cancels automatic driving. */
  automatic: boolean;
  readsPsm4: boolean;
  notes: string[];
}

/**
 * Plans a train's run in. The train aims at the stopping point as judged from its odometer and the last marker read.
 */
export function planApproach(train: TrainSettings): Approach {
  const braking = brakingOf(train);
  let here = { x: APPROACH_FROM, v: Math.sqrt(-2 * APPROACH_FROM * braking.normal) };
  if (train.driving === 'manual') {
    return { legs: [brakeToStand(here.x, here.v, braking.normal)], automatic: false, readsPsm4: false, notes: [] };
  }

  const missed = (marker: Marker) => train.missedMarkers.includes(marker);
  const turnback = train.turnback || missed('PSM6');
  const readsPsm4 = !turnback && !missed('PSM4');
  const aimFrom = (reference: number) => reference - reference / (1 + train.odometerError / 100);
  let aim = aimFrom(missed('PSM6') ? LAST_STATION_AT : APPROACH_FROM);
  const rate = () => (aim > here.x ? Math.min(braking.full, here.v ** 2 / (2 * (aim - here.x))) : braking.full);
  const legs: Leg[] = [];
  const add = (a: number, seconds: number) => {
    const leg = { ...here, a, seconds };
    legs.push(leg);
    here = stateAfter(leg, seconds);
  };
  const notes: string[] = [];

  for (const [marker, position] of turnback ? TURNBACK_MARKERS : STATION_MARKERS) {
    const a = -rate();
    const [arrival] = timesToReach({ ...here, a }, position);
    // If the train slows to a crawl before it has reached PSM4, it keeps crawling until it reaches the next marker.
    const toCrawl = readsPsm4 ? Math.max(0, (CRAWL - here.v) / a) : Number.POSITIVE_INFINITY;
    if (toCrawl < (arrival ?? Number.POSITIVE_INFINITY)) {
      add(a, toCrawl);
      add(0, (position - here.x) / here.v);
    } else if (arrival !== undefined) add(a, arrival);
    else break;

    if (!missed(marker)) aim = aimFrom(position);
    else if (marker === 'PSM1' || marker === 'PSM2') {
      notes.push(`${marker} missed: automatic driving is cancelled and the full service brake applies`);
      return { legs: [...legs, brakeToStand(here.x, here.v, braking.full)], automatic: false, readsPsm4, notes };
    } else notes.push(`${marker} missed: still automatic, on the distance counted so far`);
  }
  // By its odometer the train has already passed PSM4, so it slows to a crawl for the rest of the way.

  if (!turnback && missed('PSM4') && train.odometerError > 0 && here.v > CRAWL && rate() < braking.full) {
    notes.push('The train crawls early, as its odometer counts too far');
    add(-braking.full, (here.v - CRAWL) / braking.full);
  }
  return { legs: [...legs, brakeToStand(here.x, here.v, rate())], automatic: true, readsPsm4, notes };
}
