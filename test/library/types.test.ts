import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch, tsc } from '../support/system.js';

test("in a user's project, a misspelling does not compile and a loop over doors does", () => {
  const { dir, path } = scratch();
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/psdctl'));
  for (const name of ['@types', 'xstate']) symlinkSync(join(ROOT, 'node_modules', name), path(`node_modules/${name}`));
  cpSync(join(import.meta.dirname, 'types.check.ts'), path('check.mts'));
  const flags = '--strict --declaration --module nodenext --target es2023 --types node --skipLibCheck check.mts';
  expect(tsc(dir, flags.split(' '))).toMatchObject({ status: 0, stdout: '' });
});
