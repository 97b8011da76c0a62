import { InputError, type Place, placed, printable, quoted } from '../errors.js';
import { splitRow } from './csv.js';
import type { Lines } from './decode.js';
import { type DecimalMark, decimalMarkOf, parseNumber } from './numbers.js';
import { readText, streamLines } from './text.js';

const MOST_BYTES = 1024 * 1024;
const MOST_COLUMNS = 2048;
const MOST_LINES_ABOVE = 100;
const MOST_LINES_IN_A_ROW = 50;
const DELIMITERS = [',', ';', '\t', '|'];

/** Describes how to recognise a table's header row. */
export interface TableShape {
  /** The header is the first row with all of these, in any order. Other columns may stand beside them. */
  columns: readonly string[];
  /** If given, this test finds the header instead of `columns`. It is for tables whose columns vary. */
  isHeader?(names: readonly string[]): boolean;
  /** The advice to show the user when no header is found. */
  mend?: string;
}

/** Removes letter case, spaces and punctuation from a column's name, so that "Time (ms)" matches `time_ms`. */
export function columnKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export class Header {
  readonly #found = new Map<string, number>();
  readonly #marks = new Set<DecimalMark | undefined>();
  /** The rows being read, which may show how the file writes decimals. */
  nearby: readonly Row[] = [];

  constructor(
    /** The column names as the file spells them. */
    readonly names: readonly string[],
    readonly place: Place,
    readonly delimiter: string,
    /** The title and comment lines above the header. */
    readonly above: readonly string[],
  ) {}

  /** A column's position, or -1. */
  indexOf(column: string): number {
    let index = this.#found.get(column);
    if (index === undefined) {
      const keys = this.names.map(columnKey);
      index = keys.indexOf(columnKey(column));
      if (index !== keys.lastIndexOf(columnKey(column))) {
        throw new InputError(`there are two columns named ${quoted(column)}`, 'Keep one of them.', this.place);
      }
      this.#found.set(column, index);
    }
    return index;
  }

  has(column: string): boolean {
    return this.indexOf(column) >= 0;
  }

  marksDecimals(mark: DecimalMark): boolean {
    // A point marks decimals, except that files with semicolons come from countries where it may group thousands.
    if (mark === '.' && this.delimiter !== ';') return true;
    for (const row of this.nearby) for (const cell of row.cells) this.#marks.add(decimalMarkOf(cell));
    this.nearby = [];
    return this.#marks.has(mark) && !this.#marks.has(mark === '.' ? ',' : '.');
  }
}

/** One row of a table. Its methods take a column's name or its position. */
export class Row {
  constructor(
    readonly header: Header,
    readonly line: number,
    readonly cells: readonly string[],
  ) {}

  get place(): Place {
    return { file: this.header.place.file, line: this.line };
  }

  /** Returns the cell's trimmed text, or an empty string if the table has no such column. */
  text(column: string | number): string {
    return this.cells[typeof column === 'number' ? column : this.header.indexOf(column)] ?? '';
  }

  number(column: string | number): number {
    const text = this.text(column);
    if (/^\d{1,15}(\.\d{4,15})?$/.test(text)) return Number(text);
    const what = typeof column === 'number' ? printable(this.header.names[column] ?? '', 60) : column;
    return placed(this.place, () => parseNumber(text, what, (mark) => this.header.marksDecimals(mark)));
  }
}

/** Reads a whole table of up to 1 MiB. */
export function readTable(file: string, shape: TableShape): { header: Header; rows: Row[] } {
  return parseTable(readText(file, MOST_BYTES), file, shape);
}

export function parseTable(text: string, file: string, shape: TableShape): { header: Header; rows: Row[] } {
  const reader = new TableReader(file, shape);
  const rows = reader.read({ first: 1, lines: text.split('\n') });
  return { header: reader.end(), rows };
}

/** Reads a table of any length, a batch of rows at a time. No batch is empty. */
export async function* streamTable(
  file: string,
  shape: TableShape,
  source: AsyncIterable<Lines> = streamLines(file),
): AsyncGenerator<Row[]> {
  const reader = new TableReader(file, shape);
  for await (const lines of source) {
    const rows = reader.read(lines);
    if (rows.length) yield rows;
  }
  reader.end();
}

/** Matches a comment line. A spreadsheet's error value, such as #N/A, also starts with # but is not a comment. */
const COMMENT = /^\s*(#(?!DIV\/0!|N\/A|VALUE!|REF!|NAME\?|NUM!|NULL!|#{3,}[,;\t]+\w)|```)/;

class TableReader {
  #header: Header | undefined;
  readonly #above: string[] = [];
  #delimiters = DELIMITERS;
  /** The row that came nearest to being the header. */
  #nearest: { line: number; missing: string[] } | undefined;
  #leastCells = 0;
  /** A row whose quoted cell runs on to the next line. */
  #open: { line: number; text: string } | undefined;

  constructor(
    readonly file: string,
    readonly shape: TableShape,
  ) {}

  read({ first, lines }: Lines): Row[] {
    const rows: Row[] = [];
    let line = first;
    for (const text of lines) {
      const row = this.#header && this.#rowOf(this.#header, text, line);
      if (row) rows.push(row);
      else if (!this.#header) this.#seekHeader(text, line);
      line++;
    }
    if (this.#header) this.#header.nearby = rows;
    return rows;
  }

  end(): Header {
    if (this.#open) throw this.#unclosed(this.#open.line);
    if (!this.#header) throw this.#noHeader();
    return this.#header;
  }

  #seekHeader(text: string, line: number): void {
    const declared = /^"?sep=(.)"?[,;\s]*$/i.exec(text)?.[1];
    if (declared) this.#delimiters = [declared];
    const { columns, isHeader } = this.shape;
    for (const delimiter of declared || COMMENT.test(text) || /^; /.test(text) ? [] : this.#delimiters) {
      const names = splitRow(text, delimiter) ?? [];
      if (names.length > MOST_COLUMNS) {
        throw this.#fault(`there are over ${MOST_COLUMNS} columns`, 'Remove the unused ones.', line);
      }
      const keys = names.map(columnKey);
      const missing = columns.filter((column) => !keys.includes(columnKey(column)));
      if (isHeader ? isHeader(names) : !missing.length) {
        const header = new Header(names, { file: this.file, line }, delimiter, this.#above);
        this.#leastCells = Math.max(0, ...columns.map((column) => header.indexOf(column) + 1));
        this.#header = header;
        return;
      }
      if (missing.length < (this.#nearest?.missing.length ?? columns.length)) this.#nearest = { line, missing };
    }
    if (text.trim() && this.#above.push(text) > MOST_LINES_ABOVE) throw this.#noHeader();
  }

  #rowOf(header: Header, lastText: string, lastLine: number): Row | undefined {
    const line = this.#open?.line ?? lastLine;
    const text = this.#open ? `${this.#open.text}\n${lastText}` : lastText;
    if (COMMENT.test(text) || (text.startsWith(';') && header.delimiter !== ';')) return undefined;
    const cells = splitRow(text, header.delimiter);
    this.#open = cells ? undefined : { line, text };
    if (!cells && lastLine - line >= MOST_LINES_IN_A_ROW) throw this.#unclosed(line);
    if (!cells?.some(Boolean)) return undefined;
    const { names } = header;
    // Files joined end to end repeat their header.
    if (cells[0] === names[0] && names.every((name, index) => name === cells[index])) return undefined;
    const width = cells.findLastIndex(Boolean) + 1;
    if (width > names.length || cells.length < this.#leastCells) {
      throw this.#fault(
        `the header has ${names.length} columns, but this row has ${cells.length}`,
        width > names.length
          ? `Put quotes round a cell that holds ${quoted(header.delimiter.replace('\t', 'a tab'))}.`
          : 'Give every column a cell, with the same separator as the header.',
        line,
      );
    }
    return new Row(header, line, cells);
  }

  #noHeader(): InputError {
    const { columns, mend = `Start the table with the line: ${columns.join(',')}` } = this.shape;
    if (!this.#nearest) return this.#fault(this.#above.length ? 'no header row was found' : 'the file is empty', mend);
    const { missing, line } = this.#nearest;
    return this.#fault(`the header has no column ${missing.map(quoted).join(' or ')}`, mend, line);
  }

  #unclosed(line: number): InputError {
    return this.#fault('a quote opens here and never closes', 'Close it, or remove it.', line);
  }

  #fault(problem: string, mend: string, line?: number): InputError {
    return new InputError(problem, mend, { file: this.file, line });
  }
}
