/** A signal as evenly spaced samples, from which the waves that have no closed form in time are made. */
import FFT from "fft.js";
import { InputError } from "../../base/errors.ts";
import { apply, constant, type Expression, product, variable } from "../expression.ts";
import { Waveform } from "../waveform.ts";

/** It is zero before its samples and after them. Times are in seconds. */
export interface SampledSignal {
  start: number;
  interval: number;
  samples: Float64Array;
}

/** What a run needs of a signal. */
export interface Needs {
  /** The signal's own times at which the run begins and ends. */
  from: number;
  to: number;
  /** Whether the wave is already in the mesh at the start. If not, the signal is zero before `from`. */
  hasPast: boolean;
  /** The frequencies that monitors ask for, ascending, and the highest that the mesh can carry. */
  monitored: readonly number[];
  resolved: number;
  /** The error that interpolation may make, as a share of the peak. */
  tolerance: number;
  /** The same in time, if it is less. */
  toleranceInTime?: number;
}

/** How a signal's amplitude is spread over the frequencies. */
export interface Band {
  /** The weights sum to about 1. */
  lines: { frequency: number; weight: number }[];
  tolerance: number;
}

/** A signal is silent below this share of its peak. */
const SILENT = 1e-7;

/** A run with no end is searched for so many periods of the highest frequency that its mesh can carry. */
const LONGEST = 1e8;

const MOST_SAMPLES = 2 ** 19;
const MOST_LINES = 128;

/** Corners and jumps are followed up to this many times the frequency below which 90% of the energy lies. */
const HARMONICS = 8;

/** The weight of the highest frequency that a monitor asks for, however weak the signal is there. */
const MONITORED_WEIGHT = 0.05;

/** Samples on either side of a signal, for the ringing of its low-pass filter. */
const RINGING = 32;

/** So small a share of the peak may come before the run. */
const LOST = 1e-3;

/** 0 up to 0 and 1 from 1, with every derivative continuous. */
export function smoothStep(x: number): number {
  return x <= 0 ? 0 : x >= 1 ? 1 : 1 / (1 + Math.exp(1 / x - 1 / (1 - x)));
}

export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(atLeast)));
}

/** The discrete transform of some samples padded to `size`, as real and imaginary parts in turn. */
export function spectrumOf(samples: ArrayLike<number>, size: number): Float64Array {
  const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  padded.set(samples);
  new FFT(size).realTransform(spectrum, padded);
  return spectrum.subarray(0, size + 2);
}

/** Gives the `size` real samples whose transform begins with some bins, and is zero in the rest. */
export function inverseTransform(size: number): (bins: Float64Array) => Float64Array {
  const fft = new FFT(size);
  const [spectrum, complex, real] = [2 * size, 2 * size, size].map((n) => new Float64Array(n));
  return (bins) => {
    spectrum.fill(0).set(bins.subarray(0, size));
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(complex, spectrum);
    for (let i = 0; i < size; i++) real[i] = complex[2 * i];
    return real;
  };
}

/**
 * The spacing at which cubics follow e^(i·rate·x) over a band: their error is (rate · spacing)⁴/24.
 * `rate` may leave out a factor by which a frequency has faded, as its fourth root.
 */
export function spacingFor(
  { lines, tolerance }: Band,
  rate: (frequency: number) => number,
): number {
  const moment = lines.reduce((sum, line) => sum + line.weight * rate(line.frequency) ** 4, 0);
  return ((24 * tolerance) / moment) ** 0.25;
}

/**
 * The signal without the frequencies that nothing needs, so that few samples hold it. One that lasts
 * beyond the run fades after it, and is `endless`. One with corners `isSmoothed`. Nothing if it is zero throughout.
 */
export function sampleSignal(
  signal: Expression,
  needs: Needs,
): { sampled: SampledSignal; band: Band; endless: boolean; isSmoothed: boolean } | undefined {
  const highest = Math.max(needs.resolved, needs.monitored.at(-1) ?? 0);
  const part = activePart(signal, needs, highest);
  if (!part) return undefined;
  const { first, last, valueAt, endless } = part;
  const sample = (interval: number, lead: number): Float64Array =>
    Float64Array.from({ length: lead + Math.ceil((last - first) / interval) + 1 }, (_, i) =>
      // The trapezoidal rule gives half of its weight to a jump at the start.
      i < lead ? 0 : valueAt(first + (i - lead) * interval) / (i === lead ? 2 : 1),
    );

  const fine = Math.max(1 / (8 * highest), (last - first) / MOST_SAMPLES);
  const { band, top, isSmoothed } = bandOf(sample(fine, 0), fine, needs, highest);
  const tolerance = needs.toleranceInTime ?? needs.tolerance;
  const interval = Math.min(
    1 / (8 * top),
    spacingFor({ ...band, tolerance }, (f) => 2 * Math.PI * f),
  );
  const parts = powerOfTwo(interval / fine);
  const samples = sample(interval / parts, RINGING * parts);
  const count = Math.ceil(samples.length / parts) + RINGING;
  const size = powerOfTwo(count);
  const passed = spectrumOf(samples, size * parts)
    .subarray(0, size)
    .map((value, i) => (value * smoothStep(2 - (i >> 1) / (size * interval * top))) / parts);
  const start = first - RINGING * interval;
  const sampled = { start, interval, samples: inverseTransform(size)(passed).slice(0, count) };
  return { sampled, band, endless, isSmoothed };
}

/** The signal put off until its start, if smoothing has spread a jump to before then, where no run can inject it. */
export function startingAt(from: number, sampled: SampledSignal): SampledSignal {
  const { start, interval, samples } = sampled;
  const peak = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const early = samples.subarray(0, Math.max(0, Math.ceil((from - start) / interval)));
  return peak(early) > LOST * peak(samples) ? { ...sampled, start: from } : sampled;
}

/** As a function of t. */
export function signalOf({ start, interval, samples }: SampledSignal): Expression {
  const values = new Float32Array(3 * Math.ceil(samples.length / 3) + 1);
  values.set(samples);
  const place = product(1 / interval, apply("subtract", variable("t"), start));
  return {
    kind: "grid",
    grid: { sizes: [1, 1, values.length], values },
    operands: [constant(0), constant(0), place],
  };
}

/** The times in which a signal acts, and its values there. */
function activePart(
  signal: Expression,
  { from, to, hasPast }: Needs,
  highest: number,
):
  { first: number; last: number; valueAt: (time: number) => number; endless: boolean } | undefined {
  const waveform = new Waveform(signal);
  const run = [from, to < Infinity ? to : from + LONGEST / highest] as const;
  const peak = waveform.peak(run).size;
  const extent = peak > 0 ? waveform.extent(run, SILENT * peak) : undefined;
  if (!extent) return undefined;
  const margin = (extent[1] - extent[0]) / 2;
  const [isEarly, endless] = [0, 1].map((i) => Math.abs(extent[i] - run[i]) < 1e-6 * margin);
  if (endless && to === Infinity)
    throw new InputError('This signal goes on, so the run needs a "time.end".');
  const first = extent[0] - (isEarly && hasPast ? margin : 0);
  const last = extent[1] + (endless ? margin : 0);
  const valueAt = (time: number): number => {
    const beyond = Math.max(from - time, time - to);
    if (beyond <= 0) return waveform.at(time);
    return (
      Math.max(-2 * peak, Math.min(waveform.at(time), 2 * peak)) * smoothStep(1 - beyond / margin)
    );
  };
  return { first, last, valueAt, endless };
}

/** The band, and the `top` frequency above which the signal may be left out. */
function bandOf(
  samples: Float64Array,
  interval: number,
  { monitored, tolerance }: Needs,
  highest: number,
): { band: Band; top: number; isSmoothed: boolean } {
  const size = powerOfTwo(4 * samples.length);
  const spectrum = spectrumOf(samples, size);
  const sizes = Float64Array.from({ length: size / 2 }, (_, k) =>
    Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]),
  );
  const spacing = 1 / (size * interval);
  /** The frequency above which this share of the terms' sum lies. */
  const above = (terms: Float64Array, share: number): number => {
    let [k, rest] = [terms.length, share * terms.reduce((a, b) => a + b)];
    while (k > 1 && rest >= terms[k - 1]) rest -= terms[--k];
    return k * spacing;
  };
  const asked = monitored.at(-1) ?? 0;
  const body = above(
    sizes.map((value) => value ** 2),
    0.1,
  );
  const whole = above(sizes, tolerance);
  const top = Math.max(asked, Math.min(whole, HARMONICS * body, highest));

  const kept = sizes.subarray(0, Math.ceil(top / spacing));
  const [total, width] = [kept.reduce((a, b) => a + b), Math.ceil(kept.length / MOST_LINES)];
  const lines = Array.from({ length: Math.ceil(kept.length / width) }, (_, i) => ({
    frequency: (i + 0.5) * width * spacing,
    weight: kept.subarray(i * width, (i + 1) * width).reduce((a, b) => a + b) / total,
  }));
  if (asked) lines.push({ frequency: asked, weight: MONITORED_WEIGHT });
  return { band: { lines, tolerance }, top, isSmoothed: top < whole };
}
