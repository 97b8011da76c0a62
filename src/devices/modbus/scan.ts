import { byAddress, type Point } from './points.js';
import { holdsBits, type Items, type Job, TABLES } from './protocol.js';

/** The most unused addresses that one read may span. On a serial bus, more would take longer than a second request. */
const WIDEST_GAP = { bits: 128, registers: 8 };

interface ScanListener<P> {
  /** `items` start at address `first`. */
  read(points: readonly P[], items: Items, first: number): void;
  /** Every point has been read, at `startedAt` or later. */
  finished(startedAt: number): void;
  /** The unit refuses to read even this single address. Return true to go on without it. */
  unreadable(point: P): boolean;
}

/** Reads some points in as few requests as the unit accepts. A refused read is split in two until it is accepted. */
export class Scan<P extends Point> {
  readonly #points: readonly P[];
  #groups: P[][] = [];
  readonly #listener: ScanListener<P>;
  #jobs: Job[] = [];
  #index = 0;
  #startedAt: number | undefined;

  constructor(points: readonly P[], mostCoils: number | undefined, listener: ScanListener<P>) {
    this.#listener = listener;
    this.#points = points.toSorted(byAddress);
    this.limit(mostCoils);
  }

  /** Starts again, with no more than this many coils in a request. */
  limit(mostCoils: number = TABLES.coil.mostPerRead): void {
    this.#groups = [];
    for (const point of this.#points) {
      const group = this.#groups.at(-1);
      if (group && fits(group, point, mostCoils)) group.push(point);
      else this.#groups.push([point]);
    }
    this.restart();
  }

  /** The requests of one whole scan. */
  get requests(): Job['request'][] {
    return this.#jobs.map((job) => job.request);
  }

  /** Forgets any half-finished scan and what the unit refused, because the unit may have been replaced. */
  restart(): void {
    this.#jobs = this.#groups.map((group) => this.#jobFor(group));
    this.#index = 0;
    this.#startedAt = undefined;
  }

  next(): Job | undefined {
    return this.#jobs[this.#index];
  }

  #jobFor(points: readonly P[]): Job {
    const [first, last] = [points[0], points.at(-1)] as [P, P];
    return {
      request: { code: TABLES[first.table].readCode, address: first.address, count: last.address - first.address + 1 },
      answered: (items, sentAt) => {
        const jobs = this.#jobs;
        this.#listener.read(points, items, first.address);
        if (jobs === this.#jobs) this.#advance(sentAt);
      },
      refused: (sentAt) => {
        if (first.address < last.address) {
          const cut = cutOf(points);
          this.#jobs.splice(this.#index, 1, this.#jobFor(points.slice(0, cut)), this.#jobFor(points.slice(cut)));
          return true;
        }
        if (!this.#listener.unreadable(first)) return false;
        this.#advance(sentAt);
        return true;
      },
    };
  }

  #advance(sentAt: number): void {
    const startedAt = this.#startedAt ?? sentAt;
    this.#index = (this.#index + 1) % this.#jobs.length;
    this.#startedAt = this.#index ? startedAt : undefined;
    if (this.#index === 0) this.#listener.finished(startedAt);
  }
}

function fits(group: readonly Point[], { table, address }: Point, mostCoils: number): boolean {
  const [first, last] = [group[0], group.at(-1)] as [Point, Point];
  return (
    table === first.table &&
    address - first.address < (table === 'coil' ? mostCoils : TABLES[table].mostPerRead) &&
    address - last.address - 1 <= WIDEST_GAP[holdsBits(table) ? 'bits' : 'registers']
  );
}

/** Bits as they would be with their bytes in the other order. */
export const bytesReversed = (bits: Items): Items =>
  bits.map((_, index) => bits[bits.length - 8 - (index & ~7) + (index & 7)] ?? false);

/** Chooses where to split a refused read: at the widest gap, or at the one nearest the middle if several are equal. */
function cutOf(points: readonly Point[]): number {
  const scores = points.map(({ address }, index) => {
    const gap = address - (points[index - 1]?.address ?? address);
    return gap * points.length - Math.abs(index - points.length / 2);
  });
  return scores.indexOf(Math.max(...scores));
}
