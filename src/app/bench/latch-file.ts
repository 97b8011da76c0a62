import { createHash } from 'node:crypto';
import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fdatasync,
  mkdirSync,
  openSync,
  realpathSync,
  statSync,
  writeSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { codeOf, messageOf } from '../../base/errors.js';
import { readText } from '../../base/files/text.js';
import type { Platform } from '../../base/platform/settings.js';
import { DWELL_OWED, latchesOf } from '../../core/latches.js';
import { type LatchStore, RELAY_LATCH } from '../../core/loop/loop.js';
import { Logic } from '../../core/scan/logic.js';

const FORMAT = { format: 'psdctl-state', version: 1 } as const;
const schema = z.object({
  format: z.literal(FORMAT.format),
  version: z.literal(FORMAT.version),
  latched: z.array(z.string()),
});
const FLUSH_MS = 200;
const TIDY_MS = 50;
const MOST_BYTES = 64 * 1024;

/** Returns the default state file. Each rig file has its own, whichever folder psdctl is run from. */
export function usualLatchFile(rigFile: string): string {
  const { STATE_DIRECTORY, XDG_STATE_HOME } = process.env;
  const folder = STATE_DIRECTORY?.split(':')[0] || join(XDG_STATE_HOME || join(homedir(), '.local/state'), 'psdctl');
  const path = existsSync(rigFile) && statSync(rigFile).isFile() ? realpathSync(rigFile) : rigFile;
  return join(
    folder,
    `${basename(path).slice(0, 80)}.${createHash('sha256').update(path).digest('hex').slice(0, 12)}.json`,
  );
}

/**
 * Keeps the latches in a file, so that they survive a kill or a power cut. The file is overwritten in place, which
 * takes microseconds and survives the end of the process. It is flushed to the disk in the background. If a power cut
 * interrupts a write, the file is unreadable, and every latch then counts as set.
 */
export class LatchFile implements LatchStore {
  readonly found: string[] = [];
  /** What is wrong with the file, for the person at the bench. */
  readonly warnings: string[] = [];
  readonly #unwritable: string | undefined;
  #onFault: (text: string | null) => void = () => {};
  #kept: readonly string[] = [];
  #wanted: readonly string[] = [];
  #ending: NodeJS.Timeout | undefined;
  #fd: number | undefined;
  #length = 0;
  #flush: NodeJS.Timeout | undefined;

  /** `all` lists the latches that count as set if the file is unreadable. */
  constructor(
    readonly file: string,
    all: readonly string[],
  ) {
    let readable = true;
    try {
      if (statSync(file, { throwIfNoEntry: false })) {
        if (!statSync(file).isFile()) throw new Error('it is not a file');
        const text = readText(file, MOST_BYTES);
        this.found.push(...schema.parse(JSON.parse(text)).latched);
        // A later release may have saved a latch that this one does not know. It must not be ignored.
        if (this.found.some((name) => ![...all, DWELL_OWED].includes(name) && !/^\w+-\d+$/.test(name)))
          throw new Error('unknown latch');
      }
    } catch (error) {
      readable = codeOf(error) === 'ENOTDIR';
      if (!readable) {
        this.found.splice(0, this.found.length, ...all);
        this.warnings.push(`${file} cannot be read, so every latch counts as set. Inspect the platform, then reset.`);
      }
    }
    try {
      if (existsSync(file) && !statSync(file).isFile()) throw new Error('it is not a file');
      mkdirSync(dirname(file), { recursive: true });
      // Keep a copy, because the user may have named some other file by mistake.
      if (!readable && existsSync(file)) copyFileSync(file, `${file}.${Date.now()}.unreadable`);
      this.#fd = openSync(file, constants.O_RDWR | constants.O_CREAT);
      this.#length = statSync(file).size;
      this.#write(this.found);
    } catch (error) {
      this.#fd = undefined;
      this.#unwritable = this.#fault(error);
    }
  }

  /** Reports the file's faults as alarms on the bench. Call it once the bench has started. */
  alarmOn(bench: { alarm(id: string, text: string | null): void }): void {
    this.#onFault = (fault) => bench.alarm('state', fault);
    if (this.#unwritable) this.#onFault(this.#unwritable);
  }

  /**
   * A new latch is written at once. A cleared latch is written later, so that the write cannot delay the speed code.
   */
  keep(latched: readonly string[]): void {
    if (latched === this.#wanted) return;
    this.#wanted = latched;
    const kept = this.#kept;
    if (latched.some((name) => !kept.includes(name))) this.#catchUp();
    else if (latched.length < kept.length) this.#ending ??= setTimeout(() => this.#catchUp(), TIDY_MS).unref();
  }

  #catchUp(): void {
    clearTimeout(this.#ending);
    this.#ending = undefined;
    if (this.#fd === undefined) return;
    try {
      this.#write(this.#wanted);
      this.#onFault(null);
    } catch (error) {
      this.#onFault(this.#fault(error));
    }
  }

  async close(): Promise<void> {
    if (this.#ending) this.#catchUp();
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd === undefined) return;
    await new Promise((resolve) => fdatasync(fd, resolve));
    closeSync(fd);
  }

  #write(latched: readonly string[]): void {
    const fd = this.#fd as number;
    // Pad with spaces to the old length, so that a single write replaces all of the old text.
    const text = `${JSON.stringify({ ...FORMAT, latched }).padEnd(this.#length - 1)}\n`;
    if (writeSync(fd, text, 0) < text.length) throw new Error('the disk is full');
    this.#length = text.length;
    this.#kept = latched;
    this.#flush ??= setTimeout(() => {
      this.#flush = undefined;
      if (this.#fd !== undefined) fdatasync(fd, (error) => error && this.#onFault(this.#fault(error)));
    }, FLUSH_MS).unref();
  }

  #fault(error: unknown): string {
    return `Latches will not outlast a restart, as ${this.file} cannot be written: ${messageOf(error)}. Give --state a file that can be`;
  }
}

/** The latches to assume when the file cannot be read. A latch that could open doors when restored is left out. */
export const everyLatch = (rig: Platform): string[] => [
  ...latchesOf(new Logic(rig)).flatMap(({ name, opensDoors }) => (opensDoors ? [] : name)),
  RELAY_LATCH,
];
