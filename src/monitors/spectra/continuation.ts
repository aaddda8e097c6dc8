/**
 * Continues Fourier sums past the end of a run.
 *
 * Once a port's pulse is over, the fields are a sum of damped modes. So all of their values obey one
 * recurrence, u(n) = Σ aₖ u(n − k), and the rest of a sum is a combination of its latest terms. The aₖ are
 * fitted to the values themselves, and so hold the modes that no port sees too.
 */
import { type Complex, exp, minus, over, plus, scaled, times } from "../../base/complex.ts";
import { addMultiple } from "../../element/matrix.ts";
import { leastSquares } from "../../numerics/fits.ts";
import { slowestCrossing } from "../../physics/ports/medium.ts";
import type { Solution, Transform } from "../../solver/solution.ts";

/** Running sums, with the frequencies and the number of their values. */
interface Track {
  transform: Transform;
  frequencies: readonly number[];
  size: number;
  /** What makes the values of each point alike in size. Without these, the track has no say in the fit. */
  scales?: readonly number[];
  /** The latest terms since the pulse, newest first. */
  recent: Float64Array[];
}

/** Widths after the pulse's peak, where it is down to 5e-6. */
const PULSE_OVER = 3.5;

/** The terms that are fitted. The recurrence spans a share of them, and the rest give it its equations. */
const TERMS = { least: 6, most: 32, spanned: 0.7 };

/** 128 MB. Larger monitors are not continued. */
const MOST_KEPT = 2 ** 24;

/** The values of a term are folded into so many. It is prime, so that each gets every component of the fields. */
const SKETCH = 23;

/** Directions below this share of the terms are left out, since single precision does not hold them. */
const NOISE = 1e-8;

/** Checks are this share of the time so far apart, and so many in a row must find no change. */
const CHECK_SPACING = 0.05;
const CALM_CHECKS = 2;

/**
 * The share by which a sum may change from check to check, and over the life of the ringing at that rate.
 * The second is what a resonance loses if it is cut off at 2e-5 of its energy.
 */
const CHANGE = { perCheck: 5e-4, perLife: 4.5e-3 };

export class Continuation {
  /** Whether the sums had settled and have been continued, so that the end cuts nothing off. */
  isDone = false;
  #isPossible: boolean;
  readonly #tracks: Track[] = [];
  /** How many checks in a row have passed. */
  #calm = 0;
  /** The step, the change, the energy, the aₖ and the sketches of the continued sums at the latest check. */
  #checked = 0;
  #change = NaN;
  #energy = 0;
  #recurrence: Float64Array = new Float64Array(0);
  #earlier: Float64Array = new Float64Array(0);

  /** The terms are at every `stride`-th step from the start. */
  constructor(
    private readonly solution: Solution,
    private readonly stride: number,
    isWanted: boolean,
  ) {
    this.#isPossible = isWanted && Boolean(solution.problem.openEnded);
  }

  /** It waits until the pulse has crossed the mesh, since no fit foresees a wave that has yet to arrive. */
  get isSettled(): boolean {
    const { time, problem } = this.solution;
    return this.#calm >= CALM_CHECKS && time >= this.#pulseOver + slowestCrossing(problem);
  }

  /** Takes on some sums. The function that it gives must be shown each of their terms. */
  follow(sums: Omit<Track, "recent">): (values: Float64Array) => void {
    const track: Track = { ...sums, recent: [] };
    this.#tracks.push(track);
    if (TERMS.most * this.#tracks.reduce((sum, { size }) => sum + size, 0) > MOST_KEPT)
      this.#isPossible = false;
    return (values) => {
      if (!this.#isPossible || this.solution.time < this.#pulseOver) return;
      const { recent } = track;
      recent.unshift(recent.length < TERMS.most ? new Float64Array(track.size) : recent.pop()!);
      recent[0].set(values);
    };
  }

  /** To be called after all sums have had the term of this step. */
  checkIfDue(): void {
    const { step } = this.solution;
    const judged = this.#tracks.filter(({ scales }) => scales);
    if (!(judged[0]?.recent.length >= TERMS.least)) return;
    if (step < (1 + CHECK_SPACING) * this.#checked) return;

    const terms = judged.map(({ recent, scales }) => recent.map((one) => sketch(one, scales!)));
    this.#recurrence = fitRecurrence(terms);
    const rows = judged.flatMap(({ transform, frequencies, size, scales }, t) => {
      const sums = rowsOf(transform.read(), size).map((row) => sketch(row, scales!));
      this.#addFuture(sums, frequencies, terms[t]);
      return frequencies.map((_, i) => [...sums[2 * i], ...sums[2 * i + 1]]);
    });
    const [change, energy] = [changeOf(rows, this.#earlier), this.solution.energy()];
    // The share of the ringing's life that has passed since the latest check.
    const lived = Math.log(this.#energy / energy) / 2;
    this.#calm = change <= Math.min(CHANGE.perCheck, CHANGE.perLife * lived) ? this.#calm + 1 : 0;
    [this.#checked, this.#change, this.#energy] = [step, change, energy];
    this.#earlier = Float64Array.from(rows.flat());
  }

  /**
   * Continues the sums unless the latest check has found them to change. A run that is at its limit may
   * yet go on, so it keeps them.
   */
  end(): void {
    const { step, steps } = this.solution;
    if (!(this.#change <= CHANGE.perCheck) || step + this.stride > steps) return;
    for (const { transform, frequencies, size, recent } of this.#tracks) {
      const sums = transform.read();
      this.#addFuture(rowsOf(sums, size), frequencies, recent.splice(0));
      transform.restore(sums);
    }
    this.isDone = this.isSettled;
  }

  /** `state` with this one's before it, which begins with an empty array. */
  savedBefore(state: Float64Array[]): Float64Array[] {
    if (!this.#isPossible && !this.isDone) return state;
    const recent = this.#tracks.flatMap((track) => track.recent);
    const counts = Float64Array.of(Number(this.isDone), recent.length);
    const check = Float64Array.of(this.#calm, this.#checked, this.#change, this.#energy);
    return [
      new Float64Array(0),
      counts,
      check,
      this.#recurrence,
      this.#earlier,
      ...recent,
      ...state,
    ];
  }

  /** Takes its own state from the start of `saved`, and gives the rest. Without one, the sums are never continued. */
  restoreFrom(saved: Float64Array[]): Float64Array[] {
    const isKept = saved[0].length === 0;
    const [isDone, count] = isKept ? saved[1] : [0, 0];
    this.isDone = isDone === 1;
    this.#isPossible &&= isKept;
    const [check, recurrence, earlier, ...rest] = saved.slice(2);
    const recent = this.#isPossible ? rest.slice(0, count).map((one) => one.slice()) : [];
    for (const track of this.#tracks) track.recent = recent.splice(0, count / this.#tracks.length);
    [this.#calm, this.#checked, this.#change, this.#energy] = this.#isPossible
      ? check
      : [0, 0, NaN, 0];
    [this.#recurrence, this.#earlier] = [recurrence, earlier];
    return isKept ? rest.slice(count) : saved;
  }

  get #pulseOver(): number {
    const { delay, width } = this.solution.problem.sources[0].pulse!;
    return delay + PULSE_OVER * width;
  }

  /** Adds all terms after the `recent` ones to `sums`, which has a real and an imaginary row for each frequency. */
  #addFuture(sums: Float64Array[], frequencies: readonly number[], recent: Float64Array[]): void {
    const { solution, stride } = this;
    const interval = stride * solution.timeStep;
    const next = Math.floor(solution.step / stride) + 1;
    frequencies.forEach((frequency, i) => {
      const angle = -2 * Math.PI * frequency * interval;
      const factor = scaled(exp([0, angle * next]), interval);
      futureWeights(this.#recurrence, exp([0, angle])).forEach((weight, k) => {
        times(weight, factor).forEach((part, row) =>
          addMultiple(sums[2 * i + row], part, recent[k]),
        );
      });
    });
  }
}

/** Sums of the values with random signs, which keep the norm of any vector within about a third. NaN counts as 0. */
function sketch(values: Float64Array, scales: readonly number[]): Float64Array {
  const sums = new Float64Array(Math.min(SKETCH, values.length));
  for (let i = 0, bits = 1; i < values.length; i++) {
    // The top bit of Numerical Recipes' linear congruential generator.
    bits = (Math.imul(bits, 1664525) + 1013904223) | 0;
    sums[i % SKETCH] += ((bits >> 31) | 1) * scales[i % scales.length] * values[i] || 0;
  }
  return sums;
}

/** The aₖ from k = 1, by least squares over the terms of some tracks, newest first. Each track counts alike. */
function fitRecurrence(tracks: Float64Array[][]): Float64Array {
  const { length } = tracks[0];
  const span = Math.floor(TERMS.spanned * length);
  const rows = tracks.flatMap((terms) => {
    const size = Math.max(...terms.map((term) => Math.hypot(...term))) || 1;
    return Array.from(terms[0], (_, j) => terms.map((term) => term[j] / size)).flatMap((signal) =>
      Array.from({ length: length - span }, (_, n) => signal.slice(n, n + span + 1)),
    );
  });
  const [earlier, latest] = [rows.map((row) => row.slice(1)), rows.map((row) => row[0])];
  return leastSquares(earlier, [latest], NOISE * Math.sqrt(length - span))[0];
}

/** The cₖ with Σ u(n + m) turnᵐ over m ≥ 0 = Σ cₖ u(n − k). They are Σ aⱼ turnʲ⁻ᵏ over j ≥ k, over 1 − Σ aⱼ turnʲ. */
function futureWeights(recurrence: Float64Array, turn: Complex): Complex[] {
  const weights: Complex[] = [];
  let later: Complex = [0, 0];
  for (let k = recurrence.length - 1; k >= 0; k--) {
    weights[k] = plus([recurrence[k], 0], later);
    later = times(turn, weights[k]);
  }
  return weights.map((weight) => over(weight, minus([1, 0], later)));
}

/** The largest share by which a row has moved. It is NaN at the first check, and for a row of zeros. */
function changeOf(rows: number[][], earlier: Float64Array): number {
  let at = 0;
  return rows.reduce(
    (most, row) =>
      Math.max(most, Math.hypot(...row.map((x) => x - earlier[at++])) / Math.hypot(...row)),
    0,
  );
}

function rowsOf(values: Float64Array, size: number): Float64Array[] {
  const length = values.length / size;
  return Array.from({ length }, (_, row) => values.subarray(row * size, (row + 1) * size));
}
