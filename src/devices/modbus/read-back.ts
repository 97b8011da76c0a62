import type { Bit } from '../../base/signals/catalogue.js';
import { isPermissive, type OutputName } from '../../base/signals/names.js';
import type { DeviceListener } from '../../core/loop/device.js';
import type { Output, Outputs } from './outputs.js';
import { levelOf, namesOf, terminalOf } from './points.js';
import type { Items } from './protocol.js';
import { bytesReversed, Scan } from './scan.js';

/** Reads the outputs back, asks for any wrong ones to be written again, and raises and clears the alarms about them. */
export class ReadBack {
  readonly scan: Scan<Output>;
  /** When the last whole read-back began. Set it to an earlier time to make the next one come sooner. */
  at = 0;
  #wrong: Output[] = [];
  #wrongAt = Number.NEGATIVE_INFINITY;
  #unreadable: Output | undefined;

  /** The permissive outputs that were wrong when last read. One is `stuck` if it was still wrong after a rewrite. */
  readonly #mismatches = new Map<Output, 'once' | 'stuck'>();

  constructor(
    outputs: Outputs,
    periodMs: number,
    private readonly listener: () => DeviceListener | undefined,
    finished: (at: number) => void,
  ) {
    this.scan = new Scan(outputs.all, outputs.mostCoils, {
      read: (points, items, first) => {
        const proving = outputs.codeUnproved;
        const read = points.filter(({ known }) => known !== undefined);
        const wrongIn = (all: Items) =>
          read.filter((output) => output.known !== levelOf(output, all[output.address - first]));
        const wrong = wrongIn(items);
        if (wrong[0]?.table === 'coil' && items.length > 8 && !wrongIn(bytesReversed(items)).length) {
          // Some boards send their bytes in reverse order. Reading one byte at a time avoids that, and still shows a
          // real fault.
          outputs.mostCoils = 8;
          this.scan.limit(8);
          return;
        }
        if (points.some(({ signal }) => signal === 'ATC')) outputs.codeUnproved = false;
        const stuckChanges = read.flatMap((output) => this.#trackMismatch(output, wrong.includes(output)));
        this.#wrong.push(...wrong);
        // While ATC is being proved off, a stuck output is not rewritten, or that would repeat for ever. The periodic
        // read-back still rewrites it once each period.
        const again = wrong.filter((output) => !proving || this.#mismatches.get(output) !== 'stuck');
        if (again.length) outputs.markWrong(again);
        for (const [output, level] of stuckChanges) listener()?.stuck?.(output, level);
      },
      unreadable: (output) => {
        this.#unreadable ??= output;
        if (output.signal === 'ATC') outputs.codeUnproved = false;
        return true;
      },
      finished: (at) => {
        this.#report(at, periodMs);
        finished(at);
      },
    });
  }

  #trackMismatch(output: Output, wrong: boolean): [OutputName, Bit | null][] {
    const before = this.#mismatches.get(output);
    const signal = output.signal as OutputName;
    if (!wrong) this.#mismatches.delete(output);
    else if (isPermissive(signal)) this.#mismatches.set(output, before ? 'stuck' : 'once');
    if (before === (wrong ? 'once' : 'stuck')) return [[signal, wrong ? (output.known ? 0 : 1) : null]];
    return [];
  }

  #report(at: number, periodMs: number): void {
    const wrong = this.#wrong.splice(0);
    if (wrong.length) {
      this.#wrongAt = at;
      this.listener()?.alarm(
        'read-back',
        `${namesOf(wrong)} changed without our order. Writing again. Look for a power cut or a second master.`,
      );
    } else if (at - this.#wrongAt >= periodMs) this.listener()?.alarm('read-back', null);

    const unreadable = this.#unreadable && terminalOf(this.#unreadable);
    this.listener()?.alarm(
      'no-read-back',
      unreadable ? `${unreadable} cannot be read back, so a power cut could go unnoticed.` : null,
    );
    this.#unreadable = undefined;
    this.at = [...this.#mismatches.values()].includes('once') ? Number.NEGATIVE_INFINITY : at;
  }
}
