// How the equations are written. They are the logic's circuit book: each relay has a name and one circuit.
//
//   const berthed = equation('berthed', [2], 'A train stands at the platform.', all('OCC', 'TB'));
//
// An equation is plain data. The controller runs it, `verify` searches it, `chart --equations` prints it, and the
// reasons for a withheld code are found in it.

import type { Platform } from '../../base/platform/settings.js';
import type { DoorInput, PlatformInput } from '../../base/signals/names.js';
import type { Statechart } from '../charts/notation.js';

/** Whether the platform has one of something, or each drive does, or each door. */
export type Scope = 'platform' | 'drive' | 'door';

/** A door's input is written for any door, as `DOOR_CLOSED_n`. */
export type Input = PlatformInput | `${DoorInput}_n`;

/** A chart's tag, as it is now or as it was `before` this scan. */
export interface TagTerm {
  kind: 'tag';
  chart: NamedChart;
  tag: string;
  before: boolean;
}

/** A rule of the door sequence by its number, a hazard, or an invariant. */
export type Rule = number | `H${number}` | `I${number}`;

export interface Equation<Name extends string = string> {
  kind: 'equation';
  name: Name;
  rules: Rule[];
  meaning: string;
  term: Term;
}

export type Term =
  | Input
  | TagTerm
  | Equation
  | { kind: 'setting'; key: keyof Platform; value: string }
  | { kind: 'all' | 'any'; terms: Term[] }
  | { kind: 'not'; term: Term }
  | { kind: 'anyDoor'; of: 'platform' | 'drive'; term: Term };

export const all = (...terms: Term[]): Term => ({ kind: 'all', terms });
export const any = (...terms: Term[]): Term => ({ kind: 'any', terms });
export const not = (term: Term): Term => ({ kind: 'not', term });
/** It holds if the term holds at any door of the platform. */
export const anyDoor = (term: Term): Term => ({ kind: 'anyDoor', of: 'platform', term });
/** It holds if the term holds at any of the doors that one drive works. */
export const anyOwnDoor = (term: Term): Term => ({ kind: 'anyDoor', of: 'drive', term });
/** It holds if the rig has this setting. */
export function setting<Key extends 'close' | 'supervision'>(key: Key, value: Platform[Key]): Term {
  return { kind: 'setting', key, value };
}

/** The terms that a term is made of. */
export function partsOf(term: Term): Term[] {
  if (typeof term === 'string') return [];
  return 'terms' in term ? term.terms : 'term' in term ? [term.term] : [];
}

const SCOPES = new WeakMap<object, Scope>();

/** A term that reads one door's input or chart is worked out for each door. */
export function scopeOf(term: Term): Scope {
  if (typeof term === 'string') return term.endsWith('_n') ? 'door' : 'platform';
  if (term.kind === 'tag') return term.chart.scope;
  if (term.kind === 'anyDoor') return term.of;
  const scope = SCOPES.get(term) ?? narrowest(partsOf(term).map(scopeOf));
  SCOPES.set(term, scope);
  return scope;
}

const narrowest = (scopes: Scope[]): Scope =>
  (['door', 'drive'] as const).find((scope) => scopes.includes(scope)) ?? 'platform';

/** The equations on one subject, in the order in which they were written. */
export interface Page {
  title: string;
  equations: Equation[];
}

/** Starts a page of the book, and gives the function that writes an equation on it. */
export function newPage(title: string) {
  const page: Page = { title, equations: [] };
  function equation<Name extends string>(name: Name, rules: Rule[], meaning: string, term: Term): Equation<Name> {
    const written = { kind: 'equation', name, rules, meaning, term } as const;
    page.equations.push(written);
    return written;
  }
  return { page, equation };
}

/** A statechart under the name by which the equations know it. One machine may serve under two names. */
export interface NamedChart<Condition extends string = string, Tag extends string = string> {
  name: string;
  scope: Scope;
  machineFor(platform: Pick<Platform, 'line' | 'closeTries'>): Statechart;
  /** It holds while the chart is in a state with this tag. */
  is(tag: Tag): TagTerm;
  /** It holds if that was so before this scan. A chart can read a later chart only in this way. */
  was(tag: Tag): TagTerm;
  /** Says what each of the chart's conditions is. It does not compile if one is left out. */
  wiredTo(conditions: Wiring<Condition>): WiredChart;
}

/** A condition that has an input's name is that input, and needs no wiring. */
type Wiring<Condition extends string> = Record<Exclude<Condition, Input>, Equation>;

export interface WiredChart {
  chart: NamedChart;
  /** The input or the equation that one of its conditions stands for. */
  termFor(condition: string): Term;
}

export function namedChart<Condition extends string, Tag extends string>(
  name: string,
  machine:
    | Statechart<Condition, Tag>
    | ((platform: Pick<Platform, 'line' | 'closeTries'>) => Statechart<Condition, Tag>),
  scope: Scope = 'platform',
): NamedChart<Condition, Tag> {
  // There is one object for each tag, so that every equation that reads it shares one contact.
  const tags = new Map<string, TagTerm>();
  function tagTerm(tag: string, before: boolean): TagTerm {
    const term = tags.get(`${tag} ${before}`) ?? { kind: 'tag', chart, tag, before };
    tags.set(`${tag} ${before}`, term);
    return term;
  }
  const chart: NamedChart = {
    name,
    scope,
    machineFor: (platform) => (typeof machine === 'function' ? machine(platform) : machine) as unknown as Statechart,
    is: (tag) => tagTerm(tag, false),
    was: (tag) => tagTerm(tag, true),
    wiredTo: (conditions) => ({ chart, termFor: (condition) => conditions[condition] ?? (condition as Input) }),
  };
  return chart as NamedChart<Condition, Tag>;
}
