import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import stringWidth from 'string-width';
import { InputError } from '../../base/errors.js';
import { fileError, isRecording } from '../../base/files/text.js';

export function printJson(document: unknown): void {
  console.log(JSON.stringify(document, null, 2));
}

type Files = readonly (string | undefined)[];

/**
 * Checks that the output files may be written. Call it before the work begins. An older result may be overwritten,
 * because it can be made again. An input, a recorded trace or a YAML file is never overwritten.
 */
export function checkOutputs(outputs: Files, inputs: Files = []): void {
  const read = inputs.flatMap((file) => (file ? identityOf(file) : []));
  const written = new Set<string>();
  for (const file of outputs) {
    if (!file) continue;
    const refuse = (problem: string) => new InputError(problem, 'Choose another name.', { file });
    const identity = identityOf(file);
    if (read.includes(identity)) throw refuse('the result would overwrite this input');
    if (written.has(identity)) throw refuse('one result would overwrite another');
    written.add(identity);
    let kept: string | undefined;
    try {
      const found = statSync(file, { throwIfNoEntry: false });
      if (!found) accessSync(dirname(file), constants.W_OK);
      else if (found.isFile()) kept = keptAs(file);
    } catch (error) {
      throw fileError(file, 'write', error);
    }
    if (kept) throw refuse(`it is ${kept}, and is never overwritten`);
  }
}

/** Returns a key that is the same for every path and every link to one file. */
function identityOf(file: string): string {
  try {
    const { dev, ino } = statSync(file);
    return `${dev}:${ino}`;
  } catch {
    return resolve(file);
  }
}

function keptAs(file: string): string | undefined {
  if (/\.ya?ml$/i.test(file)) return 'a YAML file';
  return /\.jsonl$/i.test(file) || isRecording(file) ? 'a trace' : undefined;
}

/** Writes a result that can be made again, and says where it went. */
export function saveResult(file: string, content: string): void {
  try {
    writeFileSync(file, content);
  } catch (error) {
    throw fileError(file, 'write', error);
  }
  console.error(`Wrote ${file}`);
}

/** Lays out rows as a table. The first row is the heading. Columns of numbers are aligned to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const layout = (rows[0] ?? []).map((_, column) => {
    const cells = rows.map((row) => row[column] ?? '');
    return {
      width: cells.reduce((widest, cell) => Math.max(widest, stringWidth(cell)), 0),
      right: cells.slice(1).every((cell) => /^([-+−]?[\d.,]+ ?\S{0,4}|[-–]?)$/.test(cell)),
    };
  });
  const lineOf = (row: readonly string[]) =>
    layout.map(({ width, right }, column) => {
      const cell = row[column] ?? '';
      const padding = ' '.repeat(width - stringWidth(cell));
      return right ? padding + cell : cell + padding;
    });
  return rows.map((row) => lineOf(row).join('  ').trimEnd()).join('\n');
}
