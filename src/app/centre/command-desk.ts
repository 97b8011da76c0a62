import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { DWELL_MS } from '../../base/platform/settings.js';
import type { Clock } from '../../base/time/clock.js';
import type { Command } from '../../world/commands.js';
import { parsePayload, VERSION } from './protocol.js';

/** A ticket lasts long enough for a person to paste it into a command by hand. */
const TICKET_LIFE_MS = 30_000;
const MOST_BYTES = 1024;
const MOST_A_SECOND = 10;
/** Far fewer commands than this can be accepted in a ticket's life, so no id is forgotten while its ticket is valid. */
const MOST_IDS = 10_000;

const id = z.string().regex(/^[\w.:-]{1,64}$/, 'Use up to 64 letters, digits, ".", ":", "-" and "_"');
const common = {
  version: z.literal(VERSION).optional(),
  id,
  ticket: z.string("Quote the newest message on this platform's ticket topic"),
};
const requestSchema = z.discriminatedUnion('command', [
  z.strictObject({ ...common, command: z.literal('hold'), on: z.boolean() }),
  z.strictObject({
    ...common,
    command: z.literal('dwell'),
    ms: z.number().min(DWELL_MS.least).max(DWELL_MS.most),
    thisStop: z.boolean().optional(),
  }),
]);

export interface Refusal {
  refusal: 'disabled' | 'retained' | 'malformed' | 'repeated' | 'stale' | 'busy' | 'declined';
  reason: string;
}

export type Verdict = { id: string | null } & ({ command: Command } | Refusal);

/**
 * Decides which of the centre's commands reach the bench. It trusts no wall clock. Instead, a command proves that it is
 * recent by quoting a ticket that this run issued recently. A command from before a restart is therefore refused.
 */
export class CommandDesk {
  readonly #tickets = new Map<string, number>();
  readonly #ids = new Set<string>();
  #takenAt: number[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly enabled: boolean,
  ) {}

  issueTicket(): string {
    for (const ticket of this.#tickets.keys()) if (!this.#isFresh(ticket)) this.#tickets.delete(ticket);
    const ticket = randomBytes(8).toString('hex');
    this.#tickets.set(ticket, this.clock.now());
    return ticket;
  }

  judge(payload: Buffer, retained: boolean): Verdict {
    if (payload.length > MOST_BYTES)
      return { id: null, refusal: 'malformed', reason: `it is over ${MOST_BYTES} bytes` };
    const refuse = (refusal: Refusal['refusal'], reason: string) => ({ id: idIn(payload), refusal, reason });
    if (!this.enabled) return refuse('disabled', 'commands are off: start psdctl run with --mqtt-commands');
    if (retained) return refuse('retained', 'it is retained, and would come again at every connection');
    const parsed = parsePayload(payload, requestSchema);
    if (parsed.fault !== undefined) return refuse('malformed', parsed.fault);
    const request = parsed.value;
    if (this.#ids.has(request.id)) return refuse('repeated', 'a command with this id has been taken already');
    if (!this.#isFresh(request.ticket)) {
      return refuse('stale', `its ticket is over ${TICKET_LIFE_MS / 1000} s old, or not from this run`);
    }
    const now = this.clock.now();
    this.#takenAt = this.#takenAt.filter((at) => now - at < 1000);
    if (this.#takenAt.length >= MOST_A_SECOND) return refuse('busy', `over ${MOST_A_SECOND} commands came in a second`);

    this.#takenAt.push(now);
    this.#remember(request.id);
    const command: Command =
      request.command === 'hold'
        ? { action: 'hold', on: request.on }
        : { action: 'dwell', ms: request.ms, ...(request.thisStop && { thisStop: true }) };
    return { id: request.id, command };
  }

  #isFresh(ticket: string): boolean {
    const issuedAt = this.#tickets.get(ticket);
    return issuedAt !== undefined && this.clock.now() - issuedAt <= TICKET_LIFE_MS;
  }

  #remember(id: string): void {
    const [oldest] = this.#ids.add(id);
    if (oldest !== undefined && this.#ids.size > MOST_IDS) this.#ids.delete(oldest);
  }
}

/** Finds the command's id, so that the answer can quote it even if the rest of the command is wrong. */
function idIn(payload: Buffer): string | null {
  const parsed = parsePayload(payload, z.object({ id }));
  return parsed.fault === undefined ? parsed.value.id : null;
}
