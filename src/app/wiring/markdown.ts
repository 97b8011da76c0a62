import type { Section } from './table.js';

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
