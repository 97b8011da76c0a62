import { z } from 'zod';
import { MOST_DOORS } from '../../base/signals/names.js';
import { CASE_NAMES, type Command } from '../../world/commands.js';

const on = z.boolean();

/**
 * The controls that the page may send. They are fewer than the bench's commands on purpose. For example, a page that
 * could force any input could turn OVERRIDE on without confirming it.
 */
export const controlSchema = z.discriminatedUnion('action', [
  z.strictObject({ action: z.literal('hold'), on }),
  z.strictObject({ action: z.literal(['override', 'gapBypass', 'evacuate']), on, confirmed: z.boolean().optional() }),
  z.strictObject({ action: z.literal('reset') }),
  z.strictObject({ action: z.literal('case'), name: z.enum(CASE_NAMES) }),
  z.strictObject({ action: z.literal('sendTrain') }),
  z.strictObject({ action: z.literal('press'), button: z.enum(['close', 'reopen']) }),
  z.strictObject({ action: z.literal('link'), link: z.enum(['twc', 'radio', 'io']), up: z.boolean() }),
  z.strictObject({ action: z.literal('obstruct'), door: z.int().min(1).max(MOST_DOORS), on }),
  z.strictObject({ action: z.literal('gap'), on }),
  z.strictObject({ action: z.literal('blockLine'), on }),
]);

export type Control = z.output<typeof controlSchema>;

export function reasonToRefuse(control: Control): string | undefined {
  const guarded = control.action === 'override' || control.action === 'gapBypass' || control.action === 'evacuate';
  return guarded && control.on && !control.confirmed ? `turning ${control.action} on must be confirmed` : undefined;
}

export function commandFor(control: Control): Command {
  switch (control.action) {
    case 'override':
    case 'gapBypass':
    case 'evacuate':
      return { action: control.action, on: control.on };
    case 'obstruct':
      return { action: 'obstruct', door: control.door, ...(control.on ? {} : { times: 0 }) };
    case 'gap':
      return { action: 'force', signal: 'GAP', value: control.on ? true : null };
    case 'blockLine':
      return { action: 'force', signal: 'LAT', value: control.on ? false : null };
    default:
      return control;
  }
}
