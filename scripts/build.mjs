// Compiles src to dist, with the files that are not TypeScript (pages, styles, data) beside their code.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: ['ignore', 2, 2] });
cpSync('src', 'dist', { recursive: true, filter: (path) => !/\.(ts|md)$/.test(path) });
chmodSync('dist/cli/main.js', 0o755);
process.exit(status ?? 1);
