// A train that enters a platform the wrong way passes the markers of the other direction. A PSM5 hides each one.
import type { TrainSettings } from './settings.js';

const MASKS_WITHIN_M = 2.5;
/**
 * The other direction's markers, in metres past our stopping point. The positions are assumed, with the other direction
 * stopping at the platform's far end.
 */
const LAID = [
  ['PSM5', -146],
  ['PSM3', -144],
  ['PSM5', -59],
  ['PSM2', -57],
  ['PSM5', 23],
  ['PSM1', 25],
] as const;

export interface MarkerEvent {
  at: number;
  text: string;
  fault: boolean;
}

/**
 * Lists what happens at each of the other direction's markers. If the train reads one, the marker disagrees with its
 * track data, so the train does not use it to correct its distance.
 */
export function wrongWayMarkers({ wrongWay, missedMarkers, driving }: TrainSettings): MarkerEvent[] {
  const missesPsm5 = missedMarkers.includes('PSM5');
  if (driving === 'manual' || !(wrongWay || missesPsm5)) return [];
  let maskedTo = Number.NEGATIVE_INFINITY;
  return LAID.flatMap(([marker, at]) => {
    if (marker === 'PSM5') {
      if (!missesPsm5) maskedTo = at + MASKS_WITHIN_M;
      return [];
    }
    const fault = at > maskedTo;
    const text = fault
      ? `PSM5 missed: the other direction's ${marker} was read, and a marker fault is shown`
      : `PSM5 hides the other direction's ${marker}`;
    return { at, text, fault };
  });
}
