/** Rounds to one decimal place. Adding 0 turns −0 into 0. */
export const tenths = (value: number): number => Math.round(value * 10) / 10 + 0;

export function shortened(name: string, most: number): string {
  const letters = [...name];
  return letters.length > most ? `${letters.slice(0, Math.max(1, most - 1)).join('')}…` : name;
}

/** A table of text that both the terminal and a page can show. The first row is the heading. */
export interface Table {
  title: string;
  rows: string[][];
  notes: string[];
}
