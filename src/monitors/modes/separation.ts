/**
 * Filters that pass one oscillation and null the others.
 *
 * The state is u(n) = Σ Re(φ zⁿ) over the modes, so each of its Fourier sums is a known mixture of their
 * fields: y = R φ. A fit at a few points gives every z, and with that R. Its inverse takes the sums
 * apart, even for modes that lie within one bin.
 */
import { Matrix } from "ml-matrix";
import { identity, tabulate } from "../../element/matrix.ts";
import { leastSquares } from "../../numerics/fits.ts";
import { type Complex, exp, scaled } from "../spectra/complex.ts";
import type { Oscillation } from "../spectra/inversion.ts";
import { type Ringdown, sizeOf } from "./ringdown.ts";

/** Fourier sums under a taper, over every `stride`-th of the `length` steps from `first`. */
export interface Window {
  first: number;
  length: number;
  stride: number;
  /** The frequencies, in cycles over its length. */
  bins: number[];
}

/** A filter's weights on the sums, in their order: the real and the imaginary part for each bin. */
export interface Filter {
  weights: Complex[];
  /** What it makes of each recorded signal. */
  outputs: Complex[];
}

/** The taper's main lobe reaches so many bins to either side. */
export const LOBE = 3;

/** Beyond so many bins, the taper passes under 4 · 10⁻⁵. */
export const REACH = 8;

/** What the sums hold beside the fitted oscillations, as a share: that of aliasing, or of single precision. */
const NOISE = 1e-6;

/** The weight of a step in the sums: sin⁴ over the window. */
export function taper({ first, length, stride }: Window, step: number): number {
  const n = step - first;
  return n % stride === 0 ? Math.sin((Math.PI * n) / length) ** 4 : 0;
}

/**
 * The bins that tell some oscillations from each other and from their `neighbours`, most needed first.
 * Each has a bin to itself. The bins on both its sides are added, since it may turn out to be a pair.
 */
export function binsFor(
  wanted: Oscillation[],
  neighbours: Oscillation[],
  length: number,
): number[] {
  const placeOf = ({ exponent }: Oscillation): number => (exponent[1] * length) / (2 * Math.PI);
  const places = wanted.map(placeOf);
  const near = neighbours.map(placeOf).filter((x) => places.some((y) => Math.abs(x - y) < LOBE));
  const bins = new Set<number>();
  for (const place of [...places, ...near]) {
    let [below, above] = [Math.floor(place), Math.floor(place) + 1];
    while (bins.has(below)) below--;
    while (bins.has(above)) above++;
    bins.add(below >= 0 && place - below < above - place ? below : above);
  }
  for (const place of places) bins.add(Math.floor(place)).add(Math.floor(place) + 1);
  return [...bins];
}

/**
 * A filter for each oscillation, which may be all that a record holds near the window's bins. They are
 * Wiener's: R's columns are scaled by the amplitudes, so that no effort goes into nulling what is under the noise.
 */
export function filtersFor(
  oscillations: Oscillation[],
  record: Ringdown,
  window: Window,
): Filter[] {
  const { width, values } = record;
  const last = Math.min(window.first + window.length, record.length - 1);
  const steps: number[] = [];
  for (let step = window.first; step <= last; step += window.stride) steps.push(step);
  const terms = new Matrix(
    window.bins.flatMap((bin) =>
      [Math.cos, (phase: number) => -Math.sin(phase)].map((wave) =>
        steps.map(
          (step) =>
            taper(window, step) * wave((2 * Math.PI * bin * (step - window.first)) / window.length),
        ),
      ),
    ),
  );
  const sums = terms.mmul(
    new Matrix(steps.map((n) => values.subarray(width * n, width * (n + 1)))),
  );

  // Re(φ zⁿ) = Re φ Re zⁿ − Im φ Im zⁿ, so each oscillation has two real columns.
  const sizes = oscillations.map((one) => sizeOf(one) || 1);
  const waves = steps.map((step) =>
    oscillations.flatMap(({ exponent }, j) =>
      scaled(exp([exponent[0] * step, -exponent[1] * step]), sizes[j]),
    ),
  );
  const responses = terms.mmul(new Matrix(waves));
  const weights = regularisedInverse(
    responses,
    (NOISE * sums.norm("frobenius")) / Math.sqrt(sums.rows),
  );
  const outputs = weights.mmul(sums);
  const pairs = (matrix: Matrix, j: number): Complex[] =>
    matrix.getRow(2 * j).map((re, i) => [re, matrix.get(2 * j + 1, i)]);
  return oscillations.map((_, j) => ({ weights: pairs(weights, j), outputs: pairs(outputs, j) }));
}

/** Tikhonov's: it takes b to the x that makes |A x − b|² + |noise · x|² least. */
function regularisedInverse(A: Matrix, noise: number): Matrix {
  const damping = tabulate(A.columns, A.columns, (i, j) => (i === j ? noise : 0));
  return new Matrix(leastSquares([...A.to2DArray(), ...damping], identity(A.rows))).transpose();
}

/**
 * The least-squares fit of a filter's outputs by the amplitudes of some oscillations: the factor on the
 * first, and the share of the outputs that is left over.
 */
export function match(
  { outputs }: Filter,
  oscillations: Oscillation[],
): { gain: Complex; gap: number } {
  const columns = new Matrix(
    oscillations.flatMap(({ amplitudes }) => [
      amplitudes.flat(),
      amplitudes.flatMap(([re, im]) => [-im, re]),
    ]),
  ).transpose();
  const wanted = Matrix.columnVector(outputs.flat());
  const factors = regularisedInverse(columns, NOISE * columns.norm("frobenius")).mmul(wanted);
  const gap = columns.mmul(factors).sub(wanted).norm("frobenius") / wanted.norm("frobenius");
  return { gain: [factors.get(0, 0), factors.get(1, 0)], gap: gap >= 0 ? gap : 1 };
}
