import { VARIANTS } from '../../base/platform/variants.js';
import type { ChartPicture } from './picture.js';

const TITLES: Record<string, string> = {
  ...Object.fromEntries(Object.entries(VARIANTS).map(([name, { title }]) => [name, `Signal room: ${title}`])),
  psd: 'PSD control unit',
  code: 'Speed code',
  track: 'Platform track',
  gap: 'Gap latch',
  evacuation: 'Evacuation',
  stop: 'The stop',
};
const MOST_NAMED = 3;

/** The active states. Door drives, of which there may be 128, are gathered by the state that they are in. */
export function summariseCharts(charts: ReadonlyMap<string, string[]>): ChartPicture[] {
  const pictures: ChartPicture[] = [];
  const drives = new Map<string, string[]>();
  for (const [chart, paths] of charts) {
    const door = /^drive(\d*)$/.exec(chart)?.[1];
    if (door === undefined) pictures.push({ title: TITLES[chart] ?? chart, rows: rowsOf(paths) });
    else for (const path of paths) drives.set(path, [...(drives.get(path) ?? []), door]);
  }
  const rows = [...drives].map(([path, doors]) => ({ label: doorsLabel(doors), path: path.split('.') }));
  const place = ({ title }: ChartPicture) => Object.values(TITLES).indexOf(title);
  return [...pictures.sort((a, b) => place(a) - place(b)), { title: 'Door drives', rows }];
}

/** A chart with one active state has no regions. */
function rowsOf(paths: string[]): ChartPicture['rows'] {
  if (paths.length === 1) return paths.map((path) => ({ label: 'state', path: path.split('.') }));
  return paths.map((written) => {
    const [label = '', ...path] = written.split('.');
    return { label, path };
  });
}

function doorsLabel(doors: string[]): string {
  if (doors.length > MOST_NAMED) return `${doors.length} doors`;
  if (doors.length > 1) return `doors ${doors.join(', ')}`;
  return doors[0] ? `door ${doors[0]}` : 'all doors';
}
