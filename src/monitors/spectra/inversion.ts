/**
 * Harmonic inversion: the damped oscillations Re(a zⁿ) that some signals share within a band.
 *
 * A bank of filters across the band turns each stretch of a signal into a short vector y(n). If the
 * signals hold few oscillations there, one matrix takes every y(n) to y(n + 1), and its eigenvalues
 * are their z. This is the matrix pencil method, restricted to a band as in filter diagonalisation.
 * Time counts samples, and angular frequencies are in radians per sample.
 */
import { transpose } from "../../element/matrix.ts";
import { FilterBank } from "../../numerics/filter-bank.ts";
import { leastSquares, pencilEigenvalues } from "../../numerics/fits.ts";
import type { Complex } from "./complex.ts";

export interface Oscillation {
  /** log z = −decay + i ω */
  exponent: Complex;
  /** a, in each signal. */
  amplitudes: Complex[];
  /** How far the exponent moves, relative to its size, when the filters are made shorter. */
  error: number;
}

/** One bank covers so many of its filters' spacings, and has more filters on either side. */
const SPACINGS = 24;
const MARGIN = 8;

/** How many stretches of each signal are filtered. */
const STRETCHES = 48;

/** Directions of y weaker than this, relative to the signals, are left out. */
const NOISE = 1e-9;

/** An exponent that grows by more than this over a filter is no oscillation of the signals. */
const MOST_GROWTH = 5;

/** In ascending order of frequency. */
export function invert(
  signals: Float64Array[],
  [low, high]: readonly [number, number],
): Oscillation[] {
  const { length } = signals[0];
  const [long, short] = [Math.floor(0.6 * length), Math.floor(0.45 * length)];
  const banks = Math.ceil(((high - low) * long) / (2 * Math.PI * SPACINGS));
  const edge = (bank: number): number => low + ((high - low) * bank) / banks;
  return Array.from({ length: banks }, (_, bank) => {
    const [from, to] = [edge(bank), edge(bank + 1)];
    const filters = filterBank(from, to, long);
    const exponents = exponentsOf(signals, filters);
    const others = exponentsOf(signals, filterBank(from, to, short));
    return amplitudesOf(signals, filters, exponents)
      .map((amplitudes, i) => {
        const [re, im] = exponents[i];
        const gaps = others.map((other) => Math.hypot(other[0] - re, other[1] - im));
        return {
          exponent: exponents[i],
          amplitudes,
          error: Math.min(...gaps) / Math.hypot(re, im),
        };
      })
      .filter(({ exponent }) => exponent[1] >= from && exponent[1] < to);
  })
    .flat()
    .sort((a, b) => a.exponent[1] - b.exponent[1]);
}

/** Cosines and sines under a sin⁴ taper, through which little comes from outside the band. */
function filterBank(from: number, to: number, length: number): FilterBank {
  const spacing = (2 * Math.PI) / length;
  const first = Math.max(Math.floor(from / spacing) - MARGIN, 0);
  const last = Math.min(Math.ceil(to / spacing) + MARGIN, Math.floor(length / 2));
  const taper = Float64Array.from(
    { length },
    (_, n) => Math.sin((Math.PI * (n + 0.5)) / length) ** 4,
  );
  const filters = Array.from({ length: last - first + 1 }, (_, i) =>
    [Math.cos, Math.sin].map((wave) =>
      taper.map((weight, n) => (weight * wave((first + i) * spacing * n)) / length),
    ),
  );
  return new FilterBank(filters.flat());
}

/** Those with ω ≥ 0. */
function exponentsOf(signals: Float64Array[], filters: FilterBank): Complex[] {
  const room = signals[0].length - filters.length - 1;
  // Multiples of the golden ratio spread the starts so that they alias with no beat between modes.
  const starts = Array.from({ length: STRETCHES }, (_, i) =>
    Math.round(room * ((i * 0.6180339887) % 1)),
  );
  const outputs = signals.flatMap((signal) => filters.apply(signal, starts));
  const [now, next] = [0, 1].map((shift) => outputs.map((both) => both[shift]));
  const largest = Math.max(
    ...signals.map((signal) => signal.reduce((most, x) => Math.max(most, Math.abs(x)), 0)),
  );
  return pencilEigenvalues(now, next, NOISE * largest * Math.sqrt(now.length))
    .map(([re, im]): Complex => [Math.log(Math.hypot(re, im)), Math.atan2(im, re)])
    .filter(
      ([growth, omega]) =>
        omega >= 0 && Math.abs(growth) < 1 && growth * filters.length < MOST_GROWTH,
    );
}

/** For each exponent, its amplitude in each signal: a least-squares fit of the first stretch. */
function amplitudesOf(
  signals: Float64Array[],
  filters: FilterBank,
  exponents: Complex[],
): Complex[][] {
  if (exponents.length === 0) return [];
  const filtered = (signal: Float64Array): number[] => filters.apply(signal, [0])[0][0];
  const responses = exponents.flatMap(([growth, omega]) =>
    [Math.cos, (phase: number) => -Math.sin(phase)].map((wave) =>
      filtered(
        new Float64Array(filters.length).map((_, n) => Math.exp(growth * n) * wave(omega * n)),
      ),
    ),
  );
  const fits = leastSquares(transpose(responses), signals.map(filtered));
  return exponents.map((_, i) => fits.map((fit): Complex => [fit[2 * i], fit[2 * i + 1]]));
}
