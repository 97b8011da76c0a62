import { opposedPoints, type Route } from './table.js';

const FAULTS = [
  'unknown-route',
  'duplicate-row',
  'one-way-lock',
  'self-lock',
  'both-positions',
  'same-points',
  'unlocked-points',
  'opposing-routes',
  // These need the track plan.
  'off-the-plan',
  'conflicting-routes',
  'uncontrolled-points',
  'early-release',
  'short-hold',
] as const;

/** A kind that is not in `FAULTS` is a warning: the row may be right, but only the track plan could show that. */
type Kind =
  (typeof FAULTS)[number] | 'shared-section' | 'shared-points' | 'shared-destination' | 'unguarded-points' | 'no-hold';

export interface Finding {
  kind: Kind;
  route: string;
  /** The other routes concerned. */
  others: string[];
  line: number | undefined;
  problem: string;
  mend: string;
}

export const finding = (kind: Kind, route: Route, others: string[], problem: string, mend: string): Finding => ({
  kind,
  route: route.name,
  others,
  line: route.place.line,
  problem: `${route.name} ${problem}`,
  mend,
});

export function checkRoutes(rows: readonly Route[]): { faults: Finding[]; warnings: Finding[] } {
  const byName = new Map(rows.toReversed().map((row) => [row.name, row]));
  const routes = rows.filter((row) => byName.get(row.name) === row);
  const locks = new Map(routes.map((route) => [route, new Set(route.locks)]));
  const isListed: IsListed = (by, route) => locks.get(by)?.has(route.name) ?? false;
  const findings = [
    ...unknownRoutes(rows, byName),
    ...rows.flatMap((row) => duplicateRow(row, byName.get(row.name))),
    ...routes.flatMap((route) => lockFaults(route, byName, isListed)),
    ...pointsFaults(routes),
    ...routes
      .filter(({ holdSeconds }) => !holdSeconds)
      .map((route) =>
        finding(
          'no-hold',
          route,
          [],
          'is released at once when cancelled',
          'Give hold_s the time that a train needs to stop.',
        ),
      ),
    ...routes.flatMap((route, index) => setTogether(route, routes.slice(index + 1), isListed)),
  ].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  const isFault = ({ kind }: Finding) => FAULTS.some((fault) => fault === kind);
  return { faults: findings.filter(isFault), warnings: findings.filter((each) => !isFault(each)) };
}

type IsListed = (by: Route, route: Route) => boolean;

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function unknownRoutes(rows: readonly Route[], byName: Map<string, Route>): Finding[] {
  const listers = new Map<string, Route[]>();
  for (const row of rows) for (const name of row.locks) if (!byName.has(name)) append(listers, name, row);
  return [...listers].map(([route, by]) => {
    const others = [...new Set(by.map(({ name }) => name))];
    return {
      kind: 'unknown-route',
      route,
      others,
      line: by[0]?.place.line,
      problem: `${route} has no row, but is in the locks of ${others.join(', ')}`,
      mend: 'Add its row, or correct the name.',
    };
  });
}

function duplicateRow(row: Route, first: Route | undefined): Finding[] {
  if (!first || first === row) return [];
  const problem = `has a row already, on line ${first.place.line}`;
  return [finding('duplicate-row', row, [], problem, 'Remove one, or rename it. Only the first is checked further.')];
}

function lockFaults(route: Route, byName: Map<string, Route>, isListed: IsListed): Finding[] {
  return route.locks.flatMap((name) => {
    const other = byName.get(name);
    if (other === route) return finding('self-lock', route, [], 'locks itself', 'Name the route that was meant.');
    if (!other || isListed(other, route)) return [];
    const mend = `Add ${name}'s lock on ${route.name}, or remove this one.`;
    return finding('one-way-lock', route, [name], `locks ${name}, but ${name} does not lock ${route.name}`, mend);
  });
}

const runsOver = (route: Route, section: string) =>
  route.signalControl.includes(section) || route.routeLocking.includes(section);

/**
 * Finds the section in which each set of points lies, where the table shows it. By custom, points 41 lie in section
 * 41T. If there is no such section, and routes call the points both normal and reverse, they lie in the only section
 * that all those routes have under signal control.
 */
function pointsSections(routes: readonly Route[]): Map<string, string> {
  const known = new Set(routes.flatMap((route) => [...route.signalControl, ...route.routeLocking]));
  const callers = new Map<string, Route[]>();
  for (const route of routes) for (const { name } of route.points) append(callers, name, route);
  const sections = new Map<string, string>();
  for (const [points, calling] of callers) {
    const common = calling[0]?.signalControl.filter((each) => calling.every((by) => by.signalControl.includes(each)));
    const lies = new Set(calling.map((route) => route.points.find(({ name }) => name === points)?.lie));
    if (known.has(`${points}T`)) sections.set(points, `${points}T`);
    else if (lies.size === 2 && common?.[0] && common.length === 1) sections.set(points, common[0]);
  }
  return sections;
}

function pointsFaults(routes: readonly Route[]): Finding[] {
  const sectionOf = pointsSections(routes);
  const pointsIn = new Map([...sectionOf].map(([points, section]) => [section, points]));
  const findings: Finding[] = [];
  for (const route of routes) {
    const both = opposedPoints(route, route);
    if (both) {
      findings.push(finding('both-positions', route, [], `wants points ${both} both normal and reverse`, 'Keep one.'));
    }
    const called = new Map(route.points.map(({ name }) => [sectionOf.get(name), name]));
    for (const section of new Set([...route.signalControl, ...route.routeLocking])) {
      const points = pointsIn.get(section);
      if (!points || called.has(section)) continue;
      const problem = `runs over ${section} without locking points ${points}, so another route can move them`;
      findings.push(finding('unlocked-points', route, [], problem, `Add ${points}N or ${points}R to its points.`));
    }
    for (const [section, points] of called) {
      if (!section || (route.signalControl.includes(section) && route.routeLocking.includes(section))) continue;
      const column = route.routeLocking.includes(section) ? 'signal_control' : 'route_locking';
      const problem = `calls points ${points}, but ${section} is not in its ${column}`;
      findings.push(finding('unguarded-points', route, [], problem, 'Add it, if the route runs over the points.'));
    }
  }
  return findings;
}

/** What is wrong, if anything, with two routes being set at once. */
function clashOf(a: Route, b: Route): [kind: Kind, how: string] | undefined {
  const section = a.routeLocking.find((each) => runsOver(b, each)) ?? a.signalControl.find((each) => runsOver(b, each));
  const points = a.points.find(({ name }) => b.points.some((other) => other.name === name));
  if (points) {
    // Both ends of a crossover share one points number, yet two trains can safely pass on its two straight roads.
    const parallel = !section && a.signalControl.length > 0 && b.signalControl.length > 0;
    return [parallel ? 'shared-points' : 'same-points', `over points ${points.name} ${points.lie}`];
  }
  if (!section) return a.to && a.to === b.to ? ['shared-destination', `into ${a.to}`] : undefined;
  if (a.from === b.to && a.to === b.from && a.from !== a.to) return ['opposing-routes', `head on over ${section}`];
  return ['shared-section', `over ${section}`];
}

function setTogether(route: Route, later: readonly Route[], isListed: IsListed): Finding[] {
  const clashes = new Map<string, { kind: Kind; others: string[] }>();
  for (const other of later) {
    // A lock that is listed in only one of the two rows is already reported, by `lockFaults`.
    if (isListed(route, other) || isListed(other, route) || opposedPoints(route, other)) continue;
    const [kind, how] = clashOf(route, other) ?? [];
    if (!kind || !how) continue;
    const words = kind === 'shared-points' ? `${how}, in different sections` : how;
    const clash = clashes.get(words) ?? { kind, others: [] };
    clashes.set(words, clash);
    clash.others.push(other.name);
  }
  return [...clashes].map(([how, { kind, others }]) => {
    const mend = kind.startsWith('shared') ? 'If they conflict, lock them both ways.' : 'Lock them both ways.';
    return finding(kind, route, others, `can be set together with ${others.join(', ')} ${how}`, mend);
  });
}
