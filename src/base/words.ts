/** Starts a sentence about doors: "door 17 is", "doors 3 and 17 are" or "doors 1, 2, 3 and 61 more are". */
export function doorsAre(doors: readonly number[]): string {
  if (doors.length === 1) return `door ${doors[0]} is`;
  const named = doors.length <= 4 ? doors.slice(0, -1) : doors.slice(0, 3);
  const last = doors.length <= 4 ? doors.at(-1) : `${doors.length - 3} more`;
  return `doors ${named.join(', ')} and ${last} are`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
