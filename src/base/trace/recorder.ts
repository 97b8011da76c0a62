// Writes a trace, which is the record of a run, to a file with one JSON record on each line. A slow or full disk never
// holds up the control loop.

import { close, fdatasync, openSync, statSync, write } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { codeOf, messageOf } from '../errors.js';
import { fileError } from '../files/text.js';
import type { Levels } from '../signals/names.js';
import { roundToMicrosecond } from '../time/duration.js';
import { RECORDS_LOST, type TraceHeader, type TraceListener, type TraceRecord } from './records.js';

const FLUSH_MS = 100;
const SYNC_MS = 1000;
/** This many records cover hours of stops, and take a few megabytes. */
const MOST_QUEUED = 50_000;
/** Keeps each turn of the event loop short when a backlog is written. */
const MOST_A_WRITE = 200;
/** A hung disk must not keep the process from ending. */
const CLOSE_WITHIN_MS = 5000;

/** A record's line in a trace file. */
export const formatRecord = (record: TraceRecord): string =>
  `${JSON.stringify({ ...record, t: roundToMicrosecond(record.t) })}\n`;

export const formatHeader = (header: TraceHeader): string => `${JSON.stringify(header)}\n`;

export interface TraceFile {
  /** Resolves with the number of bytes that were written. */
  write(bytes: Buffer): Promise<number>;
  sync(): Promise<void>;
  close(): Promise<void>;
}

/** Appends a trace to a new file, off the control loop. */
export class Recorder {
  readonly #file: TraceFile;
  readonly #onFault: (text: string | null) => void;
  #queue: TraceRecord[] = [];
  /** These bytes are kept when a write fails, so that the next write continues from exactly the same byte. */
  #unwritten: Buffer;
  #lost: { count: number; t: number; inputs: Levels; outputs: Levels } | undefined;
  #fault: string | null = null;
  #flushTimer: NodeJS.Timeout | undefined;
  #syncTimer: NodeJS.Timeout | undefined;
  #flushing: Promise<void> | undefined;
  #syncing: Promise<void> | undefined;
  #closing: Promise<void> | undefined;

  /** Throws InputError if the file exists or cannot be made. `onFault` gets `null` when writing works again. */
  constructor(file: string | TraceFile, header: TraceHeader, onFault: (text: string | null) => void) {
    this.#file = typeof file === 'string' ? createTraceFile(file) : file;
    this.#onFault = onFault;
    this.#unwritten = Buffer.from(formatHeader(header));
    this.#flushIn(0);
  }

  /** The record is queued and written later, so the caller must not change it afterwards. */
  readonly listener: TraceListener = (record) => {
    if (this.#closing) return;
    if (this.#lost || this.#queue.length >= MOST_QUEUED) this.#lose(record);
    else this.#queue.push(record);
    this.#flushIn(FLUSH_MS);
  };

  /** Writes what is queued and syncs it. Never rejects. */
  close(): Promise<void> {
    this.#closing ??= new Promise((resolve) => {
      const limit = setTimeout(() => {
        this.#report('the disk does not answer');
        resolve();
      }, CLOSE_WITHIN_MS);
      void this.#finish().then(() => {
        clearTimeout(limit);
        resolve();
      });
    });
    return this.#closing;
  }

  async #finish(): Promise<void> {
    clearTimeout(this.#flushTimer);
    clearTimeout(this.#syncTimer);
    await Promise.all([this.#flushing, this.#syncing]);
    await this.#flush();
    await this.#sync();
    await this.#file.close().catch((error) => this.#fail(error));
  }

  #lose(record: TraceRecord): void {
    const first = !this.#lost;
    this.#lost ??= { count: 0, t: 0, inputs: {}, outputs: {} };
    this.#lost.count++;
    this.#lost.t = record.t;
    if (record.kind === 'inputs' || record.kind === 'outputs') Object.assign(this.#lost[record.kind], record.set);
    if (first && !this.#fault) queueMicrotask(() => this.#report('the disk cannot keep up'));
  }

  #catchUp(): void {
    if (!this.#lost) return;
    const { count, t, inputs, outputs } = this.#lost;
    this.#lost = undefined;
    this.#queue.push(
      { t, kind: 'alarm', id: RECORDS_LOST, text: `${count} records before this one could not be written` },
      { t, kind: 'inputs', set: inputs },
      { t, kind: 'outputs', set: outputs },
      { t, kind: 'alarm', id: RECORDS_LOST, text: null },
    );
  }

  #flushIn(ms: number): void {
    this.#flushTimer ??= setTimeout(async () => {
      this.#flushing = this.#flush();
      await this.#flushing;
      this.#flushTimer = undefined;
      if (this.#closing) return;
      if (this.#unwritten.length || this.#queue.length) this.#flushIn(FLUSH_MS);
      this.#syncSoon();
    }, ms);
  }

  async #flush(): Promise<void> {
    let wrote = false;
    try {
      while (this.#unwritten.length || this.#queue.length) {
        if (!this.#unwritten.length) {
          this.#unwritten = Buffer.from(this.#queue.splice(0, MOST_A_WRITE).map(formatRecord).join(''));
        }
        this.#unwritten = this.#unwritten.subarray(await this.#file.write(this.#unwritten));
        wrote = true;
        if (!this.#queue.length) this.#catchUp();
      }
      if (wrote) this.#report(null);
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Syncing runs alongside the writes and does not hold them up, because an SD card can take seconds to sync. */
  #syncSoon(): void {
    this.#syncTimer ??= setTimeout(async () => {
      this.#syncTimer = undefined;
      if (this.#syncing) return this.#syncSoon();
      this.#syncing = this.#sync();
      await this.#syncing;
      this.#syncing = undefined;
    }, SYNC_MS);
  }

  #sync(): Promise<void> {
    return this.#file.sync().catch((error) => this.#fail(error));
  }

  #fail(error: unknown): void {
    this.#report(['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '') ? 'the disk is full' : messageOf(error));
  }

  #report(cause: string | null): void {
    if (cause === this.#fault) return;
    this.#fault = cause;
    this.#onFault(cause && `The trace is not being written: ${cause}`);
  }
}

function createTraceFile(file: string): TraceFile {
  let fd: number;
  let isDevice: boolean;
  try {
    // A device such as /dev/null has nothing to overwrite, or to sync.
    isDevice = statSync(file, { throwIfNoEntry: false })?.isCharacterDevice() ?? false;
    fd = openSync(file, isDevice ? 'a' : 'ax');
  } catch (error) {
    throw fileError(file, 'write', error);
  }
  void syncFolder(dirname(file));
  return {
    write: async (bytes) => (await promisify(write)(fd, bytes)).bytesWritten,
    sync: async () => (isDevice ? undefined : promisify(fdatasync)(fd)),
    close: () => promisify(close)(fd),
  };
}

/** A new file survives a power cut only after its folder has been synced. */
async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, 'r');
    await handle.sync().finally(() => handle.close());
  } catch {
    // Windows cannot open a folder.
  }
}
