import type { Series } from "../solver/plot.ts";

const MOST_BUCKETS = 512;

/** What a bucket holds for each column: the time and value of its lowest point, then its highest. */
const BUCKET_VALUES = 4;

/**
 * Time series of any length in bounded memory, for plots. Once there are too many rows, it keeps
 * the extremes of each bucket of rows, so that neither a spike nor an envelope is lost to aliasing.
 */
export class History {
  readonly #stride: number;
  #buckets: Float64Array;
  #rows = 0;
  #rowsPerBucket = 1;

  constructor(columns: number) {
    this.#stride = BUCKET_VALUES * columns;
    this.#buckets = new Float64Array(MOST_BUCKETS * this.#stride);
  }

  /** Adds a row: the time, then the value of each column. */
  add(row: ArrayLike<number>): void {
    if (this.#rows === MOST_BUCKETS * this.#rowsPerBucket) this.#halve();
    const start = Math.floor(this.#rows / this.#rowsPerBucket) * this.#stride;
    const isNew = this.#rows++ % this.#rowsPerBucket === 0;
    for (let at = start, column = 1; at < start + this.#stride; at += BUCKET_VALUES, column++) {
      this.#include(at, row[0], row[column], isNew);
    }
  }

  series(name: string, column: number): Series {
    const [x, y]: number[][] = [[], []];
    const used = this.#used();
    for (let at = BUCKET_VALUES * column; at < used.length; at += this.#stride) {
      const [first, second] = used[at] <= used[at + 2] ? [at, at + 2] : [at + 2, at];
      for (const point of used[first] === used[second] ? [first] : [first, second]) {
        x.push(used[point]);
        y.push(used[point + 1]);
      }
    }
    return { name, x, y };
  }

  save(): Float64Array[] {
    return [Float64Array.of(this.#rows, this.#rowsPerBucket), this.#used()];
  }

  restore([counts, buckets]: Float64Array[]): void {
    [this.#rows, this.#rowsPerBucket] = counts;
    this.#buckets.set(buckets);
  }

  #used(): Float64Array {
    return this.#buckets.subarray(0, Math.ceil(this.#rows / this.#rowsPerBucket) * this.#stride);
  }

  #include(at: number, time: number, value: number, isNew: boolean): void {
    const buckets = this.#buckets;
    if (isNew || value < buckets[at + 1]) {
      buckets[at] = time;
      buckets[at + 1] = value;
    }
    if (isNew || value >= buckets[at + 3]) {
      buckets[at + 2] = time;
      buckets[at + 3] = value;
    }
  }

  #halve(): void {
    const old = this.#buckets;
    this.#buckets = new Float64Array(old.length);
    this.#rowsPerBucket *= 2;
    for (let from = 0; from < old.length; from += BUCKET_VALUES) {
      const bucket = Math.floor(from / this.#stride);
      const to = (bucket >> 1) * this.#stride + (from % this.#stride);
      this.#include(to, old[from], old[from + 1], bucket % 2 === 0);
      this.#include(to, old[from + 2], old[from + 3], false);
    }
  }
}
