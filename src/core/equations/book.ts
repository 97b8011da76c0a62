// The whole of the door logic in one place: the pages of equations, the charts with their wiring, and the outputs.

import type { DoorOutput, PlatformOutput } from '../../base/signals/names.js';
import * as charts from './charts.js';
import * as departure from './departure.js';
import * as doorways from './doorways.js';
import * as dwell from './dwell.js';
import * as latches from './latches.js';
import * as matchedClose from './matched-close.js';
import * as platform from './platform.js';
import * as psdOrders from './psd-orders.js';
import * as speedCode from './speed-code.js';
import * as stop from './stop.js';
import type { Equation, Page, WiredChart } from './terms.js';

/** The speed code comes first, since most readers start from ATC and work back. */
export const PAGES: Page[] = [
  speedCode,
  psdOrders,
  dwell,
  matchedClose,
  latches,
  departure,
  doorways,
  platform,
  stop,
].map(({ page }) => page);

/** The equations that the pages export, by name. */
const book = {
  ...platform,
  ...doorways,
  ...dwell,
  ...psdOrders,
  ...matchedClose,
  ...latches,
  ...speedCode,
  ...departure,
  ...stop,
};

/**
 * A scan settles the charts in this order. Each sees the earlier ones as they now are, and the later ones only as they
 * were. A chart's conditions are the equations of the same names, so one that the book lacks does not compile.
 */
export const SCAN: Record<'first' | 'eachDrive' | 'eachDoor' | 'last', WiredChart[]> = {
  first: [
    charts.track.wiredTo(book),
    charts.berth.wiredTo(book),
    charts.override.wiredTo({ ...book, ...platform.overrideWiring }),
    charts.gapBypass.wiredTo({ ...book, ...platform.gapBypassWiring }),
    charts.evacuation.wiredTo(book),
    charts.room.wiredTo(book),
    charts.lamp.wiredTo(book),
    charts.psd.wiredTo(book),
  ],
  eachDrive: [charts.drive.wiredTo(book), charts.order.wiredTo(book)],
  eachDoor: [
    charts.jam.wiredTo(book),
    charts.lock.wiredTo(book),
    charts.contact.wiredTo({ ...book, ...latches.contactWiring }),
  ],
  last: [
    charts.train.wiredTo(book),
    charts.adcContact.wiredTo({ ...book, ...latches.adcContactWiring }),
    charts.gap.wiredTo(book),
    charts.latWait.wiredTo({ ...book, ...departure.latWaitWiring }),
    charts.psdWait.wiredTo({ ...book, ...departure.psdWaitWiring }),
    charts.code.wiredTo(book),
    charts.proof.wiredTo(book),
    charts.departure.wiredTo(book),
    charts.stop.wiredTo(book),
  ],
};

export const CHARTS = Object.values(SCAN).flatMap((wired) => wired.map(({ chart }) => chart));

type OutputEquations = { [Name in PlatformOutput | `${DoorOutput}_n`]: Equation<Name> };

/** They go on in this order, and off in the opposite one, so that a code always rests on its relays. */
export const OUTPUTS: OutputEquations = {
  ODR: book.ODR,
  ODL: book.ODL,
  DLFR: book.DLFR,
  DWELL_LAMP: book.DWELL_LAMP,
  DOOR_OPEN_n: book.DOOR_OPEN_n,
  DOOR_CLOSE_n: book.DOOR_CLOSE_n,
  PSD_OPEN: book.PSD_OPEN,
  PSD_CLOSE: book.PSD_CLOSE,
  TRAIN_CLOSE: book.TRAIN_CLOSE,
  ZSR: book.ZSR,
  PADC: book.PADC,
  ATC: book.ATC,
};
