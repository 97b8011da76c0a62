/** How one kind of signal room, and the trains that it serves, differ from the others. */
interface Variant {
  title: string;
  /** The speed at which a slowing train sends TB. */
  berthingKmh: number;
  /** Whether, under automatic driving, the train must also pass the marker PSM4 before it sends TB. */
  berthsPastPsm4: boolean;
  /** The door code has a module of its own, so its current does not follow the track circuit's level. */
  ownDoorModule: boolean;
}

export const VARIANTS = {
  lctc: { title: 'L-CTC', berthingKmh: 5, berthsPastPsm4: false, ownDoorModule: false },
  ato: { title: 'ATO', berthingKmh: 1, berthsPastPsm4: true, ownDoorModule: true },
} satisfies Record<string, Variant>;
export type VariantName = keyof typeof VARIANTS;

export const LINE_VARIANTS = { 5: 'lctc', 6: 'ato', 7: 'lctc', 8: 'lctc' } satisfies Record<number, VariantName>;
export type LineNumber = keyof typeof LINE_VARIANTS;

export const LINES = Object.keys(LINE_VARIANTS).map(Number) as LineNumber[];
export const variantOf = (line: LineNumber): Variant => VARIANTS[LINE_VARIANTS[line]];
/** Returns the first line that has the same logic as this one. */
export const patternFor = (line: LineNumber): LineNumber =>
  LINES.find((each) => variantOf(each) === variantOf(line)) ?? line;

/** Returns a description such as "L-CTC, Lines 5, 7 and 8". */
export function describeVariant(name: VariantName): string {
  const lines = LINES.filter((line) => LINE_VARIANTS[line] === name);
  const list = lines.join(', ').replace(/, (\d+)$/, ' and $1');
  return `${VARIANTS[name].title}, ${lines.length > 1 ? 'Lines' : 'Line'} ${list}`;
}
