/** A set of combinations of variables, as a node of a binary decision diagram. Equal sets are the same number. */
export type Bdd = number;
export const NONE: Bdd = 0;
export const ALL: Bdd = 1;

const LEAF = 2 ** 30;
const CACHE_BITS = 20;
const hash = (a: number, b: number, c: number) =>
  Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) + c, 0xc2b2ae35);

/**
 * A store of binary decision diagrams (BDDs). They let the search handle millions of states and inputs at once, with no
 * approximation. Each variable is a number, and the lowest number is nearest the root.
 */
export class Bdds {
  /** Each node takes four cells: its variable, its two branches, and the next node in its hash bucket. */
  #nodes = new Int32Array(4 << 16);
  #buckets = new Int32Array(1 << 16);
  #count = 2;
  /** A cache of recent results. Each entry is three operands and their result, and may overwrite an older entry. */
  readonly #cache = new Int32Array(4 << CACHE_BITS);

  constructor() {
    this.#nodes.set([LEAF, NONE, NONE, 0, LEAF, ALL, ALL, 0]);
  }

  variable = (variable: number): Bdd => this.#node(variable, NONE, ALL);
  not = (a: Bdd): Bdd => this.choose(a, NONE, ALL);
  and = (...sets: Bdd[]): Bdd => sets.reduce((a, b) => this.choose(a, b, NONE), ALL);
  or = (...sets: Bdd[]): Bdd => sets.reduce((a, b) => this.choose(a, ALL, b), NONE);
  same = (a: Bdd, b: Bdd): Bdd => this.choose(a, b, this.not(b));
  /** Returns the set in which all of these variables are 1. `andExists` takes its list of variables in this form. */
  cube = (variables: Iterable<number>): Bdd =>
    [...variables].sort((a, b) => b - a).reduce((rest, each) => this.#node(each, NONE, rest), ALL);

  /** If-then-else: returns the set that equals `yes` where `test` holds, and `no` elsewhere. */
  choose(test: Bdd, yes: Bdd, no: Bdd): Bdd {
    if (test === ALL || yes === no) return yes;
    if (test === NONE) return no;
    if (yes === ALL && no === NONE) return test;
    if (test === yes) return this.choose(test, ALL, no);
    if (test === no) return this.choose(test, yes, NONE);
    const known = this.#recall(test, yes, no);
    if (known >= 0) return known;
    const top = Math.min(this.#top(test), this.#top(yes), this.#top(no));
    const low = this.choose(this.#branch(test, top, 1), this.#branch(yes, top, 1), this.#branch(no, top, 1));
    const high = this.choose(this.#branch(test, top, 2), this.#branch(yes, top, 2), this.#branch(no, top, 2));
    return this.#keep(test, yes, no, this.#node(top, low, high));
  }

  /** Returns the set in which both `a` and `b` hold for some values of the variables in `forget`. */
  andExists(a: Bdd, b: Bdd, forget: Bdd): Bdd {
    if (a === NONE || b === NONE) return NONE;
    const top = Math.min(this.#top(a), this.#top(b));
    if (top === LEAF) return ALL;
    let cube = forget;
    while (this.#top(cube) < top) cube = this.#nodes[4 * cube + 2] as Bdd;
    if (cube === ALL) return this.choose(a, b, NONE);
    const known = this.#recall(a, b, -cube);
    if (known >= 0) return known;
    const forgets = this.#top(cube) === top;
    const low = this.andExists(this.#branch(a, top, 1), this.#branch(b, top, 1), cube);
    if (forgets && low === ALL) return ALL;
    const high = this.andExists(this.#branch(a, top, 2), this.#branch(b, top, 2), cube);
    return this.#keep(a, b, -cube, forgets ? this.choose(low, ALL, high) : this.#node(top, low, high));
  }

  /** Replaces each variable with the set that `by` returns for it. If `by` returns undefined, the variable stays. */
  substitute(set: Bdd, by: (variable: number) => Bdd | undefined): Bdd {
    return this.#fold<Bdd>(
      set,
      (leaf) => leaf,
      (top, low, high) => this.choose(by(top) ?? this.variable(top), high, low),
    );
  }

  support(set: Bdd): Set<number> {
    const found = new Set<number>();
    this.#fold<unknown>(
      set,
      () => 0,
      (top) => found.add(top),
    );
    return found;
  }

  /** Counts the members of the set, given the total number of variables. */
  count(set: Bdd, variables: number): number {
    return (
      this.#fold<number>(
        set,
        (leaf) => leaf,
        (_, low, high) => (low + high) / 2,
      ) *
      2 ** variables
    );
  }

  /** Picks the member of the set that differs least from `like`. Both are given as the variables that are 1. */
  pick(set: Bdd, like: ReadonlySet<number>): Set<number> {
    type Changes = number[] | undefined;
    const fewest = this.#fold<Changes>(
      set,
      (leaf) => (leaf ? [] : undefined),
      (top, low, high) => {
        const [kept, other] = like.has(top) ? [high, low] : [low, high];
        return kept && (!other || kept.length <= other.length + 1) ? kept : other && [top, ...other];
      },
    );
    const on = new Set(like);
    for (const variable of fewest ?? []) if (!on.delete(variable)) on.add(variable);
    return on;
  }

  #fold<Result>(
    set: Bdd,
    leaf: (leaf: Bdd) => Result,
    join: (top: number, low: Result, high: Result) => Result,
  ): Result {
    const known = new Map([NONE, ALL].map((each) => [each, leaf(each)]));
    const visit = (at: Bdd): Result => {
      const top = this.#top(at);
      if (!known.has(at)) known.set(at, join(top, visit(this.#branch(at, top, 1)), visit(this.#branch(at, top, 2))));
      return known.get(at) as Result;
    };
    return visit(set);
  }

  #top(set: Bdd): number {
    return this.#nodes[4 * set] as number;
  }

  #branch(set: Bdd, variable: number, side: 1 | 2): Bdd {
    return this.#nodes[4 * set] === variable ? (this.#nodes[4 * set + side] as Bdd) : set;
  }

  #recall(a: number, b: number, c: number): Bdd {
    const cache = this.#cache;
    const slot = 4 * (hash(a, b, c) >>> (32 - CACHE_BITS));
    return cache[slot] === a && cache[slot + 1] === b && cache[slot + 2] === c ? (cache[slot + 3] as Bdd) : -1;
  }

  #keep(a: number, b: number, c: number, result: Bdd): Bdd {
    const slot = 4 * (hash(a, b, c) >>> (32 - CACHE_BITS));
    this.#cache[slot] = a;
    this.#cache[slot + 1] = b;
    this.#cache[slot + 2] = c;
    this.#cache[slot + 3] = result;
    return result;
  }

  #node(variable: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const nodes = this.#nodes;
    for (let at = this.#buckets[this.#bucket(variable, low, high)] as Bdd; at; at = nodes[4 * at + 3] as Bdd) {
      if (nodes[4 * at] === variable && nodes[4 * at + 1] === low && nodes[4 * at + 2] === high) return at;
    }
    if (this.#count === this.#buckets.length) this.#grow();
    const made = this.#count++;
    this.#nodes[4 * made] = variable;
    this.#nodes[4 * made + 1] = low;
    this.#nodes[4 * made + 2] = high;
    this.#addToBucket(made);
    return made;
  }

  #bucket(variable: number, low: Bdd, high: Bdd): number {
    return hash(variable, low, high) >>> (Math.clz32(this.#buckets.length) + 1);
  }

  #addToBucket(node: Bdd): void {
    const bucket = this.#bucket(this.#top(node), this.#nodes[4 * node + 1] as Bdd, this.#nodes[4 * node + 2] as Bdd);
    this.#nodes[4 * node + 3] = this.#buckets[bucket] as Bdd;
    this.#buckets[bucket] = node;
  }

  #grow(): void {
    if (this.#count >= 2 ** 26) throw new Error('the states have outgrown the search');
    const nodes = new Int32Array(2 * this.#nodes.length);
    nodes.set(this.#nodes);
    this.#nodes = nodes;
    this.#buckets = new Int32Array(2 * this.#count);
    for (let node = 2; node < this.#count; node++) this.#addToBucket(node);
  }
}
