import { didYouMean, InputError, type Place, quoted } from '../../base/errors.js';
import type { Locate } from '../../base/files/check.js';
import { type Action, actionsOf } from './actions.js';
import { type Condition, conditionOf } from './condition.js';
import {
  QUALIFIERS,
  type Qualifier,
  type Span,
  VERBS,
  type Verb,
  type WrittenCondition,
  type WrittenStep,
} from './schema.js';
import type { Setup } from './testbed.js';

/** How long `until` and `order` wait if the step has no `within`. */
const PATIENCE_MS = 120_000;

export interface Expectation {
  kind: 'expect' | 'until';
  condition: Condition;
  /**
   * The condition must come between `earliest` and `latest`, counted from the step's start or from the mark `since`.
   */
  earliest: number | undefined;
  latest: number;
  since: string | undefined;
  staysFor: number | undefined;
  meanwhile: Condition | undefined;
}

export type Step = { place: Place } & (
  | { kind: 'act'; actions: Action[] }
  | { kind: 'wait'; ms: number }
  | { kind: 'mark'; name: string }
  | Expectation
  /** Without `ms`, the check lasts to the end of the run. */
  | { kind: 'never'; condition: Condition; ms: number | undefined }
  | { kind: 'order'; conditions: Condition[]; latest: number }
);

const TAKES: Partial<Record<Verb, Qualifier[]>> = {
  press: ['train'],
  obstruct: ['times'],
  relay: ['is'],
  until: ['within', 'meanwhile'],
  expect: ['after', 'within', 'since', 'for', 'meanwhile'],
  never: ['for'],
  order: ['within'],
};

export const isCheck = ({ kind }: Step): boolean => kind === 'expect' || kind === 'never' || kind === 'order';

export function conditionsIn(step: Step): Condition[] {
  if (step.kind === 'order') return step.conditions;
  if (!('condition' in step)) return [];
  return 'meanwhile' in step && step.meanwhile ? [step.condition, step.meanwhile] : [step.condition];
}

export function stepsOf(
  written: readonly WrittenStep[],
  { doors, timing }: Pick<Setup, 'doors' | 'timing'>,
  at: Locate,
): Step[] {
  const marks: string[] = [];
  const msOf = (span: Span | undefined) => {
    if (span === 'untilWarning') return Math.max(0, timing.dwell - timing.lampWarning);
    return typeof span === 'object' ? Math.max(0, timing.dwell + span.pastDwell) : span;
  };
  return written.map((step, index): Step => {
    const place = at('steps', index);
    checkKeys(step, place);
    const condition = (given: WrittenCondition, ...path: PropertyKey[]) =>
      conditionOf(given, doors, at('steps', index, ...path));
    const actions = actionsOf(step, doors, place);
    if (actions) return { place, kind: 'act', actions };
    const [wait, after, within, staysFor] = [step.wait, step.after, step.within, step.for].map(msOf);
    if (wait !== undefined) return { place, kind: 'wait', ms: wait };
    if (step.mark) {
      marks.push(step.mark);
      return { place, kind: 'mark', name: step.mark };
    }
    if (step.never) return { place, kind: 'never', condition: condition(step.never, 'never'), ms: staysFor };
    if (step.order) {
      const conditions = step.order.map((each, nth) => condition(each, 'order', nth));
      return { place, kind: 'order', conditions, latest: within ?? PATIENCE_MS };
    }

    const { since } = step;
    if (since && !marks.includes(since)) {
      const mend = marks.length ? didYouMean(since, marks) : 'Add a "mark" step before it.';
      throw new InputError(`no earlier step marks ${quoted(since)}`, mend, place);
    }
    if ((since || step.meanwhile) && !step.until && (after ?? within) === undefined) {
      throw new InputError(`"${since ? 'since' : 'meanwhile'}" needs a time`, 'Add "after" or "within".', place);
    }
    if (after !== undefined && within !== undefined && within < after) {
      throw new InputError('"within" ends before "after" begins', 'Count both from the same moment.', place);
    }
    const kind = step.until ? 'until' : 'expect';
    return {
      place,
      kind,
      condition: condition(step[kind] ?? {}, kind),
      earliest: after,
      latest: within ?? after ?? (step.until ? PATIENCE_MS : 0),
      since,
      staysFor,
      meanwhile: step.meanwhile && condition(step.meanwhile, 'meanwhile'),
    };
  });
}

function checkKeys(step: WrittenStep, place: Place): void {
  // A key with no value is refused, because ignoring it would silently drop a check.
  const blank = Object.entries(step).find(([, value]) => value === undefined);
  if (blank) throw new InputError(`"${blank[0]}" has nothing after it`, 'Give it a value, or remove it.', place);
  const [verb, second] = VERBS.filter((each) => step[each] !== undefined);
  if (!verb) throw new InputError('the step does nothing', `Start it with one of: ${VERBS.join(', ')}.`, place);
  if (second) throw new InputError(`one step has both "${verb}" and "${second}"`, 'Start each with "- ".', place);
  const stray = QUALIFIERS.find((each) => step[each] !== undefined && !TAKES[verb]?.includes(each));
  if (!stray) return;
  const mend = TAKES[verb] ? `It takes: ${TAKES[verb].join(', ')}.` : 'Remove it.';
  throw new InputError(`"${stray}" does not go with "${verb}"`, mend, place);
}
