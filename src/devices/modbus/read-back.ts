import type { Bit } from '../../base/signals/catalogue.js';
import { isPermissive, type OutputName } from '../../base/signals/names.js';
import type { DeviceListener } from '../../core/loop/device.js';
import type { Output, Outputs } from './outputs.js';
import { levelOf, namesOf, terminalOf } from './points.js';
import type { Items } from './protocol.js';
import { bytesReversed, Scan } from './scan.js';

/** Reads outputs back, has those that are wrong written again, and keeps the alarms about them. */
export class ReadBack {
  readonly scan: Scan<Output>;
  /** When the last whole read-back began. Setting it back brings the next one forward. */
  at = 0;
  #wrong: Output[] = [];
  #wrongAt = Number.NEGATIVE_INFINITY;
  #unreadable: Output | undefined;

  /** Permissive outputs that read wrong when last read. One is stuck if it had been written again by then. */
  readonly #doubted = new Map<Output, 'once' | 'stuck'>();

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
          // Some boards give their bytes backwards. One byte at a time has no order, and shows a true fault just as well.
          outputs.mostCoils = 8;
          this.scan.limit(8);
          return;
        }
        if (points.some(({ signal }) => signal === 'ATC')) outputs.codeUnproved = false;
        const news = read.flatMap((output) => this.#judge(output, wrong.includes(output)));
        this.#wrong.push(...wrong);
        // One that is stuck is written again once a period, and not for ever.
        const again = wrong.filter((output) => !proving || this.#doubted.get(output) !== 'stuck');
        if (again.length) outputs.found(again);
        for (const [output, level] of news) listener()?.stuck?.(output, level);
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

  #judge(output: Output, wrong: boolean): [OutputName, Bit | null][] {
    const before = this.#doubted.get(output);
    const signal = output.signal as OutputName;
    if (!wrong) this.#doubted.delete(output);
    else if (isPermissive(signal)) this.#doubted.set(output, before ? 'stuck' : 'once');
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
    this.at = [...this.#doubted.values()].includes('once') ? Number.NEGATIVE_INFINITY : at;
  }
}
