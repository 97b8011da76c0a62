import { doorSignals, isPermissive, type OutputName, outputNames, type SignalName } from '../base/signals/names.js';

/** The present value of a signal. One that is not there reads false. */
export type Level = (signal: SignalName) => boolean;

export interface Invariant {
  id: string;
  text: string;
  /** A trace cannot be judged by it without these signals. `DOOR_CLOSED_1` stands for every door. */
  needs: readonly SignalName[];
  /** Whether this instant tests the invariant, because a signal that it governs has moved. */
  isTested(moved: Level, on: Level): boolean;
  /** The outputs that are on and must not be. */
  offenders(on: Level): readonly OutputName[];
}

const NONE: readonly OutputName[] = [];

/**
 * What must hold at every instant. It is written apart from the charts and the equations, so that it can check them.
 * `orderedDoors` is how many doors have orders of their own.
 */
export function invariantsFor(doors: number, orderedDoors: number): Invariant[] {
  const closed = doorSignals('DOOR_CLOSED', doors);
  const opens: OutputName[] = ['PSD_OPEN', ...doorSignals('DOOR_OPEN', orderedDoors)];
  const closes: OutputName[] = ['PSD_CLOSE', ...doorSignals('DOOR_CLOSE', orderedDoors)];
  const pairs = opens.map((open, index) => [open, closes[index] as OutputName]);
  const permissive = outputNames(orderedDoors).filter(isPermissive);
  const berthed = (on: Level) => on('TB') && on('OCC');
  const alarm = (on: Level) => on('PSD_ALARM') || (on('GAP') && on('OCC') && !on('GAP_BYPASS'));
  return [
    {
      id: 'I1',
      text: 'ATC only with PADC or OVERRIDE',
      needs: ['ATC', 'PADC'],
      isTested: (moved) => moved('ATC'),
      offenders: (on) => (on('ATC') && !on('PADC') && !on('OVERRIDE') ? ['ATC'] : NONE),
    },
    {
      id: 'I2',
      text: 'ATC only with ZSR; ZSR and ODR never together; ODL only with ODR',
      needs: ['ZSR', 'ODR'],
      isTested: (moved) => moved('ATC') || moved('ODR') || moved('ODL'),
      offenders(on) {
        const found: OutputName[] = [];
        if (on('ATC') && !on('ZSR')) found.push('ATC');
        if (on('ZSR') && on('ODR')) found.push('ZSR', 'ODR');
        if (on('ODL') && !on('ODR')) found.push('ODL');
        return found;
      },
    },
    {
      id: 'I3',
      text: 'With TB and OCC, ATC only with ADC and LAT',
      needs: ['TB', 'OCC', 'ATC', 'ADC', 'LAT'],
      isTested: (moved, on) => moved('ATC') && berthed(on),
      offenders: (on) => (on('ATC') && berthed(on) && !(on('ADC') && on('LAT')) ? ['ATC'] : NONE),
    },
    {
      id: 'I4',
      text: 'ODR or PSD_OPEN only with TB and OCC',
      needs: ['TB', 'OCC'],
      isTested: (moved) => moved('ODR') || moved('PSD_OPEN'),
      offenders: (on) => (berthed(on) ? NONE : (['ODR', ...(on('EVACUATE') ? [] : opens)] as const).filter(on)),
    },
    {
      id: 'I5',
      text: 'PADC only with every door closed, no PSD_OPEN and no alarm',
      needs: ['PADC', 'DOOR_CLOSED_1'],
      isTested: (moved) => moved('PADC'),
      offenders: (on) => (on('PADC') && (!closed.every(on) || opens.some(on) || alarm(on)) ? ['PADC'] : NONE),
    },
    {
      id: 'I6',
      text: 'PSD_OPEN and PSD_CLOSE never together',
      needs: ['PSD_OPEN', 'PSD_CLOSE'],
      isTested: (moved) => moved('PSD_OPEN') || moved('PSD_CLOSE'),
      offenders: (on) => (opens.some(on) ? pairs.filter((pair) => pair.every(on)).flat() : NONE),
    },
    {
      id: 'I7',
      text: 'No permissive output rests on a stale input',
      needs: ['STALE'],
      isTested: (moved, on) => moved('STALE') && !on('STALE'),
      offenders: (on) => (on('STALE') ? permissive.filter(on) : NONE),
    },
    {
      id: 'I8',
      text: 'ATC and PSD_OPEN never together',
      needs: ['ATC', 'PSD_OPEN'],
      isTested: (moved) => moved('PSD_OPEN'),
      offenders: (on) => (on('ATC') && opens.some(on) ? ['ATC'] : NONE),
    },
  ];
}
