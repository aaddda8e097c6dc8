/**
 * Continues signals that ring, as sums of damped oscillations Re(c zᵐ) at m samples after their last.
 *
 * Once the pulse is over, a vector of delayed samples goes to the next by one matrix, whose eigenvalues
 * are the z: this is the matrix pencil method. The delays are spread over much of the record, so that
 * a few of them separate close resonances.
 */
import { entryOf } from "../../numerics/complex-vectors.ts";
import { leastSquares, pencilEigenvalues } from "../../numerics/fits.ts";
import { compute } from "../../numerics/instance.ts";
import { abs, type Complex, exp, scaled, times } from "../spectra/complex.ts";

export interface Oscillation {
  z: Complex;
  /** c, in each signal. */
  amplitudes: Complex[];
}

/** The most delayed samples in a vector, vectors in the pencil, and samples in the amplitudes' fit. */
const MOST_COLUMNS = 64;
const MOST_ROWS = 96;
const MOST_SAMPLES = 160;

/** The share of the record that the delays span. Several signals tell oscillations apart over less of it. */
const SPANNED = { byOne: 0.5, bySeveral: 0.4 };

/** `guides` are combinations of the `signals` that hold all their oscillations. Those below `noise` are left out. */
export function fitRinging(signals: number[][], guides: number[][], noise: number): Oscillation[] {
  const { length } = signals[0];
  const span = Math.floor(length * (guides.length > 1 ? SPANNED.bySeveral : SPANNED.byOne));
  const delays = spread(span, Math.max(8, Math.floor(MOST_COLUMNS / guides.length)));
  const starts = spread(length - span, MOST_ROWS);
  const [now, next] = [0, 1].map((shift) => starts.map((n) => delayed(guides, delays, n + shift)));
  const floor = noise * Math.sqrt(now.length * now[0].length);
  // A passive device has nothing that grows, so such a z is mirrored in the unit circle.
  const exponents = pencilEigenvalues(now, next, floor, { isQuick: true })
    .filter((z) => z[1] >= 0 && abs(z) > 0)
    .map((z): Complex => [-Math.abs(Math.log(abs(z))), Math.atan2(Math.abs(z[1]), z[0])]);
  if (exponents.length === 0) return [];

  const samples = spread(length, MOST_SAMPLES);
  const powers = samples.map((n) => powersOf(exponents, n));
  const fits = leastSquares(
    powers,
    signals.map((signal) => samples.map((n) => signal[n])),
  );
  return exponents.map((exponent, k) => ({
    z: exp(exponent),
    amplitudes: fits.map((fit) =>
      times([fit[2 * k], -fit[2 * k + 1]], exp(scaled(exponent, length - 1))),
    ),
  }));
}

/**
 * Σ x(n) turnⁿ over n ≥ 0, for each of the `signals` x with its continuation, as [turn][signal][real, imaginary].
 * Each of the `turns` is its real and then its imaginary part.
 */
export function continuedSpectra(
  signals: number[][],
  ringing: Oscillation[],
  turns: Float64Array,
): Float64Array {
  const [count, { length }] = [signals.length, signals[0]];
  const samples = new Float64Array(count * length);
  signals.forEach((signal, j) => samples.set(signal, j * length));
  const oscillations = Float64Array.from(
    ringing.flatMap(({ z, amplitudes }) => z.concat(...amplitudes)),
  );
  const sums = new Float64Array(count * turns.length);
  return compute([turns, samples, oscillations], sums, (kernels, [w, x, z, out]) =>
    kernels.continuedSpectra(x, count, length, z, ringing.length, w, turns.length / 2, out),
  );
}

/** Σ x(m) y(m) over m ≥ 1, for the continuations of two signals. */
export function futureProduct(ringing: Oscillation[], x: number, y: number): number {
  const own = ringing.map(({ z, amplitudes }) => ({ z, amplitudes: [amplitudes[x]] }));
  const sums = continuedSpectra([[]], own, Float64Array.from(ringing.flatMap(({ z }) => z)));
  return ringing.reduce(
    (sum, { z, amplitudes }, k) => sum + times(times(amplitudes[y], z), entryOf(sums, k))[0],
    0,
  );
}

/** Each guide at each of the `delays` after sample n. */
function delayed(guides: number[][], delays: number[], n: number): number[] {
  const values: number[] = [];
  for (let j = 0; j < guides.length; j++)
    for (let i = 0; i < delays.length; i++) values.push(guides[j][n + delays[i]]);
  return values;
}

/** The real and the imaginary part of each zⁿ. */
function powersOf(exponents: Complex[], n: number): number[] {
  const parts: number[] = [];
  for (let k = 0; k < exponents.length; k++) {
    const size = Math.exp(n * exponents[k][0]);
    parts.push(size * Math.cos(n * exponents[k][1]), size * Math.sin(n * exponents[k][1]));
  }
  return parts;
}

/** Up to `most` of the numbers below `count`. Steps of the golden ratio keep in time with no beat. */
function spread(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, i) => i);
  const places = Array.from({ length: most }, (_, i) => (i * 0.6180339887) % 1);
  return [...new Set(places.map((place) => Math.floor(count * place)))];
}
