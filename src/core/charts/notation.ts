// How the statecharts are written. They react to levels, like the relays that they replace, and keep no data. All that
// a chart remembers is which of its states are active, so every state that it can reach can be searched.
//
//   const latch = statechart<'inGap' | 'RESET', 'latched'>({
//     id: 'latch',
//     description: 'A latch',
//     initial: 'clear',
//     states: {
//       clear: { always: go('set', 'inGap') },
//       set: { tags: 'latched', always: go('clear', 'RESET', '!inGap') },
//     },
//   });
//
// The types list the chart's conditions and its tags, so a misspelling does not compile. A condition is an input, or
// the equation of that name. A tag is what the equations can read of a chart.

import {
  type AnyStateNode,
  and,
  assign,
  type EventObject,
  type MetaObject,
  not,
  type StateMachine,
  type StateNodeConfig,
  type StateSchema,
  type StateValue,
  setup,
  stateIn,
} from 'xstate';
import { DEFAULT_TIMING } from '../../base/platform/settings.js';
import type { Bit } from '../../base/signals/names.js';
import { DELAY_NAMES, type DelayName, lengthOf } from './delays.js';

export interface ChartContext<Condition extends string> {
  /** The level of each condition that the chart's arrows ask about. */
  inputs: Record<Condition | 'STALE', Bit>;
}

/** Changes some of those levels. The chart then takes every arrow that they allow. */
export interface InputsEvent<Condition extends string> {
  type: 'inputs';
  set: Partial<Record<Condition | 'STALE', Bit>>;
}

type Action = { type: 'takeInputs'; params: unknown };
/** A guard's name. Its type remembers its terms, so that each chart can refuse those that are not its own. */
type GuardName<Terms extends string> = string & { readonly terms: Terms };

export type StateConfig<Condition extends string, Tag extends string> = StateNodeConfig<
  ChartContext<Condition>,
  InputsEvent<Condition>,
  never,
  Action,
  { type: GuardName<Term<Condition>>; params: undefined },
  DelayName,
  Tag,
  unknown,
  EventObject,
  MetaObject
>;

export type Statechart<Condition extends string = string, Tag extends string = string> = StateMachine<
  ChartContext<Condition>,
  InputsEvent<Condition>,
  Record<never, never>,
  never,
  Action,
  { type: Condition | `${'fresh' | 'STALE'}${string}`; params: undefined },
  DelayName,
  StateValue,
  Tag,
  unknown,
  unknown,
  EventObject,
  MetaObject,
  StateSchema
>;

/** A condition, `!condition` for its opposite, or `#id` for "the state with that id is active". */
export type Term<Condition extends string> = Condition | `!${Condition}` | `#${string}`;

/** A guard is named after its terms, as in "fresh and berthed and not ADC", so that XState's tools show them. */
function arrow<Terms extends string>(target: string, terms: string[]) {
  const words = terms.map((term) => term.replace('!', 'not ').replace('#', 'in '));
  return { target, guard: words.join(' and ') as GuardName<Terms> };
}

/** An arrow that is taken when the inputs are fresh and every term holds. */
export const go = <Terms extends string = never>(target: string, ...terms: Terms[]) =>
  arrow<NoInfer<Terms>>(target, ['fresh', ...terms]);

/** An arrow that is taken when the inputs are stale and every term holds. */
export const whenStale = <Terms extends string = never>(target: string, ...terms: Terms[]) =>
  arrow<NoInfer<Terms>>(target, ['STALE', ...terms]);

/** The inside of a latched state. It ends only when RESET rises, so a reset button that is stuck down ends nothing. */
export function untilReset<Terms extends string = never>(target: string, ...terms: Terms[]) {
  const pressedInVain = terms.length ? [go('resetHeld', 'RESET')] : [];
  return {
    initial: 'resetHeld',
    states: {
      resetHeld: { always: go('awaitingReset', '!RESET') },
      awaitingReset: { always: [go<'RESET' | NoInfer<Terms>>(target, 'RESET', ...terms), ...pressedInVain] },
    },
  };
}

/** The terms of a guard, in the words of its name. */
export const termsOf = (guard: string): string[] => guard.split(' and ');

/** The condition that a term asks about, and the level that it wants. A term about the chart's own state has none. */
export function conditionOf(term: string): { condition: string; wanted: boolean } | undefined {
  if (term.startsWith('in ')) return undefined;
  if (term === 'fresh') return { condition: 'STALE', wanted: false };
  return { condition: term.replace('not ', ''), wanted: !term.startsWith('not ') };
}

/** The conditions that a chart's arrows ask about. */
export const conditionsOf = (machine: Statechart): string[] =>
  Object.keys((machine.config.context as ChartContext<string>).inputs);

/** Only a state's `always` arrows have guards. */
function guardsIn(state: { always?: unknown; states?: object }): string[] {
  const own = ([state.always ?? []].flat() as { guard: string }[]).map(({ guard }) => guard);
  return [...own, ...Object.values(state.states ?? {}).flatMap(guardsIn)];
}

/** The types cannot check a state's id or a bare number of milliseconds, so a wrong one throws as psdctl loads. */
function checkNames(root: AnyStateNode, guards: string[]): void {
  for (const term of guards.flatMap(termsOf))
    if (!conditionOf(term)) root.machine.getStateNodeById(term.replace('in ', '#'));
  const delaysIn = (node: AnyStateNode): unknown[] => [
    ...node.after.map(({ delay }) => delay),
    ...Object.values<AnyStateNode>(node.states).flatMap(delaysIn),
  ];
  const unnamed = delaysIn(root).find((delay) => !DELAY_NAMES.includes(delay as DelayName));
  if (unnamed !== undefined) throw new Error(`The delay ${unnamed} of the chart ${root.id} is not in delays.ts.`);
}

/** Makes the XState machine, with a named guard for each condition and for each arrow. */
export function statechart<Condition extends string, Tag extends string>(
  config: StateConfig<Condition, Tag> & { id: string; description: string },
): Statechart<Condition, Tag> {
  type Context = ChartContext<string>;
  const names = guardsIn(config);
  const asked = names.flatMap(termsOf).flatMap((term) => conditionOf(term)?.condition ?? []);
  const guardFor = (term: string) => {
    const level = conditionOf(term);
    if (!level) return stateIn(term.replace('in ', '#'));
    return level.wanted ? level.condition : not(level.condition);
  };
  // XState's types cannot follow guards that are made in a loop. The config's type has checked their terms.
  const guards = Object.fromEntries([
    ...names.map((name) => [name, and(termsOf(name).map(guardFor) as [])]),
    ...asked.map((name) => [name, ({ context }: { context: Context }) => context.inputs[name] === 1]),
  ]) as Record<string, () => boolean>;

  const machine = setup({
    types: {} as { context: Context; events: InputsEvent<string>; tags: string },
    guards,
    // These are the lengths in an actor. The controller runs the timers itself, with the lengths that its rig gives.
    delays: Object.fromEntries(DELAY_NAMES.map((name) => [name, lengthOf(name, DEFAULT_TIMING)])),
    actions: {
      takeInputs: assign({
        inputs: ({ context, event }) => ({ ...context.inputs, ...event.set }) as Context['inputs'],
      }),
    },
  }).createMachine({
    ...(config as object),
    context: { inputs: Object.fromEntries(asked.map((name) => [name, 0 as Bit])) },
    on: { inputs: { actions: 'takeInputs' } },
    // A chart whose arrows ran in a circle would hang with its outputs on. At this limit it throws, and they go off.
    options: { maxIterations: 100 },
  });
  checkNames(machine.root, names);
  return machine as unknown as Statechart<Condition, Tag>;
}
