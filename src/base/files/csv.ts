import { CsvError, parse } from 'csv-parse/sync';

/** A row's trimmed cells, or undefined while a quote is still open. */
export function splitRow(text: string, delimiter: string): string[] | undefined {
  // Most rows need no parser, and a long trace reads several times faster without one.
  const cells = text.split(delimiter).map((cell) => cell.trim());
  if (!text.includes('"')) return cells;
  if (cells.every((cell) => /^("[^"]*"|[^"]*)$/.test(cell)))
    return cells.map((cell) => cell.replaceAll('"', '').trim());
  try {
    const [row = []] = parse(text, { delimiter, relax_quotes: true, relax_column_count: true, trim: true });
    return row.map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

export type CsvCell = string | number | null | undefined;

/** One row with its line end. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvRow(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

export const formatCsv = (rows: readonly (readonly CsvCell[])[]): string => rows.map(csvRow).join('');

function csvCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const formula = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) && !/^[+-]?\d+(\.\d+)?$/.test(cell);
  const text = formula ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, as some spreadsheets split on them.
  return /[",;\t\r\n]|^[\s#]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
