import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { printable } from '../base/errors.js';
import { copyStarter, hasOwnInstall } from './common/starter.js';

export function define(command: Command): void {
  command.argument('[folder]', 'where to put it; files that are there already are kept', 'psdctl-starter').action(run);
}

function run(folder: string): void {
  const { written, kept } = copyStarter(folder);
  const psdctl = commandFrom(folder);
  const lines = [
    `Wrote ${written.length} files in ${resolve(folder) === resolve() ? 'this folder' : folder}.`,
    ...(kept.length
      ? [`Kept ${kept.length} that were there already${written.length ? `: ${kept.join(', ')}` : ''}.`]
      : []),
    '',
    '# A simulated platform. Ctrl-C stops it.',
    ...(resolve(folder) === resolve() ? [] : [`cd ${shellWord(folder.replace(/^-/, './-'))}`]),
    `${psdctl} run --rig rig.yaml --panel 8080`,
    '',
    '# A scenario, and a test in JavaScript.',
    `${psdctl} test scenarios`,
    'npm install --save-dev vitest@4',
    'npx vitest run',
    '',
    '# Real relays: wire wiring/first-sitting.svg, and upload firmware-sketches/relay_io.',
    '# For a Modbus module, use wiring/modbus-starter.yaml instead.',
    `${psdctl} doctor --rig wiring/first-sitting.yaml`,
    `${psdctl} run --rig wiring/first-sitting.yaml`,
  ];
  console.log(lines.map((line) => printable(line, 2000)).join('\n'));
}

/** How to start this same program from the starter's folder. */
function commandFrom(folder: string): string {
  if (hasOwnInstall(folder)) return 'npx psdctl';
  // Ignore the folders that npx and npm scripts add to PATH, because they are there for one command only.
  const path = (process.env.PATH ?? '').split(delimiter).filter((each) => !each.includes('node_modules'));
  return path.some((each) => existsSync(join(each, 'psdctl'))) ? 'psdctl' : `node ${shellWord(process.argv[1] ?? '')}`;
}

const shellWord = (word: string) => (/^[\p{L}\p{N}_./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
