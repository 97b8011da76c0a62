import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { codeOf, InputError } from '../../base/errors.js';
import { fileError } from '../../base/files/text.js';
import { PACKAGE } from './arguments.js';

const FOLDERS = { 'examples/starter': '.', wiring: 'wiring', 'firmware-sketches': 'firmware-sketches' };
/** These files are never copied, although a git clone may have them. A built transmitter (.hex) holds the key too. */
const PRIVATE = /^(\..*|.*\.key|key\.h|.*\.hex|build|node_modules)$/;

/** Copies the starter files, and returns their paths within the folder. Those in `kept` existed, and are unchanged. */
export function copyStarter(folder: string) {
  const copied = { written: [] as string[], kept: [] as string[] };
  const shipped = Object.entries(FOLDERS).flatMap(([from, to]) => filesUnder(join(PACKAGE, from), to));
  for (const [name, content] of [...shipped, ...projectFiles(folder)]) {
    copied[create(join(folder, name), content) ? 'written' : 'kept'].push(name);
  }
  return copied;
}

type File = [name: string, content: string | Buffer];

function filesUnder(from: string, to: string): File[] {
  return readdirSync(from, { withFileTypes: true })
    .filter(({ name }) => !PRIVATE.test(name))
    .flatMap((entry): File[] => {
      const [source, name] = [join(from, entry.name), join(to, entry.name)];
      return entry.isDirectory() ? filesUnder(source, name) : [[name, readFileSync(source)]];
    });
}

/**
 * These files are generated, not copied. npm leaves .gitignore out of a package, and tests can import a global install
 * only through an alias to its path.
 */
function projectFiles(folder: string): File[] {
  const files: File[] = [
    ['.gitignore', 'node_modules\n*.key\nkey.h\n*.hex\n'],
    ['package.json', '{\n  "private": true,\n  "type": "module"\n}\n'],
  ];
  if (hasOwnInstall(folder)) return files;
  const entry = (name: string) => join(PACKAGE, 'dist', name);
  const alias = { 'psdctl/testing': entry('testing.js'), psdctl: entry('index.js') };
  const why = '// Points tests at the psdctl that made this folder. Delete this file if you install psdctl here.';
  return [
    ...files,
    ['vitest.config.mjs', `${why}\nexport default ${JSON.stringify({ resolve: { alias } }, null, 2)};\n`],
  ];
}

/** Whether psdctl is a dependency of this folder or one above it, as opposed to a global install or a clone. */
export function hasOwnInstall(folder: string): boolean {
  const parent = resolve(folder, '..');
  return existsSync(join(folder, 'node_modules/psdctl')) || (parent !== resolve(folder) && hasOwnInstall(parent));
}

/** Creates a file. Returns false if something of that name exists already. */
function create(file: string, content: string | Buffer): boolean {
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    if (!['EEXIST', 'ENOTDIR'].includes(codeOf(error) ?? '')) throw fileError(dirname(file), 'write', error);
    throw new InputError('a file is in the way of this folder', 'Move it, or name another folder.', {
      file: dirname(file),
    });
  }
  try {
    writeFileSync(file, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw fileError(file, 'write', error);
  }
}
