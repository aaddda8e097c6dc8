import { compute } from "./instance.ts";

/** Filters of one length, which are all applied to a stretch of a signal. */
export class FilterBank {
  readonly length: number;
  readonly #count: number;
  readonly #weights: Float64Array;

  constructor(filters: readonly Float64Array[]) {
    [this.#count, this.length] = [filters.length, filters[0].length];
    this.#weights = new Float64Array(this.#count * this.length);
    filters.forEach((filter, i) => this.#weights.set(filter, i * this.length));
  }

  /** For each of `starts`, every filter's output from there, and from one sample later. */
  apply(signal: Float64Array, starts: readonly number[]): [now: number[], next: number[]][] {
    const pairs = new Float64Array(2 * signal.length);
    for (let n = 0; n < signal.length; n++) {
      pairs[2 * n] = signal[n];
      pairs[2 * n + 1] = signal[n + 1] ?? 0;
    }
    const count = this.#count;
    return starts.map((start) => {
      const both = compute(
        [this.#weights, pairs],
        new Float64Array(2 * count),
        (kernels, [a, x, y]) => kernels.matvec(a, count, this.length, x + 16 * start, y),
      );
      const lane = (which: number): number[] =>
        Array.from({ length: count }, (_, i) => both[2 * i + which]);
      return [lane(0), lane(1)];
    });
  }
}
