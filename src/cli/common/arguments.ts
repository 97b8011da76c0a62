import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError } from '../../base/errors.js';

export const PACKAGE = fileURLToPath(new URL('../../..', import.meta.url));
const WRITES = /^(-o|--(out|[a-z-]*svg|frames|markdown|csv|junit|record|traces|save|state)|init)$/;

/** Refuses a flag that is given twice. commander would keep the last value, and silently drop the first. */
export function refuseRepeats(command: Command): void {
  for (const option of command.options.filter(({ required }) => required)) {
    let first: string | undefined;
    command.on(`option:${option.name()}`, (text: string) => {
      first ??= text;
      if (first === text || Array.isArray(command.getOptionValue(option.attributeName()))) return;
      throw new InputError(`${option.long} is given twice`, 'Keep one.');
    });
  }
  command.commands.forEach(refuseRepeats);
}

/** Makes the manual's `examples/…` paths point into the package, unless the current folder has such a file. */
export function withExamples(words: readonly string[]): string[] {
  return words.flatMap((word, index) => {
    if (!/^examples\/(?!.*\.\.)/.test(word) || existsSync(word) || WRITES.test(words[index - 1] ?? '')) return word;
    const [folder, [start = '', end]] = [join(PACKAGE, dirname(word)), basename(word).split('*')];
    // The shell leaves a * unexpanded when nothing in the current folder matches it, so expand it here.
    const matches = (name: string) =>
      end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
    const names = existsSync(folder) && !dirname(word).includes('.') ? readdirSync(folder).filter(matches).sort() : [];
    return names.length ? names.map((name) => join(folder, name)) : word;
  });
}
