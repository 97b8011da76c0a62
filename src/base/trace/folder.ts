import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../errors.js';
import { makeFolder } from '../files/text.js';
import { formatRecord, Recorder } from './recorder.js';
import type { TraceHeader, TraceListener, TraceRecord } from './records.js';

/** The allowed disk space is shared between about this many files. */
const FILES = 10;
/** Matches our trace files. The leading number gives their order, because a Pi has no battery clock to trust. */
const TRACE_FILE_NAME = /^(\d{6,})-\d{8}-\d{6}\.jsonl$/;

/**
 * Records without end in limited disk space. It starts a new file when one is full, and deletes the oldest. Each file
 * is a complete trace that can be opened by itself.
 */
export class TraceFolder {
  readonly #currentState = new Map<string, TraceRecord>();
  #recorder: Recorder | undefined;
  #tidying: Promise<unknown> = Promise.resolve();
  #bytes = 0;

  static async open(folder: string, keepBytes: number, header: TraceHeader, onFault: (text: string | null) => void) {
    const newest = (await filesIn(makeFolder(folder)))[0]?.number ?? 0;
    const traces = new TraceFolder(folder, keepBytes, header, onFault, newest);
    // Old files are deleted before the new one is made, because the disk may be full.
    await traces.#prune();
    traces.#recorder = traces.#nextFile(header);
    return traces;
  }

  private constructor(
    private readonly folder: string,
    private readonly keepBytes: number,
    private readonly header: TraceHeader,
    private readonly onFault: (text: string | null) => void,
    private number: number,
  ) {}

  readonly listener: TraceListener = (record) => {
    // A full file is changed between trains while ATC is on, because nothing is then latched or under way that the next
    // file would need. At twice the full size, it is changed anyway.
    const full = this.#bytes / (this.keepBytes / FILES);
    if (full >= 2 || (full >= 1 && this.#isAtRest && record.kind === 'inputs')) this.#startNewFile(record.t);
    this.#recorder?.listener(record);
    this.#bytes += Buffer.byteLength(formatRecord(record));
    this.#note(record);
  };

  async close(): Promise<void> {
    await Promise.all([this.#recorder?.close(), this.#tidying]);
  }

  get #isAtRest(): boolean {
    const [inputs, outputs] = [this.#currentState.get('inputs'), this.#currentState.get('outputs')];
    return inputs?.kind === 'inputs' && inputs.set.OCC === 0 && outputs?.kind === 'outputs' && outputs.set.ATC === 1;
  }

  /** Remembers the current state, which each new file must start with. */
  #note(record: TraceRecord): void {
    const before = this.#currentState.get(record.kind);
    if (record.kind === 'inputs' || record.kind === 'outputs') {
      const set = { ...(before && 'set' in before && before.set), ...record.set };
      this.#currentState.set(record.kind, { t: record.t, kind: record.kind, set });
    } else if (record.kind === 'alarm') {
      if (record.text === null) this.#currentState.delete(`alarm ${record.id}`);
      else this.#currentState.set(`alarm ${record.id}`, record);
    } else if (['settings', 'train', 'withheld'].includes(record.kind)) this.#currentState.set(record.kind, record);
  }

  #startNewFile(t: number): void {
    const closing = this.#recorder?.close();
    const { latched: _, ...header } = this.header;
    this.#bytes = 0;
    try {
      this.#recorder = this.#nextFile(header);
      for (const record of this.#currentState.values()) this.#recorder.listener({ ...record, t });
      queueMicrotask(() => this.onFault(null));
    } catch (error) {
      this.#recorder = undefined;
      queueMicrotask(() => this.onFault(`The trace is not being written: ${messageOf(error)}`));
    }
    this.#tidying = Promise.all([this.#tidying, closing]).then(() => this.#prune(this.number));
  }

  #nextFile(header: TraceHeader): Recorder {
    const date = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
    const name = `${String(++this.number).padStart(6, '0')}-${date}.jsonl`;
    return new Recorder(join(this.folder, name), header, this.onFault);
  }

  /** Deletes the oldest files, leaving room for the current file to grow to its largest size. */
  async #prune(current?: number): Promise<void> {
    let room = this.keepBytes * (1 - 2 / FILES);
    for (const { path, number } of await filesIn(this.folder).catch(() => [])) {
      if (number === current) continue;
      const { size = 0, blocks = 0 } = (await stat(path).catch(() => undefined)) ?? {};
      room -= Math.max(size, 512 * blocks);
      if (room < 0) await rm(path, { force: true }).catch(() => {});
    }
  }
}

/** Lists the trace files that TraceFolder made, newest first. Other files are ignored. */
async function filesIn(folder: string): Promise<{ path: string; number: number }[]> {
  return (await readdir(folder))
    .flatMap((name) =>
      TRACE_FILE_NAME.test(name) ? { path: join(folder, name), number: Number.parseInt(name, 10) } : [],
    )
    .sort((a, b) => b.number - a.number);
}
