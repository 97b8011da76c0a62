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
