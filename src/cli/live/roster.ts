import truncate from 'cli-truncate';
import type { Listing } from '../../app/centre/roster.js';
import { formatMs } from '../../base/time/duration.js';
import { capitalised } from '../../base/words.js';
import { formatTable } from '../common/output.js';
import { painted, type Row, type Tone } from './frame.js';

const HEADINGS = ['Platform', 'State', 'Train', 'Locked', 'Code', 'Close-to-ATC', 'Name'];
const NOBODY = 'No platform has reported to this broker.';

export type RosterView = (listings: Listing[], problem: string | undefined) => void;

/** Capitals mark what needs attention, with or without colour. */
const stateWord = ({ state }: Listing) => (/^(online|stopped|checking)$/.test(state) ? state : state.toUpperCase());

function cellsOf(listing: Listing): string[] {
  const start = [listing.platform, stateWord(listing)];
  if (listing.state !== 'online') return [...start, '-', '-', '-', '-', 'name' in listing ? listing.name : ''];
  const { berthed, train, doors, doorsLocked, code, closeToAtcMs, name } = listing;
  return [
    ...start,
    berthed ? (train ?? 'berthed') : '-',
    `${doorsLocked ?? '?'}/${doors}`,
    code ? 'sent' : 'withheld',
    closeToAtcMs === null ? '-' : formatMs(closeToAtcMs),
    name,
  ];
}

function remarksOn(listing: Listing): string[] {
  if (listing.state === 'unreadable') return [`its status cannot be read: ${listing.reason}`];
  if (listing.state !== 'online') return [];
  const { hold, alarms, alarmCount } = listing;
  return [
    ...(hold ? ['HOLD is on'] : []),
    ...alarms.map(({ text }) => `ALARM ${text}`),
    ...(alarmCount > alarms.length ? [`ALARM and ${alarmCount - alarms.length} more`] : []),
  ];
}

function toneOf(listing: Listing): Tone {
  if (listing.state === 'online') return listing.alarmCount || listing.hold ? 'yellow' : 'plain';
  return listing.state === 'stopped' || listing.state === 'checking' ? 'gray' : 'red';
}

/** The table, and under it each platform's remarks. */
function rowsOf(listings: Listing[]): Row[] {
  if (!listings.length) return [[NOBODY, 'plain']];
  const tones: Tone[] = ['bold', ...listings.map(toneOf)];
  const table = formatTable([HEADINGS, ...listings.map(cellsOf)]).split('\n');
  const remarks = listings.flatMap((listing) => remarksOn(listing).map((remark) => `${listing.platform}: ${remark}`));
  return [
    ...table.map((line, index): Row => [line, tones[index] ?? 'plain']),
    ...(remarks.length ? ['', ...remarks] : []).map((line): Row => [line, 'yellow']),
  ];
}

export const rosterTable = (listings: Listing[]): string =>
  rowsOf(listings)
    .map(([text]) => text)
    .join('\n');

export function rosterScreen(address: string): RosterView {
  process.stdout.write('\n'.repeat(process.stdout.rows || 24));
  return (listings, problem) => {
    const [width, room] = [process.stdout.columns || 80, (process.stdout.rows || 24) - 3];
    const online = listings.filter(({ state }) => state === 'online').length;
    const title: Row = problem
      ? [capitalised(problem), 'red']
      : [`${address} · ${online} of ${listings.length} online`, 'bold'];
    // If the screen is too short for every platform, those in trouble come first.
    const rank = (listing: Listing) => ['yellow', 'red'].indexOf(toneOf(listing));
    const rows = rowsOf(listings.length < room ? listings : listings.toSorted((a, b) => rank(b) - rank(a)));
    if (rows.length > room) rows.splice(room - 1, rows.length, ['… psdctl watch --once prints it all', 'gray']);
    const shown: Row[] = [title, ['', 'plain'], ...rows];
    process.stdout.write(painted(shown.map(([text, tone]) => [truncate(text, width - 1), tone])));
  };
}

/** Prints a line for each change. This view is for a pipe or a log. */
export function changeLog(): RosterView {
  let before = new Map<string, string>();
  let lastProblem: string | undefined;
  const say = (platform: string, text: string) => console.log(`${new Date().toISOString()}  ${platform}  ${text}`);
  return (listings, problem) => {
    if (problem !== lastProblem) console.error(capitalised(problem ?? 'the broker is back'));
    lastProblem = problem;
    const now = new Map(listings.map((listing) => [listing.platform, sentenceOf(listing)]));
    for (const [platform, text] of now) if (text !== before.get(platform) && text !== 'checking') say(platform, text);
    for (const platform of before.keys()) if (!now.has(platform)) say(platform, 'removed');
    before = now;
  };
}

function sentenceOf(listing: Listing): string {
  if (listing.state !== 'online') return [stateWord(listing), ...remarksOn(listing)].join('; ');
  const { berthed, train, doors, doorsLocked, code, withheld, closeToAtcMs } = listing;
  return [
    'online',
    berthed ? `${train ?? 'a train'} berthed` : 'no train berthed',
    `${doorsLocked ?? '?'}/${doors} locked`,
    code ? 'code sent' : `code withheld: ${withheld.join(', ')}`,
    ...(closeToAtcMs === null ? [] : [`last close-to-ATC ${formatMs(closeToAtcMs)}`]),
    ...remarksOn(listing),
  ].join('; ');
}
