import {
  type AnyStateMachine,
  type AnyStateNodeConfig,
  and,
  createMachine,
  type MachineContext,
  stateIn,
} from 'xstate';
import { DELAYS, type DelayName } from '../../base/platform/settings.js';

/**
 * The charts are level-driven, like the relays that they replace. They keep no data: all that they remember is
 * which states are active, even "this input has been seen low", so their state space is finite and can be searched.
 */
export interface ChartContext {
  holds(condition: string): boolean;
}

/** A condition, its negation, or `#id` for "that state is active". */
export type Term<Condition extends string> = Condition | `!${Condition}` | `#${string}`;

export type StateConfig = AnyStateNodeConfig;

function guardFor(term: string) {
  if (term.startsWith('#')) return stateIn(term);
  const negated = term.startsWith('!');
  const condition = negated ? term.slice(1) : term;
  return ({ context }: { context: MachineContext }) => (context as ChartContext).holds(condition) !== negated;
}

function transition(target: string, guards: string[], label: string[]) {
  const description = label.map((term) => term.replace('!', 'not ').replace('#', 'in ')).join(', ');
  return { target, guard: and(guards.map(guardFor)), description };
}

/** Goes to `target` when every term holds and the inputs are fresh. Stale inputs move a chart only by `whenStale`. */
export type Go<Condition extends string> = (target: string, ...terms: Term<Condition>[]) => ReturnType<typeof go>;

export const go = (target: string, ...terms: string[]) =>
  transition(target, ['!STALE', ...terms], terms.length ? terms : ['otherwise']);

export const whenStale = (target: string, ...terms: string[]) =>
  transition(target, ['STALE', ...terms], ['STALE', ...terms]);

/** A state with one timer, which starts when the state is entered. */
export const after = (delay: DelayName, target: string) => ({ after: { [delay]: target } });

/** An alarm that ends only on a rise of RESET, so that a jammed reset button ends nothing. */
export function latchedUntilReset(target: string, ...terms: string[]): StateConfig {
  return {
    initial: 'resetHeld',
    states: {
      resetHeld: { always: go('awaitingReset', '!RESET') },
      awaitingReset: { always: [go(target, 'RESET', ...terms), ...(terms.length ? [go('resetHeld', 'RESET')] : [])] },
    },
  };
}

/** A machine, and the conditions that it must be wired to. */
export type Statechart<Condition extends string> = AnyStateMachine & { readonly conditions?: Condition };

export function statechart<Condition extends string>(
  config: StateConfig & { id: string; description: string },
): Statechart<Condition> {
  const beforeAnyInput: ChartContext = { holds: (condition) => condition === 'STALE' };
  // XState needs a length for each delay. The controller runs the timers, by name, with the rig's own lengths.
  const delays = Object.fromEntries(Object.keys(DELAYS).map((name) => [name, 1]));
  // A chart that chased its own tail would hang with its outputs on. Past this it throws, and they go off.
  const options = { maxIterations: 100 };
  return createMachine({ ...config, options, context: beforeAnyInput } as Parameters<typeof createMachine>[0], {
    delays,
  });
}
