import { InputError, type Place } from '../../base/errors.js';
import { CLOSE_TRIES, timingFor } from '../../base/platform/settings.js';
import { variantOf } from '../../base/platform/variants.js';
import type { Need } from './condition.js';
import { type Scenario, type Script, scriptOf, timingOf } from './scenario.js';
import { conditionsIn } from './steps.js';
import type { Setup, Testbed } from './testbed.js';

export interface Obstacle {
  reason: string;
  place: Place | undefined;
}

/** A run to be made, or why it cannot be judged. */
export type Plan = { scenario: Scenario; setup: Setup } & (
  | { script: Script; takesMs?: number }
  | { obstacle: Obstacle }
);

/**
 * Plans a scenario's runs. The simulator runs every line and way of closing that the scenario names. A rig runs only
 * its own, if the scenario names it, and otherwise the first that is named.
 */
export function plansFor(scenario: Scenario, testbed: Testbed, attended: boolean): Plan[] {
  const { value } = scenario;
  const { platform } = testbed;
  const choose = <Choice>(named: Choice[] | undefined, own: Choice | undefined, usual: Choice): Choice[] => {
    if (own === undefined) return named ?? [usual];
    return !named || named.includes(own) ? [own] : named.slice(0, 1);
  };
  const { driver } = value.plant;
  const common = {
    doors: platform?.doors ?? value.doors,
    doorOrders: value.doorOrders ?? platform?.doorOrders ?? 'common',
    supervision: value.supervision ?? platform?.supervision ?? 'basic',
    closeTries: value.closeTries ?? platform?.closeTries ?? CLOSE_TRIES.usual,
    timing: timingOf(scenario, testbed.theirs?.timing),
    // By default the driver waits for the dwell to end. A scenario closes early with a step.
    plant: { ...value.plant, driver: { ...driver, closesAfter: driver.closesAfter ?? 'dwell' } },
  };
  // A scenario for one line also suits a rig for any other line of the same variant.
  const lines = value.line?.map((line) =>
    platform && variantOf(line) === variantOf(platform.line) ? platform.line : line,
  );
  return choose(lines, platform?.line, 5).flatMap((line) =>
    choose(value.close, platform?.close, 'sequential').map((close): Plan => {
      const setup = { ...common, line, close, timing: timingFor(close, common.timing) };
      if (value.hazards.length && !testbed.hazards) {
        const reason = `it relies on ${value.hazards.join(' and ')}, so needs --hazards`;
        return { scenario, setup, obstacle: { reason, place: scenario.at('hazards') } };
      }
      try {
        const script = scriptOf(scenario, setup);
        const obstacle = obstacleTo(script, setup, testbed, attended);
        return obstacle ? { scenario, setup, obstacle } : { scenario, setup, script };
      } catch (error) {
        // The file was valid for its own number of doors. It only does not fit this testbed, so the run is not judged.
        if (!(error instanceof InputError)) throw error;
        return { scenario, setup, obstacle: { reason: error.problem, place: error.place } };
      }
    }),
  );
}

function obstacleTo(script: Script, setup: Setup, testbed: Testbed, attended: boolean): Obstacle | undefined {
  const refusal = (needs: Need[]) => needs.map((need) => testbed.refusesNeed(need, setup));
  const needsOf = (conditions: Script['conditions']) =>
    conditions.flatMap(({ terms }) => terms.flatMap((t) => t.needs));
  const findings = [
    { place: undefined, reasons: [testbed.refusesSetup(setup)] },
    ...script.steps.map((step) => ({
      place: step.place,
      reasons: (step.kind === 'act' ? step.actions : [])
        .map((action) => {
          const why = attended ? undefined : testbed.byHand(action);
          const unattended = why && `${why}, so a person at a terminal must be asked: "${action.request}"`;
          return testbed.refusesAction(action) ?? unattended;
        })
        .concat(refusal(needsOf(conditionsIn(step)))),
    })),
    ...script.measurements.map(({ place, needs, conditions }) => ({
      place,
      reasons: refusal([...needs, ...needsOf(conditions)]),
    })),
  ];
  return findings.flatMap(({ place, reasons }) => reasons.flatMap((reason) => (reason ? { reason, place } : [])))[0];
}
