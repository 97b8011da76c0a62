// Prints the circuit book: a line for each equation, with its rules, and then what it means.

import { type HEALTH_INPUTS, INPUTS, type InputFacts } from '../../base/signals/catalogue.js';
import { DERIVED_DELAYS } from '../../core/charts/delays.js';
import { CHARTS, PAGES, SCAN } from '../../core/equations/book.js';
import { type Equation, partsOf, type Rule, scopeOf, type Term } from '../../core/equations/terms.js';

export const EQUATIONS: Equation[] = PAGES.flatMap(({ equations }) => equations.toReversed());

const KEY = `# How to read the equations
#
# A word in capitals is an output, or one of the inputs that are listed at the end.
# Any other name has an equation here, and so has each word on a chart's arrows.
# "not" binds first. 1 means true.
#   gap[latched]       The chart "gap" is in a state that has the tag "latched". "psdctl chart gap" shows it.
#   was gap[latched]   It was so before this scan.
#   anyDoor(...)       This holds at one door of the platform, or more.
#   anyOwnDoor(...)    This holds at one of a drive's doors. One drive works them all, unless orders are per-door.
# The braces give the rules, hazards (H) and invariants (I) that an equation carries out.`;

/** A term as a signal engineer would write it. Brackets stand round every "and" or "or" that is inside another term. */
export function expressionOf(term: Term, isInner = false): string {
  if (typeof term === 'string') return term;
  switch (term.kind) {
    case 'equation':
      return term.name;
    case 'tag':
      return `${term.before ? 'was ' : ''}${term.chart.name}[${term.tag}]`;
    case 'setting':
      return isInner ? `(${expressionOf(term)})` : `the rig has "${term.key}: ${term.value}"`;
    case 'not':
      return `not ${expressionOf(term.term, true)}`;
    case 'anyDoor':
      return `${term.of === 'drive' ? 'anyOwnDoor' : 'anyDoor'}(${expressionOf(term.term)})`;
    default: {
      const text = term.terms.map((part) => expressionOf(part, true)).join(term.kind === 'all' ? ' and ' : ' or ');
      return isInner ? `(${text})` : text;
    }
  }
}

/** An equation, and then every equation that it rests on, nearest first. */
export function withParts(equations: readonly Equation[]): Equation[] {
  const named = (term: Term): Equation[] =>
    typeof term === 'object' && term.kind === 'equation' ? [term] : partsOf(term).flatMap(named);
  const found = new Set(equations);
  // A Set's iterator takes in what is added meanwhile, which makes it the queue.
  for (const { term } of found) for (const part of named(term)) found.add(part);
  return [...found];
}

function rulesInWords(rules: Rule[]): string {
  const numbers = rules.filter((rule) => typeof rule === 'number');
  const numbered = numbers.length ? [`${numbers.length > 1 ? 'rules' : 'rule'} ${numbers.join(', ')}`] : [];
  return [...numbered, ...rules.filter((rule) => typeof rule === 'string')].join('; ');
}

function equationText({ name, rules, meaning, term }: Equation): string {
  const scope = scopeOf(term);
  const each = scope === 'platform' ? '' : ` Each ${scope} has its own.`;
  return `${name} = ${expressionOf(term)}  {${rulesInWords(rules)}}\n    ${meaning}${each}`;
}

/** Says which picture to open for each chart that the equations know by another name. */
function chartsText(): string {
  const others = CHARTS.flatMap(({ name, machineFor }) => {
    const [id, onLine6] = ([5, 6] as const).map((line) => machineFor({ line, closeTries: 1 }).id);
    return id === name ? [] : `#   ${name.padEnd(19)}${id}${onLine6 === id ? '' : `, or ${onLine6} on Line 6`}`;
  });
  const delays = Object.entries(DERIVED_DELAYS).map(([name, { sum }]) => `#   ${name.padEnd(19)}${sum}`);
  return [
    '# These charts are drawn under another name:',
    ...others,
    "# A chart's delay is fixed, or is a key of the rig's timing, or is one of these, and never below 0:",
    ...delays,
    '# A scan settles the charts in this order, and the outputs are worked out after it:',
    ...Object.values(SCAN).map((wired) => `#   ${wired.map(({ chart }) => chart.name).join(', ')}`),
    '# A chart settles by taking arrows, in all its regions at once, until none applies. A delay of 0 takes no time.',
  ].join('\n');
}

/** The controller works these out from its devices, so the catalogue has no words for them. */
const HEALTH: Record<(typeof HEALTH_INPUTS)[number], string> = {
  STALE: 'a vital device has not been read lately',
  RELAY_FAULT: 'a relay did not follow its order',
  ODR_UP: 'a back contact shows ODR or ODL up. It is 0 if none is wired',
  ATC_UP: 'a back contact shows ATC up, or its output is stuck on. Otherwise it is 0',
};

function inputsText(): string {
  const wired = Object.entries<InputFacts>(INPUTS).map(([name, { perDoor, when }]) => [
    perDoor ? `${name}_n` : name,
    when[1],
  ]);
  const rows = [...wired, ...Object.entries(HEALTH)].map(([name = '', meaning]) => `#   ${name.padEnd(19)}${meaning}`);
  return ['# An input is 1 when:', ...rows].join('\n');
}

/** The whole book by subject, or only the equations given. */
export function equationsText(only?: readonly Equation[]): string {
  const pages = only
    ? only.map(equationText)
    : PAGES.flatMap(({ title, equations }) => [`# ${title}`, ...equations.toReversed().map(equationText)]);
  return [`${KEY}\n#\n${chartsText()}`, ...pages, inputsText()].join('\n\n');
}
