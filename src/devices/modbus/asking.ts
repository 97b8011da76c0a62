import { until } from '../../base/time/until.js';
import type { ProbeContext } from '../device.js';
import { linkTo } from './driver.js';
import { Master } from './master.js';
import { type Items, type Request, TABLES } from './protocol.js';
import type { ModbusSettings } from './settings.js';

export type Read = Extract<Request, { count: number }>;
/** Makes one read. The result `refused` proves that the unit is there, just as a reading does. */
export type Ask = (read: Read, unit?: number) => Promise<Items | 'refused' | 'silent' | 'broken'>;

export const ANY_READ: Read = { code: TABLES.coil.readCode, address: 0, count: 1 };
/** A gateway that takes only one connection needs this long to notice that the previous one has closed. */
const RECONNECT_MS = 100;

/** Opens a link, gives `work` a function that can only read from it, and then closes the link. */
export async function withReadOnlyLink<Result>(
  settings: ModbusSettings,
  context: ProbeContext,
  work: (ask: Ask) => Promise<Result>,
): Promise<Result> {
  const link = linkTo(settings, context);
  const master = new Master(link);
  const once: Ask = (read, unit = settings.unit) =>
    new Promise((resolve) => {
      link.broken = () => resolve('broken');
      link.whenClear(() =>
        master.ask(unit, read, settings.timeout, (outcome) => {
          if (!('reason' in outcome)) resolve(outcome);
          else if (outcome.miss === 'hung-up') resolve(once(read, unit));
          else if (outcome.cause === 'refused-connection') resolve('broken');
          else resolve(outcome.refused === undefined || outcome.miss === 'silent' ? 'silent' : 'refused');
        }),
      );
    });
  try {
    // The link breaks when it reopens a port that has long been silent, so try a broken read once more.
    return await work(async (read, unit) => {
      const outcome = await once(read, unit);
      if (outcome !== 'broken') return outcome;
      await until(context, () => false, RECONNECT_MS);
      return once(read, unit);
    });
  } finally {
    await link.close();
  }
}

export const isAnswer = (outcome: Awaited<ReturnType<Ask>>): boolean => outcome !== 'silent' && outcome !== 'broken';

export function firstToAnswer(settings: ModbusSettings, units: number[], context: ProbeContext) {
  return withReadOnlyLink(settings, context, async (ask) => {
    for (const unit of units) {
      const outcome = await ask(ANY_READ, unit);
      if (outcome !== 'silent') return outcome === 'broken' ? undefined : unit;
    }
    return undefined;
  });
}
