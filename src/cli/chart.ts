import { join } from 'node:path';
import type { Command } from 'commander';
import { didYouMean, InputError, quoted } from '../base/errors.js';
import { makeFolder } from '../base/files/text.js';
import { MACHINES } from '../core/scan/logic.js';
import { outlineOf, outlineText } from '../views/diagrams/outline.js';
import { statechartSvg } from '../views/diagrams/statechart-svg.js';
import { saveResult } from './common/output.js';

const NAMES = MACHINES.map(({ id }) => id);

export function define(command: Command): void {
  command
    .argument('[charts...]', `any of ${NAMES.join(', ')} (default: all)`)
    .option('--out <folder>', 'write each as an SVG diagram there (default: print each as text)')
    .action(chart);
}

async function chart(names: string[], { out }: { out?: string }): Promise<void> {
  const outlines = (names.length ? names : NAMES).map((name) => {
    const machine = MACHINES.find(({ id }) => id === name.toLowerCase());
    if (!machine) throw new InputError(`there is no chart ${quoted(name)}`, didYouMean(name, NAMES));
    return outlineOf(machine);
  });
  if (!out) {
    console.log(outlines.map((outline) => outlineText(outline)).join('\n\n'));
    return;
  }
  makeFolder(out);
  for (const outline of outlines) saveResult(join(out, `${outline.id}.svg`), await statechartSvg(outline));
}
