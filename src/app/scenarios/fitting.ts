// Fits a scenario to someone else's controller, and makes sure that a correct one would pass it.

import { isDeepStrictEqual } from 'node:util';
import { findSignal, isOutput } from '../../base/signals/names.js';
import { formatDuration } from '../../base/time/duration.js';
import { plantSchema } from '../../world/plant/settings.js';
import { type Plan, plansFor } from './plan.js';
import { renumbered } from './renumber.js';
import { run } from './run.js';
import { type Scenario, tuningOf } from './scenario.js';
import type { WrittenCondition, WrittenStep } from './schema.js';
import type { Setup, Testbed } from './testbed.js';

/** A train's run in or out, where the scenario does not depend on it. */
const SHORT_RUN_MS = 5000;
const USUAL = plantSchema.parse({}).train;
/** Close-to-ATC spans the close order and the code, and a timer may come between. */
const MEASURED_REACTIONS = 3;

/** An expectation is kept without the alarms and outputs that cannot be seen, if anything is left of it. */
function asSeen(step: WrittenStep, canSee: (key: string) => boolean): WrittenStep {
  const visible = (condition: WrittenCondition) => {
    const kept = Object.entries(condition).filter(([key]) => canSee(key));
    return kept.length ? (Object.fromEntries(kept) as WrittenCondition) : condition;
  };
  const { expect, meanwhile } = step;
  return { ...step, ...(expect && { expect: visible(expect) }), ...(meanwhile && { meanwhile: visible(meanwhile) }) };
}

/** Forms of a bundled scenario to try, the quickest first. */
function formsOf(scenario: Scenario, testbed: Testbed, setup: Setup): Scenario[] {
  const { value } = scenario;
  const canSee = (key: string) => {
    const sees = findSignal(key);
    return (
      !['alarm', 'says', 'reason'].includes(key) && !(sees && isOutput(sees) && testbed.refusesNeed({ sees }, setup))
    );
  };
  // Doors past the last are counted round again.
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
  // A controller may see two inputs that change together in either order, so one form lets it see the first.
  const paced = steps.flatMap((step, at) =>
    step.set && steps[at - 1]?.until ? [{ wait: testbed.reactionMs }, step] : step,
  );
  return trains.flatMap((each) =>
    (paced.length > steps.length ? [paced, steps] : [steps]).map((form) => ({
      ...scenario,
      // A step keeps its line in the file.
      at: (...path) =>
        scenario.at(...(path[0] === 'steps' ? path.with(1, steps.indexOf(form[Number(path[1])] ?? {})) : path)),
      value: { ...value, steps: form, measurements, plant: { ...value.plant, train: each } },
    })),
  );
}

/** Runs it on correct controllers in virtual time. It is left out if one fails, since it could then tell nothing of theirs. */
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

/** A user's own scenario is run as written. It is rehearsed only if it is to run on a timing that it was not written for. */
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
    const { timing, closeTries } = plan.setup;
    const isAsWritten = isDeepStrictEqual(tuningOf(scenario), { timing, closeTries });
    return isAsWritten ? plans : [await rehearsed(plan, theirs.models.slice(0, 1), reactionMs)];
  }
  let fitted = plan;
  for (const form of formsOf(scenario, testbed, plan.setup)) {
    fitted = await rehearsed(plansFor(form, testbed, attended)[0] ?? plan, theirs.models, reactionMs);
    if ('script' in fitted) break;
  }
  return [fitted];
}
