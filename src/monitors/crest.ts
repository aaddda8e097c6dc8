/** The highest crest of an evenly sampled signal. Long steps alone would miss it by percents. */
export class Crest {
  /** The last two samples, then the highest crest and its second difference over its height. */
  readonly state = Float64Array.of(NaN, NaN, 0, 0);

  add(after: number): void {
    const [before, middle, highest] = this.state;
    this.state.set([middle, after]);
    if (!(middle > before && middle >= after)) return;
    const bend = 2 * middle - before - after;
    const top = middle + (after - before) ** 2 / (8 * bend);
    if (top > highest) this.state.set([top, bend / top], 2);
  }

  /** The top of the parabola through three samples. */
  get height(): number {
    return this.state[2];
  }

  /** How far that may miss the true top, relative to it. The factor is 0.07 for a Gaussian and 0.023 for a sinusoid, at short steps. */
  get error(): number {
    return 0.1 * this.state[3] ** 2;
  }
}
