// The hazards are sequences of events that must never happen. Each has a monitor, which is built like a relay circuit
// and sees only the signals, so it can judge any controller.

import { facingChecks, gapChecks } from './between-the-doors.js';
import { glitchChecks, lossChecks } from './lost-inputs.js';
import { trackChecks, wireChecks } from './open-to-the-track.js';
import { all, any, no, type Term } from './relays.js';
import { type Check, type Scene, sceneOf, type Watched } from './scene.js';
import { bypassChecks, contactChecks, forcedDoorChecks } from './strict.js';

/**
 * docs/hazards.md explains each hazard. `checks` are its rules. `arises` is the situation that puts it to the test, and
 * is used to count how often a run tested it. A `strict` hazard applies only under strict supervision.
 */
export const HAZARDS = {
  H1: {
    text: 'Nobody between the doors is carried off',
    checks: gapChecks,
    arises: ({ anyDoor }) =>
      all(
        'OCC',
        any(
          'GAP',
          anyDoor(({ obstructed }) => obstructed),
        ),
      ),
  },
  H2: {
    text: 'Open train doors never face shut PSDs',
    checks: facingChecks,
    arises: ({ berthed, psdsOpen }) => all(berthed, no('ADC', 'ODR', psdsOpen)),
  },
  H3: {
    text: 'Losing an input grants nothing',
    checks: lossChecks,
    arises: ({ rack, berthed }) => all(rack.was(all(berthed, no('ATC'))), no(berthed)),
  },
  H4: {
    text: 'A glitch skips no station',
    checks: glitchChecks,
    arises: ({ rack, berthed, fresh }) => all(rack.was(all('ODR', berthed, fresh)), no(all(berthed, fresh))),
  },
  H5: {
    text: 'PSDs are not left open to the track',
    checks: trackChecks,
    arises: ({ berthed, psdsOpen, fresh }) => all(fresh, any('EVACUATE', all(psdsOpen, no(berthed)))),
  },
  H6: {
    text: 'The wires do what the logic decided',
    checks: wireChecks,
    arises: () => any('RELAY_FAULT', all('ATC_UP', no('ATC'))),
  },
  H7: {
    text: 'Nobody is left on the track side',
    checks: forcedDoorChecks,
    arises: ({ anyDoor, fresh }) =>
      all(
        fresh,
        anyDoor(({ wasClosed, closed, openOrder }) => all(wasClosed, no(closed, openOrder))),
      ),
    strict: true,
  },
  H8: {
    text: 'A contact that never moves is not believed',
    checks: contactChecks,
    arises: ({ rack, berthed, anyDoor }) =>
      all(
        rack.was(
          all(
            'ODR',
            anyDoor(({ closed }) => closed),
          ),
        ),
        berthed,
        no('ODR'),
      ),
    strict: true,
  },
  H9: {
    text: 'A bypass serves one train',
    checks: bypassChecks,
    arises: ({ rack, vacant }) => all(any('OVERRIDE', 'GAP_BYPASS'), vacant, rack.was(no(vacant))),
    strict: true,
  },
} satisfies Record<string, { text: string; checks(scene: Scene): Check[]; arises(scene: Scene): Term; strict?: true }>;
export type HazardId = keyof typeof HAZARDS;
export const HAZARD_IDS = Object.keys(HAZARDS) as HazardId[];

/** The monitors that apply to a platform. */
export function monitorsFor(platform: Watched) {
  const scene = sceneOf(platform);
  const hazards = HAZARD_IDS.filter((id) => scene.strict || !('strict' in HAZARDS[id]));
  const checks = hazards.flatMap((id) => {
    const arises: Term = HAZARDS[id].arises(scene);
    const tests = all(arises, no(scene.rack.was(arises)));
    return HAZARDS[id].checks(scene).map((check) => ({ id, tests, ...check }));
  });
  return { relays: scene.rack.relays, checks };
}
