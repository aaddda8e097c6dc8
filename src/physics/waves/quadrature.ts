/**
 * The second signal of a circular wave: the first with every frequency a quarter of a period late.
 *
 * That is its Hilbert transform, which has slow tails on both sides if the signal has low frequencies,
 * and a run cannot inject what comes before its start. So the tails are faded out, and least squares
 * add a slow pulse that puts the frequencies that matter right again.
 */
import { abs, type Complex, minus, over, times } from "../../base/complex.ts";
import { multiply, solve, transpose } from "../../element/matrix.ts";
import {
  type Band,
  inverseTransform,
  type Needs,
  powerOfTwo,
  smoothStep,
  spectrumOf,
  type SampledSignal,
} from "./sampled-signal.ts";

export interface Quadrature {
  sampled: SampledSignal;
  /** The largest relative error at a frequency that a monitor asks for, and that frequency. */
  worst: { error: number; frequency: number };
}

/** The fades keep clear of the times at which the signal is above this share of its peak. */
const BODY = 0.01;

/** The second signal may reach so many times the first one's length beyond it. The least that will do is taken. */
const REACHES = [0, 1, 3, 7];
const GOOD_ENOUGH = 2e-3;

/** The correction is a sum of up to so many Gaussians, and is fitted at up to so many frequencies of monitors. */
const MOST_BUMPS = 64;
const MOST_TARGETS = 128;

/** A Gaussian as high as the signal costs as much as this relative error. */
const RIDGE = 1e-3;

/** Frequencies with less than this share of the spectrum's peak hold only noise. */
const WEAK = 1e-3;

/** The rest of the band counts with this weight, where it is within 20 dB of its peak and above a tenth of its top. */
const BAND_WEIGHT = 0.1;

/** A signal that is `endless` is only faded in. `latest` is when the second signal should have ended. */
export function quadratureOf(
  signal: SampledSignal,
  band: Band,
  needs: Needs,
  latest: number,
  endless: boolean,
): Quadrature {
  const targets = endless ? [] : targetsOf(signal, band, needs.monitored);
  const errorsOf = (sampled: SampledSignal): Complex[] =>
    targets.map(({ frequency, wanted }) =>
      over(minus(transform(sampled, frequency), wanted), wanted),
    );
  let result!: Quadrature;
  for (const reach of REACHES) {
    const { sampled, window } = fadedHilbert(signal, reach, needs, endless ? Infinity : latest);
    if (targets.length > 0) correct(sampled, window, targets, errorsOf(sampled));
    const errors = errorsOf(sampled).map((error, i) => ({ error: abs(error), ...targets[i] }));
    const worst = errors
      .filter(({ weight }) => weight === 1)
      .reduce((a, b) => (b.error > a.error ? b : a), { error: 0, frequency: 0 });
    result = { sampled, worst };
    if (errors.every(({ error, weight }) => error * weight < GOOD_ENOUGH)) break;
  }
  return result;
}

/** A frequency, the transform that the second signal should have there, and how much that matters. */
interface Target {
  frequency: number;
  wanted: Complex;
  weight: number;
}

function targetsOf(signal: SampledSignal, { lines }: Band, monitored: readonly number[]): Target[] {
  const target = (frequency: number, weight: number): Target => ({
    frequency,
    wanted: times(transform(signal, frequency), [0, -1]),
    weight,
  });
  const all = lines.map(({ frequency }) => target(frequency, BAND_WEIGHT));
  const peak = Math.max(...all.map(({ wanted }) => abs(wanted)));
  const strong = all.filter(({ wanted }) => abs(wanted) > peak / 10);
  const stride = Math.ceil(monitored.length / MOST_TARGETS);
  return [
    ...strong.filter(({ frequency }) => frequency > strong.at(-1)!.frequency / 10),
    ...monitored
      .filter((_, i) => i % stride === 0 || i === monitored.length - 1)
      .map((frequency) => target(frequency, 1))
      .filter(({ wanted }) => abs(wanted) > WEAK * peak),
  ];
}

/** Σ sample · e^(−2πift) */
function transform({ start, interval, samples }: SampledSignal, frequency: number): Complex {
  const angle = -2 * Math.PI * frequency;
  const [cosine, sine] = [Math.cos(angle * interval), Math.sin(angle * interval)];
  let [re, im] = [0, 0];
  for (let i = samples.length - 1; i >= 0; i--) {
    const turned = re * cosine - im * sine + samples[i];
    im = re * sine + im * cosine;
    re = turned;
  }
  return times([re, im], [Math.cos(angle * start), Math.sin(angle * start)]);
}

function fadedHilbert(
  { start, interval, samples }: SampledSignal,
  reach: number,
  { from, hasPast }: Needs,
  latest: number,
): { sampled: SampledSignal; window: Float64Array } {
  const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isBody = (value: number): boolean => Math.abs(value) > BODY * peak;
  const [rise, fall] = [samples.findIndex(isBody), samples.findLastIndex(isBody)];
  const { length } = samples;
  const first = Math.max(-(reach + 0.5) * length, hasPast ? -Infinity : (from - start) / interval);
  const last = Math.max(length, Math.min((reach + 1) * length, (latest - start) / interval));
  const lead = -Math.floor(first);

  // The padding keeps the tails from wrapping round.
  const size = powerOfTwo(4 * (last + lead));
  const spectrum = spectrumOf(samples, size);
  const late = spectrum.map((_, i) => (i < 2 ? 0 : i % 2 ? -spectrum[i - 1] : spectrum[i + 1]));
  const hilbert = inverseTransform(size)(late);
  const window = Float64Array.from(
    { length: Math.floor(last) + lead },
    (_, i) =>
      smoothStep((i - lead - first) / Math.max(rise - first, 1)) *
      smoothStep((last - i + lead) / (last - fall)),
  );
  const faded = window.map((weight, i) => weight * hilbert.at(i - lead)!);
  return { sampled: { start: start - lead * interval, interval, samples: faded }, window };
}

/** Adds the windowed Gaussians that best cancel the `errors`, in place. */
function correct(
  sampled: SampledSignal,
  window: Float64Array,
  targets: Target[],
  errors: Complex[],
): void {
  const { samples, interval } = sampled;
  const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const top = Math.max(...targets.map(({ frequency }) => frequency));
  const width = Math.max(1 / (3 * top * interval), samples.length / MOST_BUMPS);
  const bumps = Array.from({ length: Math.ceil(samples.length / width) + 1 }, (_, j) =>
    window.map((weight, i) => peak * weight * Math.exp(-((i / width - j) ** 2))),
  );
  const effects = bumps.map((bump) =>
    targets.flatMap(({ frequency, wanted, weight }) =>
      over(transform({ ...sampled, samples: bump }, frequency), wanted).map(
        (part) => weight * part,
      ),
    ),
  );
  const normal = multiply(effects, transpose(effects)).map((row, j) =>
    row.with(j, row[j] + RIDGE ** 2),
  );
  const misses = errors.flatMap((error, i) => error.map((part) => [-targets[i].weight * part]));
  solve(normal, multiply(effects, misses)).forEach(([height], j) =>
    bumps[j].forEach((value, i) => (samples[i] += height * value)),
  );
}
