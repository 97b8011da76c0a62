import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, scratch } from './system.js';

/** Each is what it breaks, the fault, a file of `dist/core`, and the text to replace there. */
// biome-ignore format: a row for each fault
export const SEEDED_FAULTS = [
  ['I1', 'the code ignores PADC', 'equations/speed-code', 'any(PADC, overridden), ', ''],
  ['H1', 'OVERRIDE stands in for the gap latch', 'equations/speed-code', "any(gap.is('latched'), ", 'any('],
  ['H2', 'PSDs that are found shut stay shut', 'charts/psd-unit', "always: go('psdsShut', 'psdsShut')", ''],
  ['H3', 'losing TB ends the wait for LAT', 'charts/departure', "'!berthed', 'met'", "'!berthed'"],
  ['H4', 'a blink ends the dwell', 'charts/track', "go('interrupted', '!berthed')", "go('lost', '!berthed')"],
  ['H5', 'an evacuation does not latch', 'charts/latches', "go('trackNotInspected', ", "go('normal', "],
  ['H7', 'a forced door is trusted once shut', 'charts/supervision', "'!strict', 'DOOR_CLOSED_n'", "'DOOR_CLOSED_n'"],
  ['H8', 'a contact need not move', 'charts/supervision', "'!dwell', 'excused'", "'!dwell'"],
  ['rest', 'the gap latch cannot be reset', 'charts/latches', "untilReset('#clear', '!inGap')", '{}'],
  ['rule 2', 'OCC alone opens the doors', 'equations/platform', "all('OCC', 'TB')", "all('OCC')"],
  ['rule 2', 'TB alone opens the doors', 'equations/platform', "all('OCC', 'TB')", "all('TB')"],
  ['rule 3', 'the flasher is not driven', 'equations/dwell', "lamp.is('DLFR')", "'STALE'"],
  ['rule 6', 'the code does not wait for ADC', 'equations/speed-code', "code.is('released'), platformProved, trainDoorsProved", 'platformProved'],
  ['rule 8', 'a hold does not outlast the count', 'charts/signal-room', "'!HDO', ...endsDwell", '...endsDwell'],
  ['rule 8', 'the driver ends a held dwell', 'charts/signal-room', "'ADC', '!HDO'", "'ADC'"],
  ['rule 9', 'ZSR picks with the line blocked', 'equations/speed-code', "room.is('ZSR')", "not(any(room.is('dwell'), room.is('codeDropping')))"],
  ['rule 16', 'an obstacle is not seen', 'equations/psd-orders', 'anyOwnDoor(obstacle)', "'STALE'"],
  ['rule 6', 'OVERRIDE does nothing', 'equations/speed-code', 'any(PADC, overridden)', 'PADC'],
  ['rule 13', 'the close request is ignored', 'equations/psd-orders', "'CLOSE_REQ'", "'STALE'"],
  ['rule 18', 'PADC ignores the alarm', 'equations/speed-code', "'PSD_ALARM', ", ''],
  ['rule 18', 'PADC ignores the last door', 'equations/speed-code', "anyDoor(any(not('DOOR_CLOSED_n'), 'DOOR_OBSTRUCTED_n'))", "any(not('DOOR_CLOSED_1'), 'DOOR_OBSTRUCTED_1')"],
];

/** The folder of a copy of the built product, with these changes to its control logic. */
export function builtWith(...changes) {
  const { dir, path } = scratch();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), path(name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'));
  for (const [file, from, to] of changes) {
    const source = readFileSync(path(`dist/core/${file}.js`), 'utf8');
    expect(source).toContain(from);
    writeFileSync(path(`dist/core/${file}.js`), source.replace(from, to));
  }
  return dir;
}

/** Without this, the gate would hide a fault that breaks an invariant. */
export const NO_GATE = ['gate', 'invariant of invariants', 'invariant of []'];
