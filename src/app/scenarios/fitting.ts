// Fits a scenario to someone else's controller, and makes sure that a correct one would pass it.

import { isDeepStrictEqual } from 'node:util';
import { findSignal, isOutput } from '../../base/signals/names.js';
import { formatDuration } from '../../base/time/duration.js';
import { plantSchema } from '../../world/plant/settings.js';
import { type Plan, plansFor } from './plan.js';
import { run } from './run.js';
import { renumbered, type Scenario, timingOf } from './scenario.js';
import type { WrittenCondition, WrittenStep } from './schema.js';
import type { Setup, Testbed } from './testbed.js';

/** A train takes this long to run in or out, if the scenario does not depend on that time. */
const SHORT_RUN_MS = 5000;
const USUAL = plantSchema.parse({}).train;
/**
 * A measurement is allowed this many reactions. Close-to-ATC includes one for the close order and one for the speed
 * code, and a timer between them may add a third.
 */
const MEASURED_REACTIONS = 3;

/**
 * Removes from a step's expectations the alarms and outputs that cannot be seen. An expectation that would become empty
 * is left unchanged.
 */
function asSeen(step: WrittenStep, canSee: (key: string) => boolean): WrittenStep {
  const visible = (condition: WrittenCondition) => {
    const kept = Object.entries(condition).filter(([key]) => canSee(key));
    return kept.length ? (Object.fromEntries(kept) as WrittenCondition) : condition;
  };
  const { expect, meanwhile } = step;
  return { ...step, ...(expect && { expect: visible(expect) }), ...(meanwhile && { meanwhile: visible(meanwhile) }) };
}

/** Returns the variants of a bundled scenario that are worth trying, with the quickest first. */
function formsOf(scenario: Scenario, testbed: Testbed, setup: Setup): Scenario[] {
  const { value } = scenario;
  const canSee = (key: string) => {
    const sees = findSignal(key);
    return (
      !['alarm', 'says', 'reason'].includes(key) && !(sees && isOutput(sees) && testbed.refusesNeed({ sees }, setup))
    );
  };
  // Door numbers beyond the last door wrap round: with 4 doors, door 5 becomes door 1.
  const steps = renumbered(value.steps, setup.doors, (door) => ((door - 1) % setup.doors) + 1).map((step) =>
    asSeen(step, canSee),
  );
  const measurements = value.measurements.map((each) => {
    const { unit, min, max } = each;
    const slack = unit === 'm' ? 0 : (MEASURED_REACTIONS * testbed.reactionMs) / (unit === 's' ? 1000 : 1);
    return { ...each, min: min && min - slack, max: max && max + slack };
  });
  const { train } = value.plant;
  const short = { ...train, runIn: SHORT_RUN_MS, runOut: SHORT_RUN_MS };
  const trains = train.runIn === USUAL.runIn && train.runOut === USUAL.runOut ? [short, train] : [train];
  // If two inputs change together, a controller may see them in either order. One variant therefore waits between them.
  const paced = steps.flatMap((step, at) =>
    step.set && steps[at - 1]?.until ? [{ wait: testbed.reactionMs }, step] : step,
  );
  return trains.flatMap((each) =>
    (paced.length > steps.length ? [paced, steps] : [steps]).map((form) => ({
      ...scenario,
      // A step must still report its own line in the file, although waits have been inserted before it.
      at: (...path) =>
        scenario.at(...(path[0] === 'steps' ? path.with(1, steps.indexOf(form[Number(path[1])] ?? {})) : path)),
      value: { ...value, steps: form, measurements, plant: { ...value.plant, train: each } },
    })),
  );
}

/**
 * Runs the plan on correct controllers in virtual time. If one of them fails it, the plan is marked as not runnable,
 * because a failure would then say nothing about the user's controller.
 */
async function rehearsed(plan: Plan, models: (() => Promise<Testbed>)[], reactionMs: number): Promise<Plan> {
  if ('obstacle' in plan) return plan;
  const { scenario, setup } = plan;
  let takesMs = 0;
  for (const [index, model] of models.entries()) {
    const { result } = await run(plan, await model(), { interrupt: new AbortController().signal });
    takesMs = Math.max(takesMs, result.durationMs);
    if (result.result === 'PASS') continue;
    const reason = index
      ? `a correct controller that takes ${formatDuration(reactionMs)} to react could fail it`
      : 'it does not suit the timing, the doors or the signals of this controller';
    return { scenario, setup, obstacle: { reason, place: undefined } };
  }
  return { ...plan, takesMs };
}

/**
 * Returns a scenario's plans, fitted to the testbed. A user's own scenario is not changed. It is rehearsed only if it
 * must run with a timing that it was not written for.
 */
export async function fittedPlans(
  scenario: Scenario,
  testbed: Testbed,
  bundled: boolean,
  attended: boolean,
): Promise<Plan[]> {
  const plans = plansFor(scenario, testbed, attended);
  const { theirs, reactionMs } = testbed;
  const [plan] = plans;
  if (!theirs || !plan) return plans;
  if (!bundled) {
    const isAsWritten = isDeepStrictEqual(timingOf(scenario), plan.setup.timing);
    return isAsWritten ? plans : [await rehearsed(plan, theirs.models.slice(0, 1), reactionMs)];
  }
  let fitted = plan;
  for (const form of formsOf(scenario, testbed, plan.setup)) {
    fitted = await rehearsed(plansFor(form, testbed, attended)[0] ?? plan, theirs.models, reactionMs);
    if ('script' in fitted) break;
  }
  return [fitted];
}
