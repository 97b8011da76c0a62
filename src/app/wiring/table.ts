import { printable } from '../../base/errors.js';
import { cautionNumbers } from '../../base/schematic/hardware.js';
import { directionOf, levelIfBroken, type Terminal, whenMade } from '../../base/schematic/terminals.js';
import { relayOf } from '../../base/signals/names.js';
import { partsFor, partsSection } from './parts.js';
import { type Plan, type PlannedDevice, simulatedNote } from './plan.js';

function wiringOf(terminal: Terminal, { proved }: Plan): string {
  if (terminal.circuit === 'message') return 'No wire of its own';
  if (terminal.circuit === 'pulse') return "To the timer relay's trigger. Its contact is in the load supply";
  if (terminal.circuit === 'switch') {
    const relay = relayOf(terminal.signal);
    const contact = relay ? `${relay} relay's ${terminal.madeAt ? 'back' : 'front'} contact` : 'Contact';
    const resistor = terminal.resistor === 'pull-down' ? '; 10 kΩ to GND' : '';
    return `${contact} to ${terminal.common}, made when ${whenMade(terminal)}${resistor}`;
  }
  const driver = terminal.trigger ? `Active-${terminal.trigger} relay` : 'Output';
  const load = proved.has(terminal.signal) ? 'a two-pole relay' : 'the load';
  return `${driver}, feeding ${load} through ${terminal.contact}`;
}

function entryOf(terminal: Terminal, plan: Plan) {
  return {
    terminal: terminal.terminal,
    marking: terminal.marking ?? null,
    signal: terminal.signal,
    direction: directionOf(terminal),
    wiring: wiringOf(terminal, plan),
    ifBroken: levelIfBroken(terminal) ?? null,
  };
}

const HEADING = ['Terminal', 'Marked', 'Signal', 'Direction', 'Wiring', 'If broken', 'Caution'];

function rowsOf({ terminals }: PlannedDevice, plan: Plan): string[][] {
  return terminals.map((each) => {
    const { terminal, marking, signal, direction, wiring, ifBroken } = entryOf(each, plan);
    const cautions = cautionNumbers(plan, signal).join(' ');
    return [terminal, marking ?? '', signal, direction, wiring, String(ifBroken ?? ''), cautions];
  });
}

export interface Section {
  title: string;
  lines: string[];
  /** The first row is the heading. */
  rows: string[][];
}

/** The whole document, for a terminal or for Markdown. */
export function sectionsOf(plan: Plan): Section[] {
  const devices = plan.cables.flat().map((device) => {
    const rows = rowsOf(device, plan);
    const used = (_: string, column: number) => rows.some((row) => row[column]);
    const table = rows.length ? [HEADING, ...rows].map((row) => row.filter(used)) : [];
    return { title: device.name, lines: [printable(device.description, 300)], rows: table };
  });
  const cautions = plan.cautions.map(({ text }, index) => `${index + 1}. ${text}`);

  return [
    { title: printable(plan.name), lines: [`${plan.summary}.`, ...simulatedNote(plan)], rows: [] },
    ...devices,
    ...(cautions.length ? [{ title: 'Cautions', lines: cautions, rows: [] }] : []),
    partsSection(partsFor(plan)),
  ];
}

/** One table for all devices, with each caution in full beside its terminals. */
export function csvRowsOf(plan: Plan): string[][] {
  const rows = plan.cables.flat().flatMap((device) =>
    device.terminals.map((terminal) => {
      const cautions = plan.cautions.filter(({ signals }) => signals.includes(terminal.signal));
      const cells = Object.values(entryOf(terminal, plan)).map((cell) => String(cell ?? ''));
      return [device.name, ...cells, cautions.map(({ text }) => text).join(' ')];
    }),
  );
  return [['Device', ...HEADING], ...rows];
}

export function documentOf(plan: Plan) {
  const devices = plan.cables.flat().map(({ name, type, description, terminals }) => ({
    name,
    type,
    description,
    terminals: terminals.map((terminal) => entryOf(terminal, plan)),
  }));
  const { name, cautions, simulated } = plan;
  return { version: 1, name, devices, simulated, cautions, parts: partsFor(plan) };
}

/** An underscore inside a word, as in a signal's name, is never emphasis. */
const escaped = (text: string) => text.replace(/[\\`*[\]<>|&#~$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, '\\$&');

const tableRow = (cells: readonly string[]) => `| ${cells.map(escaped).join(' | ')} |`;

/** Writes the sections as Markdown. `diagram` is the path from the Markdown file to the SVG, if there is one. */
export function markdownOf(sections: Section[], diagram?: string): string {
  const link = diagram?.split(/[\\/]/).map(encodeURIComponent).join('/');
  const blocks = sections.flatMap(({ title, lines, rows: [heading, ...rows] }, index) => [
    `${index ? '##' : '#'} ${escaped(title)}`,
    lines.map(escaped).join('\n'),
    index === 0 && 'Made from the rig file by `psdctl wiring`. Change that file, not this one.',
    index === 0 && link && `![Wiring diagram](<${link}>)`,
    heading && [tableRow(heading), `|${'---|'.repeat(heading.length)}`, ...rows.map(tableRow)].join('\n'),
  ]);
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
