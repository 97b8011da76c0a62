import { dirname, relative } from 'node:path';
import type { Command } from 'commander';
import { loadPlantRig, loadRig } from '../app/rig/rig.js';
import { diagramOf } from '../app/wiring/diagram.js';
import { joinDocument, joinRows, joinSections, joinsFor } from '../app/wiring/joins.js';
import { joinsDiagram } from '../app/wiring/joins-diagram.js';
import { planFor } from '../app/wiring/plan.js';
import { csvRowsOf, documentOf, markdownOf, sectionsOf } from '../app/wiring/table.js';
import { InputError } from '../base/errors.js';
import { formatCsv } from '../base/files/csv.js';
import { checkOutputs, formatTable, printJson, saveResult } from './common/output.js';

interface Options {
  rig?: string;
  wires?: string;
  svg?: string;
  markdown?: string;
  csv?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('[rig]', 'the rig file')
    .option('--rig <file>', 'the same, as other commands take it')
    .option(
      '--wires <file>',
      'the rig of "plant --wires", drawn joined to the controller. Name a rig too, if that is psdctl',
    )
    .option('--svg <file>', 'save the diagram')
    .option('--markdown <file>', 'save the tables and the parts list as a page')
    .option('--csv <file>', 'save the terminal table')
    .option('--json', 'print one JSON document')
    .action(run);
}

function ofRig(file: string) {
  const plan = planFor(loadRig(file));
  return { sections: sectionsOf(plan), document: documentOf(plan), rows: csvRowsOf(plan), draw: () => diagramOf(plan) };
}

function ofJoins(wires: string, file: string | undefined) {
  const joins = joinsFor(loadPlantRig(wires), file ? loadRig(file) : undefined);
  return {
    sections: joinSections(joins),
    document: joinDocument(joins),
    rows: joinRows(joins),
    draw: () => joinsDiagram(joins),
  };
}

function run(named: string | undefined, { rig, wires, svg, markdown, csv, json }: Options): void {
  const file = named ?? rig;
  const isOne = !rig || rig === file;
  const wiring = isOne && (wires ? ofJoins(wires, file) : file && ofRig(file));
  if (!wiring) throw new InputError('wiring takes one rig file', 'Give it as --rig FILE.');
  checkOutputs(
    [svg, markdown, csv],
    [file, wires].flatMap((each) => each ?? []),
  );
  if (json) printJson(wiring.document);
  else {
    const sections = wiring.sections.map(({ title, lines, rows }) => [title, ...lines, formatTable(rows)]);
    console.log(sections.map((section) => section.join('\n').trimEnd()).join('\n\n'));
  }
  if (svg) saveResult(svg, wiring.draw());
  if (markdown) saveResult(markdown, markdownOf(wiring.sections, svg && relative(dirname(markdown), svg)));
  if (csv) saveResult(csv, formatCsv(wiring.rows));
}
