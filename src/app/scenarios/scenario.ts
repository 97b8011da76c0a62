import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../base/errors.js';
import type { Located } from '../../base/files/check.js';
import { readYaml } from '../../base/files/yaml.js';
import { DEFAULT_TIMING } from '../../base/platform/settings.js';
import { doorNumbers, MOST_DOORS } from '../../base/signals/names.js';
import type { Condition } from './condition.js';
import { type Measurement, measurementsOf } from './measurements.js';
import { type ScenarioFile, scenarioSchema } from './schema.js';
import { conditionsIn, isCheck, type Step, stepsOf } from './steps.js';
import type { Setup } from './testbed.js';

export const BUNDLED_SUITE = fileURLToPath(new URL('../../../examples/scenarios', import.meta.url));

export interface Scenario extends Located<ScenarioFile> {
  file: string;
}

/** A scenario's steps and measurements, expanded for a given number of doors. */
export interface Script {
  steps: Step[];
  measurements: Measurement[];
  conditions: Condition[];
}

/** Returns the scenario's own timing. Any key that it does not state comes from `standing`. */
export const timingOf = ({ value }: Scenario, standing: Setup['timing'] = DEFAULT_TIMING): Setup['timing'] => ({
  ...standing,
  ...Object.fromEntries(Object.entries(value.timing).filter(([, ms]) => ms !== undefined)),
});

export function scriptOf({ value, at }: Scenario, setup: Pick<Setup, 'doors' | 'timing'>): Script {
  const forDoor = (door: number) => renumbered(value.steps, MOST_DOORS, (each) => (each === 1 ? door : each));
  const from = value.eachDoor ? forDoor(2).findIndex((step, index) => !isDeepStrictEqual(step, value.steps[index])) : 0;
  if (from < 0) throw new InputError('no step names door 1', 'Name it, or remove "eachDoor".', at('eachDoor'));
  const others = value.eachDoor ? doorNumbers(setup.doors).slice(1) : [];
  const steps = [
    stepsOf(value.steps, setup, at),
    ...others.map((door) => stepsOf(forDoor(door), setup, at).slice(from)),
  ].flat();
  const measurements = measurementsOf(value.measurements, setup.doors, at);
  const conditions = [...steps.flatMap(conditionsIn), ...measurements.flatMap((each) => each.conditions)];
  return { steps, measurements, conditions };
}

export function loadScenario(file: string): Scenario {
  const scenario = { file, ...readYaml(file, scenarioSchema) };
  const { steps, measurements } = scriptOf(scenario, { doors: scenario.value.doors, timing: timingOf(scenario) });
  if (!steps.some(isCheck) && !measurements.length) {
    const mend = 'Add an expect, never or order step, or a measurement.';
    throw new InputError('the scenario checks nothing', mend, scenario.at('steps'));
  }
  const last = steps.findLast((step) => step.kind !== 'mark');
  if (last?.kind === 'never' && last.ms === undefined) {
    throw new InputError('the run ends before this "never" has watched anything', 'Add "for".', last.place);
  }
  return scenario;
}

/** Reads every file before any is run, so that a bad file is found at once. A folder stands for its YAML files. */
export function loadScenarios(paths: readonly string[]): Scenario[] {
  return paths.flatMap(filesAt).map(loadScenario);
}

function filesAt(path: string): string[] {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    names = readdirSync(path).filter((name) => /^[^.].*\.ya?ml$/i.test(name));
  } catch {
    // The error will be reported when the file is read.
    return [path];
  }
  if (!names.length) throw new InputError('the folder has no .yaml file', 'Name a scenario file.', { file: path });
  return names.sort().map((name) => join(path, name));
}

/**
 * Returns a copy of the steps in which `to` has changed each door's number. A range that starts within `doors` is not
 * renumbered, but is cut short at the last door.
 */
export function renumbered<Value>(value: Value, doors: number, to: (door: number) => number, key = ''): Value {
  const renamed = (name: string) =>
    name
      .replace(/^(DOOR_[A-Z]+_)(\d+)(?:\.\.(\d+))?$/i, (_, family, first, last) =>
        last && first <= doors ? `${family}${first}..${Math.min(last, doors)}` : `${family}${to(Number(first))}`,
      )
      .replace(/(?<=\bdoor )\d+/i, (door) => String(to(Number(door))));
  if (Array.isArray(value)) return value.map((each) => renumbered(each, doors, to, key)) as Value;
  if (typeof value === 'string') return renamed(value) as Value;
  if (typeof value === 'number') return (/^(obstruct|clear|forceOpen|letGo)$/.test(key) ? to(value) : value) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [renamed(name), renumbered(each, doors, to, name)]),
  ) as Value;
}
